"""Runs the link step over a suite's objects, and hands `cc_test` what to link in their place."""

load("@cester//:version.bzl", "BAZEL_MAJOR", "bazel")
load(
    ":private/actions.bzl",
    "STEP_TOOLCHAINS",
    "add_command",
    "configure_toolchain",
    "expand_options",
    "run_step",
    "step_arguments",
    "step_attrs",
)
load(":private/expand.bzl", "ExpandedInfo")
load(":private/fission.bzl", "with_split_debug_info")
load(":private/libraries.bzl", "sort_libraries", "static_library")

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

def _add_files(ctx, arguments, files):
    own = _own_objects(ctx, files)
    arguments.add_all(own, format_each = "--own=%s")
    ordered = {file: "object" for file in own}
    ordered.update(files)
    for file, option in ordered.items():
        arguments.add(file, format = "--%s=%%s" % option)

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

def _run_link_step(ctx, found, linker_inputs, toolchain, features):
    outputs = {
        "dispatch": ctx.actions.declare_file(ctx.label.name + "/dispatch.c"),
        "listed": ctx.outputs.listed_out,
        "objects": ctx.actions.declare_file(ctx.label.name + "/objects.lo"),
    }
    arguments = step_arguments(ctx)
    arguments.add(ctx.attr.suite, format = "--suite=%s")
    arguments.add(ctx.attr.seconds or ctx.attr.selected_seconds, format = "--timeout=%s")
    arguments.add_all(ctx.attr.listed, format_each = "--listed=%s")
    arguments.add_all(["--isolate"] if ctx.attr.isolate else [])
    _add_files(ctx, arguments, found)
    for option, file in outputs.items():
        arguments.add(file, format = "--%s-out=%%s" % option)
    _add_driver(ctx, arguments, linker_inputs, toolchain, features)

    inputs = [found.keys()] + [each.additional_inputs for each in linker_inputs]
    inputs.append(ctx.files.additional_linker_inputs)
    run_step(
        ctx,
        arguments,
        [depset([file for files in inputs for file in files]), toolchain.all_files],
        outputs = outputs.values(),
        mnemonic = "CesterLink",
        progress_message = "Finding the cases and mocks of %s" % ctx.attr.suite,
    )
    return struct(**outputs)

def _link(ctx):
    toolchain, features = configure_toolchain(ctx)
    compiled = bazel.cc_common.merge_cc_infos(cc_infos = [each[bazel.CcInfo] for each in ctx.attr.libraries])
    linker_inputs = compiled.linking_context.linker_inputs.to_list()
    owner = ctx.label if ctx.attr.fission else None
    found, remaining = sort_libraries(ctx, toolchain, features, linker_inputs, owner)
    outputs = _run_link_step(ctx, found, linker_inputs, toolchain, features)

    # The archive has no index, so it must be linked whole.
    own = bazel.cc_common.create_linker_input(
        owner = ctx.label,
        libraries = depset([static_library(ctx, toolchain, features, outputs.objects, alwayslink = True)]),
    )
    linked = bazel.CcInfo(
        compilation_context = ctx.attr._runtime[bazel.CcInfo].compilation_context,
        linking_context = bazel.cc_common.create_linking_context(
            linker_inputs = depset([own] + remaining, order = "topological"),
        ),
    )
    return (with_split_debug_info(ctx, linked, compiled) if ctx.attr.fission else [linked]) + [
        DefaultInfo(
            files = depset([outputs.dispatch]),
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
        dynamic_deps = attr.label_list(doc = "As for `cc_test`."),
        expanded = attr.label(providers = [ExpandedInfo], doc = "The suite's `cester_expand`."),
        fission = attr.bool(doc = "Whether to hand on split debug information. See fission.bzl."),
        isolate = attr.bool(doc = "As for `cester_test`."),
        libraries = attr.label_list(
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
