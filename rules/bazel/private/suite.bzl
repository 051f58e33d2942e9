"""The body of `cester_test`. The sources are expanded, compiled, and linked into one `cc_test`."""

load("@cester//:version.bzl", "BAZEL_MAJOR", "bazel")
load(":private/actions.bzl", "shell_word")
load(
    ":private/attributes.bzl",
    "COMPILE",
    "EVERY_TARGET",
    "EVERY_TEST",
    "HEADERS",
    "LINK",
    "ONLY_TESTS",
    "exec_properties_of",
    "pick",
    "take",
    "with_manual",
)
load(":private/cases.bzl", "in_test_suite", "scanned_suite")
load(":private/expand.bzl", "cester_expand", "copts_variable")
load(":private/link.bzl", "cester_file_link", "cester_link")

_LINKER_SCRIPTS = (".ld", ".lds", ".ldscript")

def _part(name, part):
    return "%s.cester_%s" % (name, part)

def _when(setting, value, otherwise):
    """Gives a `select()` on one of the settings in @cester."""
    return select({str(Label("@cester//:" + setting)): value, "//conditions:default": otherwise})

def _time_limit(name, seconds):
    if seconds == None:
        return {}
    if type(seconds) == "select":
        return {"selected_seconds": seconds}
    if type(seconds) not in ["int", "float"] or seconds < 0:
        problem = "`case_timeout` must be a number of seconds, 0 or more, not %r" % (seconds,)
        fail("cester_test %s: %s" % (name, problem))
    return {"seconds": str(seconds)}

def _internal_attributes(attributes):
    """Gives the attributes of the targets that come before the `cc_test`."""
    return dict(
        pick(attributes, EVERY_TARGET + ["toolchains"]),
        tags = with_manual(attributes.get("tags", [])),
        testonly = attributes.get("testonly", True),
        visibility = ["//visibility:private"],
        **exec_properties_of(attributes, [""])
    )

def _declare_files(name, internal, **attributes):
    attributes.update(pick(internal, ["compatible_with", "restricted_to", "tags", "testonly", "visibility"]))
    native.filegroup(name = name, **attributes)

def _declare_libraries(name, found, attributes, internal):
    """Declares the targets that expand and compile the sources, and takes their attributes."""
    headers, included, expanded = [_part(name, part) for part in ["headers", "included", "expanded"]]

    # The libraries name each dependency directly, as `layering_check` demands. A list may not hold
    # one label twice, so they reach the runtime by another label than the one that users have.
    deps = attributes.pop("deps", []) + [Label("@cester//:runtime")]

    # For the same reason, the included files that the scanner found are a target of their own.
    _declare_files(included, internal, srcs = found.included)
    bazel.cc_library(
        name = headers,
        textual_hdrs = attributes.pop("textual_hdrs", []) + [included],
        deps = deps,
        **dict(internal, **take(attributes, HEADERS))
    )

    # The link step reads the types of an exposed source from its object, so they must not be split off.
    features_by_group = {"ordinary": []}
    if attributes.get("expose"):
        features_by_group["exposed"] = ["-per_object_debug_info"]
    compile = dict(internal, data = attributes.get("data", []), **take(attributes, COMPILE))
    cester_expand(
        name = expanded,
        headers = headers,
        not_covered = _when("instrument_test_targets", [], found.test_files.keys()),
        **dict(compile, **take(attributes, ["copts", "expose", "srcs"]))
    )
    compile.update(take(attributes, ["nocopts"]), toolchains = compile.get("toolchains", []) + [expanded])
    _declare_files(_part(name, "originals"), internal, srcs = [expanded], output_group = "originals")
    for group, features in features_by_group.items():
        _declare_files(_part(name, group + "_srcs"), internal, srcs = [expanded], output_group = group)
        bazel.cc_library(
            name = _part(name, group),
            srcs = [_part(name, group + "_srcs")],
            copts = ["$(%s)" % copts_variable(group)],
            textual_hdrs = [_part(name, "originals")],
            deps = [headers] + deps,
            alwayslink = True,
            linkstatic = True,
            **dict(compile, features = compile["features"] + features)
        )
    return [_part(name, group) for group in features_by_group]

