"""Expands each source of a suite into plain C, in an action of its own."""

load("@cester//:version.bzl", "SUITE_FLAGS", "cc")
load(
    ":steps.bzl",
    "TOOLCHAINS",
    "add_command",
    "configure_toolchain",
    "expand_options",
    "run_step",
    "shell_word",
    "step_arguments",
    "step_attrs",
    "uses_pic",
)

_CPP = ["C", "c++", "cc", "cpp", "cxx"]
_SOURCES = _CPP + ["c"]
_NOT_HOSTED_ELF = ["-elf", "apple", "darwin", "macos", "mingw", "-none", "windows"]

def _suite_flags(toolchain):
    target = "%s %s" % (toolchain.target_gnu_system_name, toolchain.cpu)
    if not any([word in target for word in _NOT_HOSTED_ELF]):
        return SUITE_FLAGS["elf"]
    return SUITE_FLAGS["other_gcc" if "gcc" in toolchain.compiler else "other"]

def _copy_path(source):
    """Gives a plain path for the expanded copy: old Bazel misreads others in a dependency file."""
    path = source.short_path.replace("../", "external/")
    plain = "".join([each if each.isalnum() or each in "_./+-" else "_" for each in path.elems()])
    return path if plain == path else "%d/%s" % (hash(path), plain)

def _shell_options(ctx, options):
    options = expand_options(ctx, "copts", options, ctx.attr.data + ctx.attr.additional_compiler_inputs)
    return [shell_word(text) for text in options] if "no_copts_tokenization" in ctx.features else options

def _add_compiler(ctx, arguments, source, toolchain, features):
    """Adds the command that `cc_library` will compile `source` with, for its compile tests."""
    is_cpp = source.extension in _CPP
    context = ctx.attr.headers[cc.Info].compilation_context
    fragment = ctx.fragments.cpp
    variables = cc.common.create_compile_variables(
        cc_toolchain = toolchain,
        feature_configuration = features,
        user_compile_flags = fragment.copts + (fragment.cxxopts if is_cpp else fragment.conlyopts),
        include_directories = context.includes,
        quote_include_directories = depset([source.dirname or "."] + context.quote_includes.to_list()),
        system_include_directories = context.system_includes,
        framework_include_directories = context.framework_includes,
        preprocessor_defines = context.defines,
        use_pic = uses_pic(ctx, toolchain, features),
    )
    add_command(arguments, "--compiler", features, "c++-compile" if is_cpp else "c-compile", variables)
    options = ["-D" + define for define in ctx.attr.local_defines] + ctx.attr.copts
    options += ctx.attr.cxxopts if is_cpp else ctx.attr.conlyopts
    options = _shell_options(ctx, options) + _suite_flags(toolchain)
    arguments.add_all(options, format_each = "--options=%s")

def _expand(ctx):
    toolchain, features = configure_toolchain(ctx)
    sources = [file for file in ctx.files.srcs if file.extension in _SOURCES and not file.is_directory]
    is_source = {file: True for file in sources}
    others = [file for file in ctx.files.srcs if file not in is_source]
    headers = depset(
        others + ctx.files.additional_compiler_inputs,
        transitive = [ctx.attr.headers[cc.Info].compilation_context.headers],
    )
    plain = {path: True for path in ctx.attr.plain}

    outputs = []
    for source in sources:
        output = ctx.actions.declare_file("%s/%s" % (ctx.label.name, _copy_path(source)))
        arguments = step_arguments(ctx)
        arguments.add(source, format = "--source=%s")
        arguments.add(output, format = "--output=%s")
        arguments.add_all(headers, format_each = "--header=%s", expand_directories = False)
        _add_compiler(ctx, arguments, source, toolchain, features)

        # Any header may be copied into the output, if it holds cases or fixtures.
        inputs = [depset([source]), headers]
        if source.path not in plain:
            inputs.append(toolchain.all_files)
        run_step(
            ctx,
            arguments,
            inputs,
            outputs = [output],
            mnemonic = "CesterExpand",
            progress_message = "Expanding %s" % source.short_path,
        )
        outputs.append(output)

    if not ctx.files.srcs:
        # `cc_library` refuses a rule that gives it nothing, and all cases may be in dependencies.
        outputs.append(ctx.actions.declare_file(ctx.label.name + "/nothing.h"))
        ctx.actions.write(outputs[0], "")

    # The step points quoted includes at the original's folder. These flags serve `#include MACRO`.
    folders = {source.dirname or ".": None for source in sources}
    flags = _suite_flags(toolchain) + ["-iquote."] + ["-idirafter" + folder for folder in folders]

    # The user's `copts` come this way too, since only here can `$(location)` name one of `srcs`.
    copts = " ".join(_shell_options(ctx, ctx.attr.copts) + [shell_word(flag) for flag in flags])
    if cc.expands_values:
        copts = copts.replace("$", "$$")
    return [
        DefaultInfo(files = depset(outputs + others)),
        platform_common.TemplateVariableInfo({"CESTER_COPTS": copts}),
        coverage_common.instrumented_files_info(ctx, source_attributes = ["srcs"]),
    ]

cester_expand = rule(
    doc = "Internal. Gives `srcs` with each source expanded, and their flags as `$(CESTER_COPTS)`.",
    implementation = _expand,
    attrs = dict(
        step_attrs("bazel-expand"),
        additional_compiler_inputs = attr.label_list(allow_files = True, doc = "As for `cc_library`."),
        conlyopts = attr.string_list(doc = "As for `cc_library`."),
        copts = attr.string_list(doc = "As for `cc_library`."),
        cxxopts = attr.string_list(doc = "As for `cc_library`."),
        data = attr.label_list(allow_files = True, doc = "What `$(location)` may name."),
        headers = attr.label(providers = [cc.Info], doc = "All that the sources may include."),
        local_defines = attr.string_list(doc = "As for `cc_library`."),
        plain = attr.string_list(doc = "Paths of the sources that hold no compile test."),
        srcs = attr.label_list(allow_files = True, doc = "The suite's sources."),
    ),
    fragments = ["cpp"],
    toolchains = TOOLCHAINS,
)
