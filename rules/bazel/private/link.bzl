"""Runs the link step over a suite's objects, and hands `cc_test` what to link in their place."""

load("@cester//:version.bzl", "cc")
load(":steps.bzl", "TOOLCHAINS", "add_command", "configure_toolchain", "run_step", "step_arguments", "step_attrs", "uses_pic")

def _static_form(library, pic):
    """Gives the archive of a library, or None, and its objects, if they are known."""
    if library.pic_static_library and (pic or not library.static_library):
        return library.pic_static_library, library.pic_objects or []
    return library.static_library, library.objects or []

def _sort_inputs(ctx, linker_inputs, toolchain, features):
    """Sorts the libraries for the step, and rebuilds the linker inputs without those it takes over."""
    pic = uses_pic(ctx, toolchain, features)
    found = struct(objects = [], whole = [], archives = [], shared = [], kept = [])
    for linker_input in linker_inputs:
        libraries = []
        for library in linker_input.libraries:
            archive, objects = _static_form(library, pic)
            if not archive:
                found.shared.append(library.interface_library or library.dynamic_library)
                libraries.append(library)
            elif library.alwayslink and objects:
                found.objects.extend(objects)
            elif library.alwayslink:
                found.whole.append(archive)
            else:
                # Without its dynamic form, so that not even --dynamic_mode=fully hides its calls.
                found.archives.append(archive)
                libraries.append(_library(ctx, toolchain, features, archive))
        found.kept.append(cc.common.create_linker_input(
            owner = linker_input.owner,
            libraries = depset(libraries),
            additional_inputs = depset(linker_input.additional_inputs),
        ))

        # One at a time: Bazel 4 takes only a depset, which would drop a repeated `-Xlinker`.
        for flag in linker_input.user_link_flags:
            found.kept.append(cc.common.create_linker_input(owner = linker_input.owner, user_link_flags = depset([flag])))
    return found

def _library(ctx, toolchain, features, archive, alwayslink = False):
    return cc.common.create_library_to_link(
        actions = ctx.actions,
        alwayslink = alwayslink,
        cc_toolchain = toolchain,
        feature_configuration = features,
        static_library = archive,
    )

def _link(ctx):
    toolchain, features = configure_toolchain(ctx)
    linker_inputs = ctx.attr.library[cc.Info].linking_context.linker_inputs.to_list()
    found = _sort_inputs(ctx, linker_inputs, toolchain, features)
    archive = ctx.actions.declare_file(ctx.label.name + "/objects.lo")
    dispatch = ctx.actions.declare_file(ctx.label.name + "/dispatch.c")
    response = ctx.actions.declare_file(ctx.label.name + "/linker.rsp")

    arguments = step_arguments(ctx)
    arguments.add(ctx.attr.suite, format = "--suite=%s")
    arguments.add(ctx.attr.seconds or ctx.attr.selected_seconds, format = "--timeout=%s")
    arguments.add_all(ctx.attr.listed, format_each = "--listed=%s")
    arguments.add_all(["--isolate"] if ctx.attr.isolate else [])
    for option, files in dict(object = found.objects, whole = found.whole, archive = found.archives, shared = found.shared).items():
        arguments.add_all(files, format_each = "--%s=%%s" % option, uniquify = True)
    for option, file in dict(objects = archive, dispatch = dispatch, response = response, listed = ctx.outputs.listed_out).items():
        arguments.add(file, format = "--%s-out=%%s" % option)
    for tool in ["ar", "nm", "objcopy", "objdump"]:
        arguments.add(getattr(toolchain, tool + "_executable") or tool, format = "--%s=%%s" % tool)
    variables = cc.common.create_link_variables(
        cc_toolchain = toolchain,
        feature_configuration = features,
        user_link_flags = [flag for each in linker_inputs for flag in each.user_link_flags] + ctx.fragments.cpp.linkopts,
    )
    add_command(arguments, "--driver", features, "c++-link-executable", variables)
    targets = ctx.attr.additional_linker_inputs
    for text in ctx.attr.linkopts:
        arguments.add(ctx.expand_make_variables("linkopts", ctx.expand_location(text, targets), {}), format = "--options=%s")

    extra = ctx.files.additional_linker_inputs + [file for each in linker_inputs for file in each.additional_inputs]
    run_step(
        ctx,
        arguments,
        [depset(found.objects + found.whole + found.archives + found.shared + extra), toolchain.all_files],
        outputs = [archive, dispatch, response, ctx.outputs.listed_out],
        mnemonic = "CesterLink",
        progress_message = "Finding the cases and mocks of %s" % ctx.attr.suite,
    )

    own = cc.common.create_linker_input(
        owner = ctx.label,
        libraries = depset([_library(ctx, toolchain, features, archive, alwayslink = True)]),
        user_link_flags = depset(["-Wl,@" + response.path]),
        additional_inputs = depset([response]),
    )
    return [
        DefaultInfo(files = depset([dispatch]), runfiles = ctx.attr.library[DefaultInfo].default_runfiles),
        cc.Info(
            compilation_context = ctx.attr._runtime[cc.Info].compilation_context,
            linking_context = cc.common.create_linking_context(linker_inputs = depset([own] + found.kept, order = "topological")),
        ),
        coverage_common.instrumented_files_info(ctx, dependency_attributes = ["library", "expanded"]),
    ]

cester_link = rule(
    doc = "Internal. In the `srcs` of a `cc_test` it is the dispatch code, and in its `deps` all else.",
    implementation = _link,
    attrs = dict(
        step_attrs("bazel-link"),
        additional_linker_inputs = attr.label_list(allow_files = True, doc = "As for `cc_test`."),
        expanded = attr.label(doc = "The `cester_expand`, which knows the original sources for coverage."),
        isolate = attr.bool(doc = "As for `cester_test`."),
        library = attr.label(providers = [cc.Info], doc = "The compiled suite, with its dependencies."),
        linkopts = attr.string_list(doc = "As for `cc_test`."),
        listed = attr.string_list(doc = "The cases that have targets, each as `SOURCE:NAME`."),
        listed_out = attr.output(doc = "Where to write those down, so that `.unlisted` can run all the others."),
        seconds = attr.string(doc = "The time limit of a case."),
        selected_seconds = attr.int(doc = "The same, when a `select()` gives it."),
        suite = attr.string(doc = "The suite's name in reports."),
        _runtime = attr.label(default = "@cester//:cester"),
    ),
    fragments = ["cpp"],
    toolchains = TOOLCHAINS,
)
