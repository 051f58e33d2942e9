"""What the rules that run a codegen step share: Node, the C toolchain and the shell's quoting."""

load("@cester//:version.bzl", "cc")

TOOLCHAINS = ["@bazel_tools//tools/cpp:toolchain_type"]

def step_attrs(program):
    return dict(
        cc.toolchain_attrs,
        _node = attr.label(default = "@cester//:node", allow_single_file = True),
        _program = attr.label(default = "@cester//:dist/%s.cjs" % program, allow_single_file = True),
    )

def configure_toolchain(ctx):
    toolchain = cc.find_toolchain(ctx)
    return toolchain, cc.common.configure_features(
        ctx = ctx,
        cc_toolchain = toolchain,
        requested_features = ctx.features + ["static_linking_mode"],
        unsupported_features = ctx.disabled_features,
    )

def uses_pic(ctx, toolchain, features):
    """Says whether a `cc_test` in this configuration is made of position-independent objects."""
    preferred = ctx.var["COMPILATION_MODE"] != "opt" or cc.common.is_enabled(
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
    words = cc.common.get_memory_inefficient_command_line(variables = variables, **action)
    arguments.add_all([cc.common.get_tool_for_action(**action)] + words, format_each = option + "=%s")
    environment = cc.common.get_environment_variables(variables = variables, **action)
    arguments.add_all(["--env=%s=%s" % pair for pair in environment.items()])

def run_step(ctx, arguments, inputs, **action):
    ctx.actions.run(
        executable = ctx.file._node,
        arguments = [ctx.file._program.path, arguments],
        inputs = depset([ctx.file._program], transitive = inputs),
        use_default_shell_env = True,
        **action
    )

def shell_word(text):
    return "'%s'" % text.replace("'", "'\\''")
