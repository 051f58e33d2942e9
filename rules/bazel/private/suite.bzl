"""The body of `cester_test`: sources, expanded, compiled, through the link step, into one `cc_test`."""

load("@cester//:version.bzl", "cc")
load(":cases.bzl", "scanned_suite")
load(":expand.bzl", "cester_expand")
load(":link.bzl", "cester_link")
load(":steps.bzl", "shell_word")

# Where each attribute goes. Any other is given to the `cc_test` alone.
_EVERY_TARGET = [
    "compatible_with",
    "exec_compatible_with",
    "features",
    "restricted_to",
    "target_compatible_with",
]
_EVERY_TEST = [
    "deprecation",
    "env",
    "env_inherit",
    "exec_properties",
    "flaky",
    "local",
    "size",
    "testonly",
    "timeout",
    "visibility",
]
_HEADERS = ["defines", "includes"]
_COMPILE = ["additional_compiler_inputs", "conlyopts", "cxxopts", "local_defines"]
_LINK = ["additional_linker_inputs", "linkopts"]

def _pick(attributes, names):
    return {name: attributes[name] for name in names if name in attributes}

def _take(attributes, names):
    return {name: attributes.pop(name) for name in names if name in attributes}

def _with_manual(tags):
    return tags if "manual" in tags else tags + ["manual"]

def _listed_file(name):
    return name + ".cester_listed"

def _time_limit(name, seconds):
    if type(seconds) == "select":
        return {"selected_seconds": seconds}
    if type(seconds) not in ["int", "float"] or seconds < 0:
        problem = "`case_timeout` must be a number of seconds, 0 or more, not %r" % (seconds,)
        fail("cester_test %s: %s" % (name, problem))
    return {"seconds": str(seconds)}

def _declare_steps(name, found, srcs, attributes):
    """Declares all that comes before the link, taking the attributes that only those targets want."""
    step = dict(
        _pick(attributes, _EVERY_TARGET),
        tags = _with_manual(attributes.get("tags", [])),
        testonly = attributes.get("testonly", True),
        toolchains = attributes.get("toolchains", []),
        visibility = ["//visibility:private"],
    )
    headers, included, expanded, library, link = [
        "%s.cester_%s" % (name, part)
        for part in ["headers", "included", "expanded", "library", "link"]
    ]

    # A target of its own, because a label may not stand twice in one attribute.
    native.filegroup(
        name = included,
        srcs = found.included,
        **_pick(step, ["compatible_with", "restricted_to", "tags", "visibility"])
    )
    cc.library(
        name = headers,
        textual_hdrs = attributes.pop("textual_hdrs", []) + [included],
        deps = attributes.pop("deps", []) + [Label("@cester//:runtime")],
        **dict(step, **_take(attributes, _HEADERS))
    )
    compile = dict(step, data = attributes.get("data", []), **_take(attributes, _COMPILE))
    cester_expand(
        name = expanded,
        srcs = srcs,
        copts = attributes.pop("copts", []),
        headers = headers,
        plain = found.plain,
        **compile
    )
    compile.update(_take(attributes, ["nocopts"]), toolchains = step["toolchains"] + [expanded])
    cc.library(
        name = library,
        srcs = [expanded],
        copts = ["$(CESTER_COPTS)"],
        deps = [headers],
        alwayslink = True,
        linkstatic = True,
        **compile
    )
    step.update(_pick(attributes, _LINK), **_time_limit(name, attributes.pop("case_timeout", 0)))
    cester_link(
        name = link,
        expanded = expanded,
        isolate = attributes.pop("isolate", False),
        library = library,
        listed = [case.selector for case in found.cases],
        listed_out = _listed_file(name),
        suite = name,
        **step
    )
    return link

def _declare_views(name, cases, tags, attributes):
    """Declares the test of each case, and `.unlisted`."""
    view = _pick(attributes, _EVERY_TARGET + _EVERY_TEST + ["toolchains"])
    if type(view.get("exec_properties")) == "dict":
        # A view links nothing, and Bazel refuses a property of a group that a rule lacks.
        properties = view["exec_properties"].items()
        view["exec_properties"] = {key: value for key, value in properties if "cpp_link." not in key}
    view.update(srcs = [name], tags = tags)
    args = attributes.get("args", [])
    data = attributes.get("data", []) + [name]
    for case in cases:
        own = [shell_word("--cester-case=" + case.selector).replace("$", "$$")]
        own += ["--cester-ifbuilt"] if case.conditional else []
        cc.view_test(name = "%s.%s" % (name, case.id), args = own + args, data = data, **view)

    listed = _listed_file(name)
    cc.view_test(
        name = name + ".unlisted",
        args = ["--cester-unlisted=$(rootpath :%s)" % listed] + args,
        data = data + [listed],
        **view
    )

def declare_suite(table, name, srcs, attributes):
    """Declares the targets of one `cester_test`.

    Args:
      table: What the scanner found, by path.
      name: The suite's name.
      srcs: The suite's sources.
      attributes: The other attributes of `cester_test`.
    """
    attributes = {key: value for key, value in attributes.items() if value != None}
    found = scanned_suite(table, srcs)
    link = _declare_steps(name, found, srcs, attributes)

    # `//...` must reach each case once: through the shards, or else through the views.
    tags = list(attributes.get("tags", []))
    shards = attributes.get("shard_count", 0)
    sharded = type(shards) == "select" or shards > 0
    _declare_views(name, found.cases, _with_manual(tags) if sharded else tags, attributes)
    attributes.update(linkstatic = True, tags = tags if sharded else _with_manual(tags))
    cc.test(name = name, srcs = [link], deps = [link], **attributes)
