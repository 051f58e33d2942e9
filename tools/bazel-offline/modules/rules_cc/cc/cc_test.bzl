"""Stands in for `cc_test` and `cc_binary`."""

load(":compile.bzl", "ATTRS", "compile", "runfiles")

def _link(ctx):
    files, info = compile(ctx)
    words = [file.path for file in files]
    for linker_input in info.linking_context.linker_inputs.to_list():
        for library in linker_input.libraries:
            files.append(library.static_library)
            words += ["-Wl,--whole-archive"] if library.alwayslink else []
            words += [library.static_library.path, "-Wl,--no-whole-archive"]
        words += list(linker_input.user_link_flags)
    program = ctx.actions.declare_file(ctx.label.name)
    ctx.actions.run(
        executable = "/usr/bin/g++",
        arguments = words + ctx.attr.linkopts + ["-o", program.path],
        inputs = files,
        outputs = [program],
        use_default_shell_env = True,
    )
    return [DefaultInfo(executable = program, runfiles = runfiles(ctx))]

def _cc_test(ctx):
    environment = {name: ctx.expand_location(value, ctx.attr.data) for name, value in ctx.attr.env.items()}
    return _link(ctx) + [RunEnvironmentInfo(environment, ctx.attr.env_inherit)]

_TEST_RUNNER = config_common.toolchain_type("@bazel_tools//tools/cpp:test_runner_toolchain_type", mandatory = False)

cc_test = rule(
    implementation = _cc_test,
    attrs = ATTRS | {"env": attr.string_dict(), "env_inherit": attr.string_list()},
    exec_groups = {"cpp_link": exec_group(), "test": exec_group(toolchains = [_TEST_RUNNER])},
    test = True,
)

cc_binary = rule(
    implementation = _link,
    attrs = ATTRS | {"stamp": attr.int()},
    exec_groups = {"cpp_link": exec_group()},
    executable = True,
)
