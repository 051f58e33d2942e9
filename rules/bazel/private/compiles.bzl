"""Tells the link step how a suite's libraries were compiled, by looking at their actions."""

CompilesInfo = provider(
    doc = "The compiles of a target and of its dependencies.",
    fields = {
        "commands": "A depset of pairs: a target's label, and the `-O` and `-f` flags of one of its compiles.",
        "dwo": "The target's own files of split debug information.",
    },
)

_DEPENDENCIES = ["deps", "dynamic_deps", "implementation_deps"]

def _flags_of(action):
    flags = [word for word in action.argv or [] if word.startswith(("-O", "-f"))]
    return "\t".join([flag for flag in flags if not flag.startswith("-frandom-seed")])

def _compiles(target, ctx):
    actions = [action for action in target.actions if action.mnemonic == "CppCompile"]
    below = [
        each[CompilesInfo].commands
        for name in _DEPENDENCIES
        for each in getattr(ctx.rule.attr, name, [])
        if CompilesInfo in each
    ]
    flags = [_flags_of(action) for action in actions]
    if ctx.rule.kind == "cc_shared_library":
        flags = [each for _, each in depset(transitive = below).to_list()]
    return [CompilesInfo(
        commands = depset([(target.label, each) for each in flags], transitive = below),
        dwo = [file for action in actions for file in action.outputs.to_list() if file.extension == "dwo"],
    )]

compiles = aspect(implementation = _compiles, attr_aspects = _DEPENDENCIES)

def add_compiles(arguments, files, targets):
    """Adds the flags with which each file was compiled. A prebuilt file gets none.

    Args:
      arguments: The step's `Args`.
      files: The objects and libraries of the link.
      targets: Targets to which the aspect was applied.
    """
    by_label = {}
    for label, flags in depset(transitive = [each[CompilesInfo].commands for each in targets]).to_list():
        by_label.setdefault(label, []).append(flags)
    for file in files:
        for flags in by_label.get(file.owner, []):
            arguments.add(file, format = "--compiled=%s\t" + flags.replace("%", "%%"))
