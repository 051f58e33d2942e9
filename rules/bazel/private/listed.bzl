"""Writes down the cases that have targets, so that `.unlisted` can run all the others."""

def _listed(ctx):
    output = ctx.actions.declare_file(ctx.label.name + ".txt")
    ctx.actions.write(output, ctx.actions.args().add_all(ctx.attr.cases).set_param_file_format("multiline"))
    return [DefaultInfo(files = depset([output]), runfiles = ctx.runfiles([output]))]

cester_listed = rule(
    doc = "Internal. A file with one case on each line.",
    implementation = _listed,
    attrs = {"cases": attr.string_list(doc = "Each as `SOURCE:NAME`.")},
)
