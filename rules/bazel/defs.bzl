"""Unit tests for C and C++, with one test target for each case.

Load the macro with `load("@cester//:defs.bzl", "cester_test")`.
"""

load(":private/suite.bzl", "declare_suite")

def cester_test(
        name,
        srcs = [],
        case_timeout = None,
        isolate = False,
        textual_hdrs = [],
        expose = [],
        **attributes):
    """Builds test files into one binary, with a test target for each case.

    Args:
      name: The `cc_test` that runs every case. One case is `<name>.<file stem>.<case>`, and
        `<name>.unlisted` runs the compiled cases that have no target.
      srcs: Test files, helpers, headers and code under test, in C or C++.
      case_timeout: The time limit of each case in seconds, or 0 for none. By default, a case may
        use the target's `timeout`.
      isolate: Declares that no case depends on an earlier one.
      textual_hdrs: Files that are only included, where the scanner cannot find them itself.
      expose: More sources of the suite, whose `static` functions and variables a test file may
        declare, use, mock and fake.
      **attributes: Those of `cc_test`. With `shard_count`, wildcards such as `//...` run the shards
        and not the targets of the cases.
    """
    attributes.update(
        case_timeout = case_timeout,
        expose = expose,
        isolate = isolate,
        srcs = srcs,
        textual_hdrs = textual_hdrs,
    )
    declare_suite(name, {key: value for key, value in attributes.items() if value != None})
