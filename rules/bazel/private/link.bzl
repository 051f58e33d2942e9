"""Runs the link step over a suite's objects, and hands `cc_test` what to link in their place."""

load("@cester//:version.bzl", "cc")
load(
    ":steps.bzl",
    "TOOLCHAINS",
    "add_command",
    "configure_toolchain",
    "expand_options",
    "run_step",
    "step_arguments",
    "step_attrs",
    "uses_pic",
)

def _static_form(library, pic):
    """Gives the archive of a library, or None, and its objects, if they are known."""
    if library.pic_static_library and (pic or not library.static_library):
        return library.pic_static_library, library.pic_objects or []
    return library.static_library, library.objects or []

def _sort_inputs(ctx, linker_inputs, toolchain, features):
    """Sorts the libraries for the step, and rebuilds the linker inputs without those it takes over."""
    pic = uses_pic(ctx, toolchain, features)
    found = {"archive": [], "object": [], "shared": [], "whole": []}
    kept = []
    for linker_input in linker_inputs:
        libraries = []
        for library in linker_input.libraries:
            archive, objects = _static_form(library, pic)
            if not archive:
                found["shared"].append(library.interface_library or library.dynamic_library)
                libraries.append(library)
            elif library.alwayslink and objects:
                found["object"].extend(objects)
            elif library.alwayslink:
                found["whole"].append(archive)
            else:
                # Without its dynamic form, so that not even --dynamic_mode=fully hides its calls.
                found["archive"].append(archive)
                libraries.append(_library(ctx, toolchain, features, archive))
        kept.append(cc.common.create_linker_input(
            owner = linker_input.owner,
            libraries = depset(libraries),
            additional_inputs = depset(linker_input.additional_inputs),
        ))

        # One at a time: Bazel 4 takes only a depset, which would drop a repeated `-Xlinker`.
        for flag in linker_input.user_link_flags:
            kept.append(cc.common.create_linker_input(
                owner = linker_input.owner,
                user_link_flags = depset([flag]),
            ))
    return found, kept

def _library(ctx, toolchain, features, archive, alwayslink = False):
    return cc.common.create_library_to_link(
        actions = ctx.actions,
        alwayslink = alwayslink,
        cc_toolchain = toolchain,
        feature_configuration = features,
        static_library = archive,
    )

def _add_tools(ctx, arguments, linker_inputs, toolchain, features):
    """Adds the binutils, and the command that `cc_test` will link with."""
    for tool in ["ar", "nm", "objcopy", "objdump"]:
        arguments.add(getattr(toolchain, tool + "_executable") or tool, format = "--%s=%%s" % tool)
    inherited = [flag for each in linker_inputs for flag in each.user_link_flags]
    variables = cc.common.create_link_variables(
        cc_toolchain = toolchain,
        feature_configuration = features,
        user_link_flags = inherited + ctx.fragments.cpp.linkopts,
    )
    add_command(arguments, "--driver", features, "c++-link-executable", variables)
    own = expand_options(ctx, "linkopts", ctx.attr.linkopts, ctx.attr.additional_linker_inputs)
    arguments.add_all(own, format_each = "--options=%s")

def _link(ctx):
    toolchain, features = configure_toolchain(ctx)
    linker_inputs = ctx.attr.library[cc.Info].linking_context.linker_inputs.to_list()
    found, kept = _sort_inputs(ctx, linker_inputs, toolchain, features)
    outputs = {
        "dispatch": ctx.actions.declare_file(ctx.label.name + "/dispatch.c"),
        "listed": ctx.outputs.listed_out,
        "objects": ctx.actions.declare_file(ctx.label.name + "/objects.lo"),
        "response": ctx.actions.declare_file(ctx.label.name + "/linker.rsp"),
    }

    arguments = step_arguments(ctx)
    arguments.add(ctx.attr.suite, format = "--suite=%s")
    arguments.add(ctx.attr.seconds or ctx.attr.selected_seconds, format = "--timeout=%s")
    arguments.add_all(ctx.attr.listed, format_each = "--listed=%s")
    arguments.add_all(["--isolate"] if ctx.attr.isolate else [])
    for option, files in found.items():
        arguments.add_all(files, format_each = "--%s=%%s" % option, uniquify = True)
    for option, file in outputs.items():
        arguments.add(file, format = "--%s-out=%%s" % option)
    _add_tools(ctx, arguments, linker_inputs, toolchain, features)

    inputs = found.values() + [each.additional_inputs for each in linker_inputs]
    inputs.append(ctx.files.additional_linker_inputs)
    run_step(
        ctx,
        arguments,
        [depset([file for files in inputs for file in files]), toolchain.all_files],
        outputs = outputs.values(),
        mnemonic = "CesterLink",
        progress_message = "Finding the cases and mocks of %s" % ctx.attr.suite,
    )

    own = cc.common.create_linker_input(
        owner = ctx.label,
        libraries = depset([_library(ctx, toolchain, features, outputs["objects"], alwayslink = True)]),
        user_link_flags = depset(["-Wl,@" + outputs["response"].path]),
        additional_inputs = depset([outputs["response"]]),
    )
    linked = depset([own] + kept, order = "topological")
    return [
        DefaultInfo(
            files = depset([outputs["dispatch"]]),
            runfiles = ctx.attr.library[DefaultInfo].default_runfiles,
        ),
        cc.Info(
            compilation_context = ctx.attr._runtime[cc.Info].compilation_context,
            linking_context = cc.common.create_linking_context(linker_inputs = linked),
        ),
        coverage_common.instrumented_files_info(ctx, dependency_attributes = ["library", "expanded"]),
    ]

cester_link = rule(
    doc = "Internal. In the `srcs` of a `cc_test` it is the dispatch code, and in its `deps` all else.",
    implementation = _link,
    attrs = dict(
        step_attrs("bazel-link"),
        additional_linker_inputs = attr.label_list(allow_files = True, doc = "As for `cc_test`."),
        expanded = attr.label(doc = "The `cester_expand`, which names the originals for coverage."),
        isolate = attr.bool(doc = "As for `cester_test`."),
        library = attr.label(providers = [cc.Info], doc = "The compiled suite, with its dependencies."),
        linkopts = attr.string_list(doc = "As for `cc_test`."),
        listed = attr.string_list(doc = "The cases that have targets, each as `SOURCE:NAME`."),
        listed_out = attr.output(doc = "A file of those, so that `.unlisted` can run the others."),
        seconds = attr.string(doc = "The time limit of a case."),
        selected_seconds = attr.int(doc = "The same, when a `select()` gives it."),
        suite = attr.string(doc = "The suite's name in reports."),
        _runtime = attr.label(default = "@cester//:cester"),
    ),
    fragments = ["cpp"],
    toolchains = TOOLCHAINS,
)
