"""The repositories that bring case names to loading time, since a macro cannot read sources.

@cester_scan runs the scanner whenever its answer may have changed. @cester is a copy of that answer,
which Bazel makes again only if the bytes differ, so an edit inside a case reloads no package.

Before 7.1 a repository rule cannot watch a folder. There @cester_scan depends, through
@cester_clock, on a file that every Bazel command rewrites, and reads only the sources that changed.
"""

SCAN_SETTINGS = {
    "exclude": attr.string_list(doc = "Globs of files and folders to leave out of the scan."),
    "includes": attr.string_list(doc = "More folders in which to look for quoted includes."),
    "node": attr.label(doc = "A Node executable. The default is the `node` on PATH."),
    "patterns": attr.string_list(doc = "Globs, from the workspace root, of the files to scan."),
}

_COPIED = ["BUILD.bazel", "defs.bzl", "version.bzl"]

def _install_root(ctx):
    return ctx.path(Label("//rules/bazel:repositories.bzl")).dirname.dirname.dirname

def _output_base(ctx):
    return ctx.path(".").dirname.dirname

def _workspace_root(ctx):
    if hasattr(ctx, "workspace_root"):
        return ctx.workspace_root

    # A label would need the workspace's root to be a package.
    return ctx.read(_output_base(ctx).get_child("DO_NOT_BUILD_HERE")).rstrip("\n")

def _bazel_major(ctx):
    # Debian's builds and development builds do not know their version, but their features tell.
    major = native.bazel_version.partition(".")[0]
    if major.isdigit():
        return int(major)
    return 9 if hasattr(ctx, "original_name") else 7 if hasattr(ctx, "watch") else 4

def _find_node(ctx):
    node = ctx.path(ctx.attr.node) if ctx.attr.node else ctx.which("node")
    if not node:
        fail("cester needs Node 20 or later, and `node` is not on PATH: install it, or give its " +
             "label as `node` to `cester_repositories` or `cester.configure`")
    return node

def _clock(ctx):
    ctx.file("BUILD.bazel")
    ctx.symlink(_output_base(ctx).get_child("lock"), "tick")

_cester_clock = repository_rule(implementation = _clock, local = True)

def _scan(ctx):
    can_watch = hasattr(ctx, "watch")
    scanner = _install_root(ctx).get_child("dist").get_child("bazel-scan.cjs")
    node = _find_node(ctx)
    request = {key: getattr(ctx.attr, key) for key in ["exclude", "includes", "patterns"]}
    request.update(
        bazelMajor = _bazel_major(ctx),
        root = str(_workspace_root(ctx)),
        rules = str(Label("//rules/bazel/private:suite.bzl")).rpartition(":")[0],
    )
    if ctx.attr.node:
        request["node"] = str(node)
    if not can_watch:
        request["cache"] = str(ctx.path(Label("@cester_clock//:tick")).dirname.get_child("cache"))
    ctx.file("BUILD.bazel")
    ctx.file("request.json", json.encode(request), legacy_utf8 = False)
    result = ctx.execute([node, scanner, "request.json"])
    if result.return_code != 0:
        fail("cester could not scan the workspace with %s:\n%s" % (node, result.stderr))
    if can_watch:
        watched = json.decode(ctx.read("watched.json"))
        for path in watched["files"] + [scanner]:
            ctx.watch(path)
        for path in watched["folders"]:
            ctx.path(path).readdir(watch = "yes")

_cester_scan = repository_rule(
    implementation = _scan,
    attrs = SCAN_SETTINGS,
    environ = ["PATH"],
    local = True,
)

def _publish(ctx):
    links = json.decode(ctx.read(ctx.attr.links))
    for name, label in zip(_COPIED, ctx.attr.copied):
        ctx.template(name, label, executable = False)
    for name, target in links.items():
        ctx.symlink(target, name)

_cester = repository_rule(
    implementation = _publish,
    attrs = {"copied": attr.label_list(), "links": attr.label()},
)

def declare_repositories(**settings):
    _cester_clock(name = "cester_clock")
    _cester_scan(name = "cester_scan", **settings)
    _cester(
        name = "cester",
        copied = ["@cester_scan//:%s.in" % name for name in _COPIED],
        links = "@cester_scan//:links.json",
    )
