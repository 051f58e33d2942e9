"""Runs the link step over a suite's objects, and hands `cc_test` what to link in their place.

The step then runs again for each test file, on just the objects that the file needs. A binary made of
those stays the same while other files change, so Bazel keeps the results of that file's cases.
"""

load("@cester//:version.bzl", "BAZEL_MAJOR", "bazel")
load(
    ":private/actions.bzl",
    "STEP_TOOLCHAINS",
    "add_command",
    "configure_toolchain",
    "expand_options",
    "plain_path",
    "run_step",
    "step_arguments",
    "step_attrs",
)
load(":private/expand.bzl", "ExpandedInfo")
load(":private/fission.bzl", "with_split_debug_info")
load(":private/libraries.bzl", "CompilesInfo", "add_compiles", "compiles", "sort_libraries", "static_library")

_FilesInfo = provider(
    doc = "What the binary of each test file links.",
    fields = {"by_path": "For each file's path, a struct with `dispatch` and `linked`."},
)

_FEATURES = "//command_line_option:features"

def _without_thin_lto(settings, _attr):
    return {_FEATURES: [feature for feature in settings[_FEATURES] if feature != "thin_lto"]}

# The step reads and edits machine code, and under `thin_lto` the dependencies would be bitcode.
# Old versions build everything a second time after any transition, even one that changes nothing.
_MACHINE_CODE = transition(
    implementation = _without_thin_lto,
    inputs = [_FEATURES],
    outputs = [_FEATURES],
) if BAZEL_MAJOR >= 7 else "target"

_TRANSITION_ATTRS = {
    "_allowlist_function_transition": attr.label(
        default = "@bazel_tools//tools/allowlists/function_transition_allowlist",
    ),
}

def _stem(file):
    return file.basename.rpartition(".")[0]

def _own_objects(ctx, files):
    """Gives the suite's own objects, which come from several libraries, in the order of `srcs`."""
    places = {}
    for place, source in enumerate(ctx.attr.expanded[ExpandedInfo].sources):
        for suffix in ["", ".pic"]:
            places.setdefault(_stem(source) + suffix, place)
    libraries = [library.label for library in ctx.attr.libraries]
    placed = [
        (places.get(_stem(file), len(files)), index, file)
        for index, (file, option) in enumerate(files.items())
        if option == "object" and file.owner in libraries
    ]
    return [file for _, _, file in sorted(placed)]

def _add_driver(ctx, arguments, linker_inputs, toolchain, features):
    """Adds the command that `cc_test` will link with."""
    inherited = [flag for each in linker_inputs for flag in each.user_link_flags]
    variables = bazel.cc_common.create_link_variables(
        cc_toolchain = toolchain,
        feature_configuration = features,
        user_link_flags = inherited + ctx.fragments.cpp.linkopts,
    )
    add_command(arguments, "--driver", features, "c++-link-executable", variables)
    own = expand_options(ctx, "linkopts", ctx.attr.linkopts, ctx.attr.additional_linker_inputs)
    arguments.add_all(own, format_each = "--options=%s")

def _common_arguments(ctx, others, linker_inputs, toolchain, features):
    """Gives what every run of the step is told. `others` are the files that are not the suite's own."""
    arguments = step_arguments(ctx)
    arguments.add(ctx.attr.suite, format = "--suite=%s")
    arguments.add(ctx.attr.seconds or ctx.attr.selected_seconds, format = "--timeout=%s")
    arguments.add_all(["--isolate"] if ctx.attr.isolate else [])
    for file, option in others.items():
        arguments.add(file, format = "--%s=%%s" % option)
    add_compiles(ctx, toolchain, features, arguments, others)
    _add_driver(ctx, arguments, linker_inputs, toolchain, features)
    return arguments

def _run_link_step(ctx, common, folder, arguments, inputs, outputs, title):
    """Runs the step, and gives the `dispatch` code to compile and the `linked` libraries."""
    dispatch, objects = [ctx.actions.declare_file(folder + name) for name in ["/dispatch.c", "/objects.lo"]]
    arguments.add(dispatch, format = "--dispatch-out=%s")
    arguments.add(objects, format = "--objects-out=%s")
    run_step(
        ctx,
        [common.arguments, arguments],
        [common.inputs, depset(inputs)],
        outputs = [dispatch, objects] + outputs,
        mnemonic = "CesterLink",
        progress_message = "Finding the cases and mocks of %s" % title,
    )

    # The archive has no index, so it must be linked whole.
    library = static_library(ctx, common.toolchain, common.features, objects, alwayslink = True)
    own = bazel.cc_common.create_linker_input(owner = ctx.label, libraries = depset([library]))
    return struct(dispatch = dispatch, linked = bazel.CcInfo(
        compilation_context = ctx.attr._runtime[bazel.CcInfo].compilation_context,
        linking_context = bazel.cc_common.create_linking_context(
            linker_inputs = depset([own] + common.remaining, order = "topological"),
        ),
    ))

