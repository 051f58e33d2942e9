"""A test that runs a suite's binary with other arguments. Before Bazel 7, `sh_test` does this job."""

def _view(ctx):
    executable = ctx.actions.declare_file(ctx.label.name)
    ctx.actions.symlink(output = executable, target_file = ctx.files.srcs[0], is_executable = True)
    environment = {
        name: ctx.expand_make_variables("env", ctx.expand_location(value, ctx.attr.data), {})
        for name, value in ctx.attr.env.items()
    }
    inherited = [each[DefaultInfo].default_runfiles for each in ctx.attr.data]
    runfiles = ctx.runfiles(ctx.files.data).merge_all(inherited)
    return [
        DefaultInfo(executable = executable, runfiles = runfiles),
        RunEnvironmentInfo(environment, ctx.attr.env_inherit),
        coverage_common.instrumented_files_info(ctx, dependency_attributes = ["srcs"]),
    ]

cester_case_test = rule(
    doc = "Internal. Takes what `sh_test` takes, which Bazel 9 no longer has built in.",
    implementation = _view,
    attrs = {
        "data": attr.label_list(allow_files = True, doc = "The suite, and its data."),
        "env": attr.string_dict(doc = "As for `cc_test`."),
        "env_inherit": attr.string_list(doc = "As for `cc_test`."),
        "srcs": attr.label_list(allow_files = True, doc = "The suite."),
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
    test = True,
)
