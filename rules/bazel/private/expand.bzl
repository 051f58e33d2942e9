"""Expands each source of a suite into plain C, in an action of its own.

A `cc_library` has one set of flags for all its sources. So the expanded sources are sorted into
groups by the flags that they need, and each group is compiled by a library of its own.
"""

load("@cester//:version.bzl", "bazel")
load(
    ":private/actions.bzl",
    "STEP_TOOLCHAINS",
    "add_command",
    "configure_toolchain",
    "expand_options",
    "make_variable",
    "plain_path",
    "run_step",
    "shell_word",
    "step_arguments",
    "step_attrs",
    "uses_pic",
)
load(":private/flags.bzl", "FlagsInfo")

ExpandedInfo = provider(
    doc = "What the link step needs to know of a suite's sources.",
    fields = {"sources": "The expanded sources of all groups, in the order of `srcs`."},
)

_CPP = ["C", "c++", "cc", "cpp", "cxx"]
_SOURCES = _CPP + ["c"]

# What `cc_library` builds or links by itself. Anything else in `srcs` is only included.
_PASSED_ON = ["S", "a", "asm", "dylib", "lo", "o", "s", "so"]

def copts_variable(group):
    """Gives the name of the Make variable that holds the `copts` of a group."""
    return "CESTER_%s_COPTS" % group.upper()

def _maps_coverage(ctx, features):
    """Says whether clang maps coverage to sources. That mapping ignores `#line`, so it would name our copies."""
    flags = ctx.fragments.cpp.copts + ctx.attr.copts + ctx.attr.conlyopts + ctx.attr.cxxopts
    return "-fcoverage-mapping" in flags or bazel.cc_common.is_enabled(
        feature_configuration = features,
        feature_name = "llvm_coverage_map_format",
    )

def _shell_options(ctx, options):
    options = expand_options(ctx, "copts", options, ctx.attr.data + ctx.attr.additional_compiler_inputs)
    return [shell_word(text) for text in options] if "no_copts_tokenization" in ctx.features else options

def _own_root(ctx, root):
    """Gives the folder of the suite's repository under a root, such as that of generated files."""
    return "/".join([part for part in [root, ctx.label.workspace_root] if part]) or "."

def _add_compiler(ctx, arguments, source, flags, toolchain, features):
    """Adds the user's command for compiling `source`, which compile tests and fakes need."""
    is_cpp = source.extension in _CPP
    context = ctx.attr.headers[bazel.CcInfo].compilation_context
    fragment = ctx.fragments.cpp
    local_includes = [
        "%s/%s/%s" % (_own_root(ctx, root), ctx.label.package, folder)
        for folder in ctx.attr.local_includes
        for root in ["", ctx.bin_dir.path]
    ]
    external_includes = getattr(context, "external_includes", depset())
    variables = bazel.cc_common.create_compile_variables(
        cc_toolchain = toolchain,
        feature_configuration = features,
        user_compile_flags = fragment.copts + (fragment.cxxopts if is_cpp else fragment.conlyopts),
        include_directories = depset(local_includes + context.includes.to_list()),
        quote_include_directories = context.quote_includes,
        system_include_directories = depset(context.system_includes.to_list() + external_includes.to_list()),
        framework_include_directories = context.framework_includes,
        preprocessor_defines = context.defines,
        use_pic = uses_pic(ctx, toolchain, features),
    )
    add_command(arguments, "--compiler", features, "c++-compile" if is_cpp else "c-compile", variables)
    options = ["-D" + define for define in ctx.attr.local_defines] + ctx.attr.copts
    options += ctx.attr.cxxopts if is_cpp else ctx.attr.conlyopts
    options = _shell_options(ctx, options) + [shell_word(flag) for flag in flags]
    arguments.add_all(options, format_each = "--options=%s")

def _expand_source(ctx, source, headers, flags, group, toolchain, features):
    path = plain_path(source.short_path.replace("../", "external/"))
    arguments = step_arguments(ctx)
    if _maps_coverage(ctx, features):
        # The output then includes the source if it can, and under the same name it would include itself.
        arguments.add("--include")
        path = "%s.covered.%s" % (path.rpartition(".")[0], source.extension)
    output = ctx.actions.declare_file("%s/%s" % (ctx.label.name, path))
    arguments.add(source, format = "--source=%s")
    arguments.add(output, format = "--output=%s")
    arguments.add(_own_root(ctx, ctx.bin_dir.path), format = "--generated=%s")
    arguments.add_all(headers, format_each = "--header=%s", expand_directories = False)
    _add_compiler(ctx, arguments, source, flags.snippets, toolchain, features)
    arguments.add_all(flags.by_group[group], format_each = "--flag=%s")

    # Any header may be copied into the output, if it holds cases or fixtures.
    run_step(
        ctx,
        [arguments],
        [depset([source]), headers, toolchain.all_files],
        outputs = [output],
        mnemonic = "CesterExpand",
        progress_message = "Expanding %s" % source.short_path,
    )
    return output