def _link_suite(ctx, common, own, packed):
    arguments = step_arguments(ctx)
    arguments.add_all(own, format_each = "--own=%s")
    arguments.add_all(ctx.attr.listed, format_each = "--listed=%s")
    arguments.add(ctx.outputs.listed_out, format = "--listed-out=%s")
    arguments.add_all(packed.keys(), format_each = "--pack=%s")
    arguments.add_all(packed.values(), format_each = "--pack-out=%s")
    inputs = own + [file for each in ctx.attr.libraries for file in each[CompilesInfo].dwo]
    outputs = [ctx.outputs.listed_out] + packed.values()
    return _run_link_step(ctx, common, ctx.label.name, arguments, inputs, outputs, ctx.attr.suite)

def _link_file(ctx, common, path, packed):
    arguments = step_arguments(ctx)
    arguments.add(packed, format = "--packed=%s")
    return _run_link_step(ctx, common, _folder_of(ctx, path), arguments, [packed], [], path)

def _folder_of(ctx, path):
    return "%s/%s.file" % (ctx.label.name, plain_path(path))

def _link(ctx):
    toolchain, features = configure_toolchain(ctx)
    compiled = bazel.cc_common.merge_cc_infos(cc_infos = [each[bazel.CcInfo] for each in ctx.attr.libraries])
    linker_inputs = compiled.linking_context.linker_inputs.to_list()
    owner = ctx.label if ctx.attr.fission else None
    others, remaining = sort_libraries(ctx, toolchain, features, linker_inputs, owner)
    own = _own_objects(ctx, others)
    for file in own:
        others.pop(file)
    additional = [file for each in linker_inputs for file in each.additional_inputs]
    common = struct(
        arguments = _common_arguments(ctx, others, linker_inputs, toolchain, features),
        features = features,
        inputs = depset(others.keys() + additional + ctx.files.additional_linker_inputs, transitive = [toolchain.all_files]),
        remaining = remaining,
        toolchain = toolchain,
    )

    packed = {path: ctx.actions.declare_file(_folder_of(ctx, path) + "/own.a") for path in ctx.attr.files}
    suite = _link_suite(ctx, common, own, packed)
    return (with_split_debug_info(ctx, suite.linked, compiled) if ctx.attr.fission else [suite.linked]) + [
        _FilesInfo(by_path = {path: _link_file(ctx, common, path, file) for path, file in packed.items()}),
        DefaultInfo(
            files = depset([suite.dispatch]),
            runfiles = ctx.attr.libraries[0][DefaultInfo].default_runfiles,
        ),
        coverage_common.instrumented_files_info(
            ctx,
            source_attributes = ["expanded"],
            dependency_attributes = ["libraries"],
        ),
    ]

cester_link = rule(
    doc = "Internal. In the `srcs` of a `cc_test` it is the dispatch code, and in its `deps` all else.",
    implementation = _link,
    attrs = dict(
        step_attrs("bazel-link"),
        additional_linker_inputs = attr.label_list(allow_files = True, doc = "As for `cc_test`."),
        dynamic_deps = attr.label_list(aspects = [compiles], doc = "As for `cc_test`."),
        expanded = attr.label(providers = [ExpandedInfo], doc = "The suite's `cester_expand`."),
        files = attr.string_list(doc = "The paths of the test files that get binaries of their own."),
        fission = attr.bool(doc = "Whether to hand on split debug information. See fission.bzl."),
        isolate = attr.bool(doc = "As for `cester_test`."),
        libraries = attr.label_list(
            aspects = [compiles],
            cfg = _MACHINE_CODE,
            providers = [bazel.CcInfo],
            doc = "The compiled groups of the suite's sources, with their dependencies.",
        ),
        linkopts = attr.string_list(doc = "As for `cc_test`."),
        listed = attr.string_list(doc = "The cases that have targets, each as `SOURCE:NAME`."),
        listed_out = attr.output(doc = "A file of those, so that `.unlisted` can run the others."),
        seconds = attr.string(doc = "The time limit of a case."),
        selected_seconds = attr.int(default = -1, doc = "The same from a `select()`. With -1 the runtime chooses."),
        suite = attr.string(doc = "The suite's name in reports."),
        _runtime = attr.label(default = "@cester//:cester"),
        **(_TRANSITION_ATTRS if BAZEL_MAJOR >= 7 else {})
    ),
    fragments = ["cpp"],
    # Under `dynamic_deps`, `cc_test` drops the libraries of a rule that does not say this.
    provides = [bazel.CcInfo],
    toolchains = STEP_TOOLCHAINS,
)

def _file_link(ctx):
    file = ctx.attr.link[_FilesInfo].by_path[ctx.attr.path]
    return [
        file.linked,
        DefaultInfo(files = depset([file.dispatch]), runfiles = ctx.attr.link[DefaultInfo].default_runfiles),
        coverage_common.instrumented_files_info(ctx, dependency_attributes = ["link"]),
    ]

cester_file_link = rule(
    doc = "Internal. It is to the binary of one test file what `cester_link` is to the `cc_test`.",
    implementation = _file_link,
    attrs = {
        "link": attr.label(providers = [_FilesInfo], doc = "The suite's `cester_link`."),
        "path": attr.string(doc = "One of its `files`."),
    },
    provides = [bazel.CcInfo],
)
