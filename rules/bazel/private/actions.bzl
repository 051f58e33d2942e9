"""What the rules that run one of our programs share: Node, the C toolchain and the shell's quoting."""

load("@cester//:version.bzl", "BAZEL_MAJOR", "NODE_TOOLCHAIN", "bazel")

CC_TOOLCHAIN = "@bazel_tools//tools/cpp:toolchain_type"

STEP_TOOLCHAINS = [CC_TOOLCHAIN] + (
    [config_common.toolchain_type(NODE_TOOLCHAIN, mandatory = False)] if NODE_TOOLCHAIN else []
)

# These need build variables that only the C rules can supply. The real compile still has them.
_MODULE_FEATURES = ["header_modules", "layering_check", "module_maps", "use_header_modules", "use_module_maps"]

def step_attrs(program):
    return dict(
        bazel.toolchain_attrs,
        _node = attr.label(default = "@cester//:node", allow_single_file = True),
        _program = attr.label(default = "@cester//:" + program, allow_single_file = True),
        # One action runs both Node and the compiler, so both must be chosen for one platform.
        _use_auto_exec_groups = attr.bool(default = False),
    )

def configure_toolchain(ctx):
    toolchain = bazel.find_cc_toolchain(ctx)
    return toolchain, bazel.cc_common.configure_features(
        ctx = ctx,
        cc_toolchain = toolchain,
        requested_features = ctx.features + ["static_linking_mode"],
        unsupported_features = ctx.disabled_features + _MODULE_FEATURES,
    )

def uses_pic(ctx, toolchain, features):
    """Says whether a `cc_test` in this configuration is made of position-independent objects."""
    preferred = ctx.var["COMPILATION_MODE"] != "opt" or bazel.cc_common.is_enabled(
        feature_configuration = features,
        feature_name = "prefer_pic_for_opt_binaries",
    )
    return preferred and toolchain.needs_pic_for_dynamic_libraries(feature_configuration = features)

def expand_options(ctx, attribute, options, targets):
    """Expands `$(location)` and Make variables, as the C rules do in `copts` and `linkopts`."""
    distinct = {target: None for target in targets}.keys()
    located = [ctx.expand_location(text, distinct) for text in options]
    return [ctx.expand_make_variables(attribute, text, {}) for text in located]

def step_arguments(ctx):
    """Gives an `Args` that reaches the step through a file, since it may hold every header's path."""
    return ctx.actions.args().set_param_file_format("multiline").use_param_file("%s", use_always = True)

def add_command(arguments, option, features, action_name, variables):
    """Adds the toolchain's command for an action, word by word, and the environment that it needs.

    Args:
      arguments: The step's `Args`.
      option: The option that carries each word.
      features: The feature configuration.
      action_name: The toolchain's name for the action.
      variables: The action's build variables.
    """
    action = dict(feature_configuration = features, action_name = action_name)
    words = bazel.cc_common.get_memory_inefficient_command_line(variables = variables, **action)
    tool = bazel.cc_common.get_tool_for_action(**action)
    arguments.add_all([tool] + words, format_each = option + "=%s")
    environment = bazel.cc_common.get_environment_variables(variables = variables, **action)
    arguments.add_all(["--env=%s=%s" % pair for pair in environment.items()])

def _node(ctx):
    """Gives the Node of rules_nodejs if one is registered, and otherwise the one that the scan uses."""
    toolchain = ctx.toolchains[NODE_TOOLCHAIN] if NODE_TOOLCHAIN else None
    if not toolchain:
        return ctx.file._node
    return toolchain.nodeinfo.node or toolchain.nodeinfo.node_path

def run_step(ctx, arguments, inputs, **action):
    ctx.actions.run(
        executable = _node(ctx),
        arguments = [ctx.file._program.path] + arguments,
        inputs = depset([ctx.file._program], transitive = inputs),
        use_default_shell_env = True,
        **action
    )

def plain_path(path):
    """Gives a path for a generated file with no odd character, which old Bazel misreads in a dependency file."""
    plain = "".join([each if each.isalnum() or each in "_./+-" else "_" for each in path.elems()])
    return path if plain == path else "%d/%s" % (hash(path), plain)

def shell_word(text):
    return "'%s'" % text.replace("'", "'\\''")

def make_variable(options):
    """Joins options, already quoted for the shell, into the value of a Make variable for `copts`."""
    value = " ".join(options)

    # Old versions expand the value again.
    return value.replace("$", "$$") if BAZEL_MAJOR < 6 else value
