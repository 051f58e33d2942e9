"""The target of one case: a test that runs the binary of its file, with arguments that pick the case.

It takes the environment and the requirements from its suite's `cc_test`.
"""

_TEST_RUNNER = "@bazel_tools//tools/cpp:test_runner_toolchain_type"

def _case(ctx):
    suite = ctx.attr.suite

    # A test runner toolchain, such as an emulator, applies only to a `cc_test`.
    chosen = "suite" if ctx.exec_groups["test"].toolchains[_TEST_RUNNER] else "binary"
    program, target = getattr(ctx.executable, chosen), getattr(ctx.attr, chosen)
    executable = ctx.actions.declare_file(ctx.label.name)
    ctx.actions.symlink(output = executable, target_file = program, is_executable = True)
    runfiles = ctx.runfiles(ctx.files.data + [program])
    return [suite[each] for each in [RunEnvironmentInfo, testing.ExecutionInfo] if each in suite] + [
        DefaultInfo(executable = executable, runfiles = runfiles.merge(target[DefaultInfo].default_runfiles)),
        coverage_common.instrumented_files_info(ctx, dependency_attributes = [chosen]),
    ]

cester_case_test = rule(
    doc = "Internal. Runs `binary` with `args`.",
    implementation = _case,
    attrs = {
        "binary": attr.label(cfg = "target", executable = True, doc = "A binary that has the case."),
        "data": attr.label_list(allow_files = True, doc = "What `$(location)` may name in `args`."),
        "suite": attr.label(cfg = "target", executable = True, doc = "The suite's `cc_test`."),
        "_collect_cc_coverage": attr.label(
            default = "@bazel_tools//tools/test:collect_cc_coverage",
            executable = True,
            cfg = "exec",
        ),
        "_lcov_merger": attr.label(
            default = configuration_field(fragment = "coverage", name = "output_generator"),
            executable = True,
            cfg = "exec",
        ),
    },
    # With the groups of `cc_test`, it runs on the same platform and takes the same `exec_properties`.
    exec_groups = {
        "cpp_link": exec_group(),
        "test": exec_group(toolchains = [config_common.toolchain_type(_TEST_RUNNER, mandatory = False)]),
    },
    test = True,
)

def case_test(**attributes):
    """Declares the target of a case, which has its environment from the suite."""
    cester_case_test(**{key: value for key, value in attributes.items() if key not in ["env", "env_inherit"]})