def _declare_link(name, found, files, libraries, attributes, internal):
    """Declares the link step, makes the `cc_test` link its outputs, and gives the binary of each file."""
    link = _part(name, "link")
    step = dict(internal, **pick(attributes, LINK))
    step.update(_time_limit(name, attributes.pop("case_timeout", None)))
    if BAZEL_MAJOR >= 7 and not attributes.get("dynamic_deps"):
        step["fission"] = _when("no_fission", False, True)
    cester_link(
        name = link,
        expanded = _part(name, "expanded"),
        files = files.keys(),
        isolate = attributes.pop("isolate", False),
        libraries = libraries,
        listed = [case.selector for case in found.cases],
        listed_out = _part(name, "listed"),
        suite = name,
        **step
    )

    # The `cc_test` compiles only our dispatch code, which is built as the runtime is.
    attributes["copts"] = ["$(CESTER_RUNTIME_COPTS)"]
    attributes["toolchains"] = attributes.get("toolchains", []) + [Label("@cester//:flags")]
    attributes["linkstatic"] = True
    binaries = {path: _declare_binary(name, path, id, attributes, internal) for path, id in files.items()}
    attributes.update(srcs = [link], deps = [link])
    if "fission" in step:
        attributes["dynamic_deps"] = _when("no_fission", [], [link])
    return binaries

def _declare_binary(name, path, id, attributes, internal):
    """Declares the binary of one test file, which is linked as the `cc_test` is, and gives its name."""
    link, binary = _part(name, id + ".link"), _part(name, id + ".binary")
    cester_file_link(name = link, link = _part(name, "link"), path = path, **internal)
    own = {key: value for key, value in attributes.items() if key not in ONLY_TESTS}
    own.update(pick(internal, ["tags", "testonly", "visibility"]), srcs = [link], deps = [link])
    own.update(exec_properties_of(attributes, ["", "cpp_link"]))

    # Unlike a test, a binary is stamped if the command line says so.
    own.setdefault("stamp", 0)
    bazel.cc_binary(name = binary, **own)
    return binary

def _declare_cases(name, cases, binaries, tags, attributes):
    """Declares the test of each case, and `.unlisted`."""
    common = dict(pick(attributes, EVERY_TARGET + EVERY_TEST), suite = name, tags = tags)
    args = attributes.get("args", [])
    data = attributes.get("data", [])
    for case in cases:
        own = [shell_word("--cester-case=" + case.selector).replace("$", "$$")]
        own += ["--cester-ifbuilt"] if case.conditional else []
        binary = binaries.get(case.path, name)
        bazel.case_test(name = "%s.%s" % (name, case.id), args = own + args, binary = binary, data = data, **common)

    listed = _part(name, "listed")
    bazel.case_test(
        name = name + ".unlisted",
        args = ["--cester-unlisted=$(rootpath :%s)" % listed] + args,
        binary = name,
        data = data + [listed],
        **common
    )

def _name_linker_scripts(attributes):
    """Lets `$(location)` in `linkopts` name a script in `deps`, which the `cc_test` will not have."""
    deps, inputs = attributes.get("deps", []), attributes.get("additional_linker_inputs", [])
    if type(deps) == "list" and type(inputs) == "list":
        scripts = [dep for dep in deps if str(dep).endswith(_LINKER_SCRIPTS) and dep not in inputs]
        attributes["additional_linker_inputs"] = inputs + scripts

def declare_suite(name, attributes):
    """Declares the targets of one `cester_test`.

    Args:
      name: The suite's name.
      attributes: The other attributes of `cester_test`. Each step takes out those that it alone wants.
    """
    found = scanned_suite(attributes.get("srcs", []))

    # The link step reads and edits machine code, so the suite is never compiled to bitcode.
    attributes["features"] = attributes.get("features", []) + ["-thin_lto"]
    internal = _internal_attributes(attributes)
    _name_linker_scripts(attributes)
    libraries = _declare_libraries(name, found, attributes, internal)

    # The binary of a suite's only test file would be the suite's own.
    files = found.test_files if len(found.test_files) > 1 else {}
    binaries = _declare_link(name, found, files, libraries, attributes, internal)

    # `//...` must run each case once, so either the suite or the targets of its cases are `manual`.
    # A `test_suite` runs what it names even if that is `manual`.
    tags = list(attributes.get("tags", []))
    shards = attributes.get("shard_count", 0)
    runs_whole = type(shards) == "select" or shards > 0 or in_test_suite(name)
    _declare_cases(name, found.cases, binaries, with_manual(tags) if runs_whole else tags, attributes)
    attributes["tags"] = tags if runs_whole else with_manual(tags)
    bazel.cc_test(name = name, **attributes)
