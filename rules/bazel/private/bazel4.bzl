"""What differs between versions of Bazel, for those before 7. @cester loads the file that fits."""

load("@bazel_tools//tools/cpp:toolchain_utils.bzl", "find_cpp_toolchain")
load(":private/attributes.bzl", "exec_properties_of")

def _case_test(binary, data, **attributes):
    attributes.pop("suite")
    attributes.update(exec_properties_of(attributes, ["", "test"]))
    native.sh_test(srcs = [binary], data = data + [binary], **attributes)  # buildifier: disable=native-sh-test

# buildifier: disable=native-cc-binary
# buildifier: disable=native-cc-common
# buildifier: disable=native-cc-info
# buildifier: disable=native-cc-library
# buildifier: disable=native-cc-test
BUILT_IN = dict(
    CcInfo = CcInfo,
    cc_binary = native.cc_binary,
    cc_common = cc_common,
    cc_library = native.cc_library,
    cc_test = native.cc_test,
    find_cc_toolchain = find_cpp_toolchain,
    toolchain_attrs = {"_cc_toolchain": attr.label(default = "@bazel_tools//tools/cpp:current_cc_toolchain")},
)

bazel = struct(case_test = _case_test, **BUILT_IN)
