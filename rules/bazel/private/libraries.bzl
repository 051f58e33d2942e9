"""Tells the link step what a suite's libraries are and how they were compiled, and rebuilds what it leaves."""

load("@cester//:version.bzl", "BAZEL_MAJOR", "bazel")
load(":private/actions.bzl", "uses_pic")

def static_library(ctx, toolchain, features, archive, alwayslink = False):
    return bazel.cc_common.create_library_to_link(
        actions = ctx.actions,
        alwayslink = alwayslink,
        cc_toolchain = toolchain,
        feature_configuration = features,
        static_library = archive,
    )

def _static_form(library, pic):
    """Gives the archive of a library, or None, and its objects, if they are known."""
    if library.pic_static_library and (pic or not library.static_library):
        return library.pic_static_library, library.pic_objects or []
    return library.static_library, library.objects or []

def _shared_form(library):
    return library.interface_library or library.dynamic_library

def _shared_libraries(dynamic_deps):
    """Gives the files of the `cc_shared_library` targets, and the labels of what they hold."""
    direct = [each[bazel.CcSharedLibraryInfo] for each in dynamic_deps]
    infos = direct + depset(transitive = [info.dynamic_deps for info in direct]).to_list()
    files = [_shared_form(library) for info in infos for library in info.linker_input.libraries]
    held = [list(info.exports) + list(info.link_once_static_libs) for info in infos]
    return files, {label: True for labels in held for label in labels}

def _with_libraries(linker_input, owner, libraries):
    """Gives linker inputs that are equal to `linker_input` but for their owner and libraries."""
    create = bazel.cc_common.create_linker_input
    parts = dict(
        owner = owner,
        libraries = depset(libraries),
        additional_inputs = depset(linker_input.additional_inputs),
    )
    flags = list(linker_input.user_link_flags)
    if BAZEL_MAJOR >= 7:
        return [create(user_link_flags = flags, linkstamps = depset(linker_input.linkstamps), **parts)]

    # Old versions take the flags only as a depset, which would drop a repeated `-Xlinker`.
    return [create(**parts)] + [create(owner = owner, user_link_flags = depset([flag])) for flag in flags]

def sort_libraries(ctx, toolchain, features, linker_inputs, owner):
    """Sorts the libraries. The step takes over those that are always linked, since it may edit them.

    Args:
      ctx: The context of `cester_link`.
      toolchain: The C toolchain.
      features: The feature configuration.
      linker_inputs: Those of the suite and its dependencies, in link order.
      owner: The owner to give the remaining linker inputs, or None to keep their own.

    Returns:
      The step's files in link order, each with the name of its option, and the remaining linker inputs.
    """
    pic = uses_pic(ctx, toolchain, features)
    shared, in_shared = _shared_libraries(ctx.attr.dynamic_deps)
    found = {}
    remaining = []
    for linker_input in linker_inputs:
        if str(linker_input.owner) in in_shared or not (linker_input.libraries or owner):
            remaining.append(linker_input)
            continue
        libraries = []
        for library in linker_input.libraries:
            archive, objects = _static_form(library, pic)
            if not archive:
                found[_shared_form(library)] = "shared"
                libraries.append(library)
            elif library.alwayslink and objects:
                found.update({file: "object" for file in objects})
            elif library.alwayslink:
                found[archive] = "whole"
            else:
                # Without its dynamic form, so that not even --dynamic_mode=fully hides its calls.
                found[archive] = "archive"
                libraries.append(static_library(ctx, toolchain, features, archive))
        remaining.extend(_with_libraries(linker_input, owner or linker_input.owner, libraries))
    found.update({file: "shared" for file in shared})
    return found, remaining

CompilesInfo = provider(
    doc = "The compiles of a target and of its dependencies.",
    fields = {
        "commands": "A depset of pairs: a target's label, and the `-O` and `-f` flags of one of its compiles.",
        "dwo": "The target's own files of split debug information.",
    },
)

_DEPENDENCIES = ["deps", "dynamic_deps", "implementation_deps"]

def _flags_in(words):
    return tuple([word for word in words if word.startswith(("-O", "-f")) and "random-seed" not in word])

def _flags_of(action, ctx):
    if BAZEL_MAJOR >= 7:
        return _flags_in(action.argv)

    # Old versions hide the command, so `add_compiles` puts the toolchain's flags before these.
    copts = " ".join(getattr(ctx.rule.attr, "copts", []))

    # A Make variable may hold any flag.
    return _flags_in(copts.split(" ")) + (("-O2",) if "$" in copts else ())

def _compiles(target, ctx):
    actions = [action for action in target.actions if action.mnemonic == "CppCompile"]
    below = [
        each[CompilesInfo].commands
        for name in _DEPENDENCIES
        for each in getattr(ctx.rule.attr, name, [])
        if CompilesInfo in each
    ]
    flags = [_flags_of(action, ctx) for action in actions]
    if ctx.rule.kind == "cc_shared_library":
        flags = [each for _, each in depset(transitive = below).to_list()]
    return [CompilesInfo(
        commands = depset([(target.label, each) for each in flags], transitive = below),
        dwo = [file for action in actions for file in action.outputs.to_list() if file.extension == "dwo"],
    )]

compiles = aspect(implementation = _compiles, attr_aspects = _DEPENDENCIES)

def _toolchain_flags(ctx, toolchain, features):
    variables = bazel.cc_common.create_compile_variables(
        cc_toolchain = toolchain,
        feature_configuration = features,
        user_compile_flags = ctx.fragments.cpp.copts + ctx.fragments.cpp.conlyopts,
        use_pic = uses_pic(ctx, toolchain, features),
    )
    return _flags_in(bazel.cc_common.get_memory_inefficient_command_line(
        action_name = "c-compile",
        feature_configuration = features,
        variables = variables,
    ))

def add_compiles(ctx, toolchain, features, arguments, files):
    """Adds the flags with which each file was compiled. A prebuilt file gets none.

    Args:
      ctx: The context of `cester_link`.
      toolchain: The C toolchain.
      features: The feature configuration.
      arguments: The step's `Args`.
      files: The objects and libraries of the link.
    """
    first = () if BAZEL_MAJOR >= 7 else _toolchain_flags(ctx, toolchain, features)
    commands = [each[CompilesInfo].commands for each in ctx.attr.libraries + ctx.attr.dynamic_deps]
    by_label = {}
    for label, flags in depset(transitive = commands).to_list():
        by_label.setdefault(label, []).append("\t".join(first + flags).replace("%", "%%"))
    for file in files:
        for flags in by_label.get(file.owner, []):
            arguments.add(file, format = "--compiled=%s\t" + flags)