def _copts(ctx, sources, flags):
    # The step names the headers beside a source by their paths from the execution root. It cannot do
    # that for `#include MACRO`, so the sources' folders are also searched, after every other.
    folders = {source.dirname or ".": None for source in sources}
    flags = flags + ["-iquote."] + ["-idirafter" + folder for folder in folders]

    # The user's `copts` come this way too, since only here can `$(location)` name one of `srcs`.
    return make_variable(_shell_options(ctx, ctx.attr.copts) + [shell_word(flag) for flag in flags])

def _flags(ctx):
    """Gives our flags for each group, and those that compile tests get."""
    known = ctx.attr._flags[FlagsInfo].by_use
    given = ctx.fragments.cpp.copts + ctx.attr.copts + ctx.attr.conlyopts + ctx.attr.cxxopts
    has_asan = "asan" in ctx.features or any([flag.startswith("-fsanitize=") and "address" in flag for flag in given])
    use = "suite" + ("_builtins" if "-fbuiltin" in given else "") + ("_asan" if has_asan else "")
    snippets = known["types"] + (known["exposing"] if ctx.files.expose else [])
    ordinary = known[use] + snippets
    return struct(snippets = snippets, by_group = {"exposed": ordinary + known["exposed"], "ordinary": ordinary})

def _as_set(items):
    return {item: True for item in items}

def _expand(ctx):
    toolchain, features = configure_toolchain(ctx)
    files = _as_set(ctx.files.srcs + ctx.files.expose).keys()
    sources = _as_set([file for file in files if file.extension in _SOURCES and not file.is_directory])
    others = [file for file in files if file not in sources]
    headers = depset(
        others + ctx.files.additional_compiler_inputs,
        transitive = [ctx.attr.headers[bazel.CcInfo].compilation_context.headers],
    )
    exposed = _as_set(ctx.files.expose)
    flags = _flags(ctx)

    # `cc_library` refuses a rule that gives it nothing, and a group may be empty.
    placeholder = ctx.actions.declare_file(ctx.label.name + "/nothing.h")
    ctx.actions.write(placeholder, "")
    included = [file for file in others if file.extension not in _PASSED_ON and not file.is_directory]
    outputs = {group: [placeholder] + included for group in flags.by_group}
    outputs["ordinary"] = [placeholder] + others
    outputs["originals"] = [placeholder] + (sources.keys() if _maps_coverage(ctx, features) else [])

    expanded = []
    for source in sources:
        group = "exposed" if source in exposed else "ordinary"
        expanded.append(_expand_source(ctx, source, headers, flags, group, toolchain, features))
        outputs[group].append(expanded[-1])

    not_covered = _as_set(ctx.attr.not_covered)
    return [
        DefaultInfo(files = depset([file for file in files if file.path not in not_covered])),
        ExpandedInfo(sources = expanded),
        OutputGroupInfo(**{group: depset(files) for group, files in outputs.items()}),
        platform_common.TemplateVariableInfo({
            copts_variable(group): _copts(ctx, sources, own)
            for group, own in flags.by_group.items()
        }),
    ]

cester_expand = rule(
    doc = """Internal. Gives an output group and a Make variable of `copts` for each group of sources.

Its default outputs are the originals that coverage reports on.""",
    implementation = _expand,
    attrs = dict(
        step_attrs("bazel-expand"),
        additional_compiler_inputs = attr.label_list(allow_files = True, doc = "As for `cc_library`."),
        conlyopts = attr.string_list(doc = "As for `cc_library`."),
        copts = attr.string_list(doc = "As for `cc_library`."),
        cxxopts = attr.string_list(doc = "As for `cc_library`."),
        data = attr.label_list(allow_files = True, doc = "What `$(location)` may name."),
        expose = attr.label_list(allow_files = True, doc = "As for `cester_test`."),
        headers = attr.label(providers = [bazel.CcInfo], doc = "All that the sources may include."),
        local_defines = attr.string_list(doc = "As for `cc_library`."),
        local_includes = attr.string_list(doc = "As for `cc_library`."),
        not_covered = attr.string_list(doc = "Paths of the sources that coverage leaves out."),
        srcs = attr.label_list(allow_files = True, doc = "As for `cester_test`."),
        _flags = attr.label(default = "@cester//:flags"),
    ),
    fragments = ["cpp"],
    toolchains = STEP_TOOLCHAINS,
)
