"""Says which of a suite's targets get each attribute of `cester_test`.

An attribute that is not listed here goes only to the `cc_test` and to the binary of each test file.
"""

EVERY_TARGET = [
    "compatible_with",
    "exec_compatible_with",
    "features",
    "restricted_to",
    "target_compatible_with",
]

EVERY_TEST = [
    "deprecation",
    "env",
    "env_inherit",
    "exec_group_compatible_with",
    "exec_properties",
    "flaky",
    "local",
    "size",
    "testonly",
    "timeout",
    "toolchains",
    "visibility",
]

# What the binary of a test file does not get. The last two may name the `test` group, which it lacks.
ONLY_TESTS = [
    "args",
    "deprecation",
    "env",
    "env_inherit",
    "flaky",
    "local",
    "shard_count",
    "size",
    "timeout",
    "exec_group_compatible_with",
    "exec_properties",
]

HEADERS = ["defines", "includes"]
COMPILE = ["additional_compiler_inputs", "conlyopts", "cxxopts", "local_defines", "local_includes"]
LINK = ["additional_linker_inputs", "dynamic_deps", "linkopts"]

_CC_TEST_GROUPS = ["cpp_link", "test"]

def pick(attributes, names):
    return {name: attributes[name] for name in names if name in attributes}

def take(attributes, names):
    return {name: attributes.pop(name) for name in names if name in attributes}

def with_manual(tags):
    return tags if "manual" in tags else tags + ["manual"]

def exec_properties_of(attributes, groups):
    """Keeps the `exec_properties` of some execution groups, since Bazel refuses a group that a rule lacks.

    Args:
      attributes: The suite's attributes.
      groups: The names of the groups. The default group's name is empty.

    Returns:
      A dict with the attribute, or an empty one if it is missing or is a `select()` that names another group.
    """
    properties = attributes.get("exec_properties")
    if not properties:
        return {}
    if type(properties) == "select":
        # A macro cannot open a `select()`, but can print it. A symbolic macro makes one of any value.
        others = [group for group in _CC_TEST_GROUPS if group not in groups and '"%s.' % group in repr(properties)]
        return {} if others else {"exec_properties": properties}
    kept = {key: value for key, value in properties.items() if key.rpartition(".")[0] in groups}
    return {"exec_properties": kept}
