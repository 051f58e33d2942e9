"""Chooses, from the compile flags that codegen/compile/ decides, those for the current toolchain."""

load("@cester//:version.bzl", "bazel")
load(":private/actions.bzl", "CC_TOOLCHAIN", "make_variable", "shell_word")

FlagsInfo = provider(
    doc = "The flags that follow the user's own.",
    fields = {"by_use": "Lists of flags, by the uses that codegen/bazel/flags.ts names."},
)

_NOT_HOSTED_ELF = ["-elf", "apple", "darwin", "macos", "mingw", "-none", "windows"]

def _flags(ctx):
    toolchain = bazel.find_cc_toolchain(ctx)
    system = "%s %s" % (toolchain.target_gnu_system_name, toolchain.cpu)
    target = "other" if any([word in system for word in _NOT_HOSTED_ELF]) else "elf"

    # The flags for other compilers are safe for any. Old Bazel names gcc only in its path.
    names = "%s %s" % (toolchain.compiler, str(toolchain.compiler_executable).rpartition("/")[2])
    compiler = "clang" if "clang" in names else "gcc" if "gcc" in names else "other"
    prefix = "%s %s " % (target, compiler)
    chosen = {key[len(prefix):]: flags for key, flags in ctx.attr.table.items() if key.startswith(prefix)}
    runtime = make_variable([shell_word(flag) for flag in chosen.pop("runtime")])
    return [
        FlagsInfo(by_use = chosen),
        platform_common.TemplateVariableInfo({"CESTER_RUNTIME_COPTS": runtime}),
    ]

cester_flags = rule(
    doc = "Internal. Gives `FlagsInfo`, and the runtime's flags as `$(CESTER_RUNTIME_COPTS)`.",
    implementation = _flags,
    attrs = dict(
        bazel.toolchain_attrs,
        table = attr.string_list_dict(doc = "Lists of flags, by `TARGET COMPILER USE`."),
    ),
    toolchains = [CC_TOOLCHAIN],
)
