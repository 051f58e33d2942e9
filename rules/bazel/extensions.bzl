"""Declares @cester from MODULE.bazel. A WORKSPACE file uses repositories.bzl."""

load("//rules/bazel/private:scan.bzl", "SCAN_SETTINGS", "declare_repositories")

def _cester(module_ctx):
    # Only the root module's files are scanned, so only it has a say.
    tags = [tag for module in module_ctx.modules if module.is_root for tag in module.tags.configure]
    if len(tags) > 1:
        fail("`cester.configure` is called %d times in MODULE.bazel: merge the calls" % len(tags))
    declare_repositories(**{key: getattr(tag, key) for tag in tags for key in SCAN_SETTINGS})
    return module_ctx.extension_metadata(reproducible = True)

cester = module_extension(
    doc = "Declares @cester, which holds `cester_test` and the runtime.",
    implementation = _cester,
    tag_classes = {"configure": tag_class(attrs = SCAN_SETTINGS)},
)
