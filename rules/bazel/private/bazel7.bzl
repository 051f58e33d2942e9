"""What differs between versions of Bazel, for 7 and 8, which have the C rules built in."""

load("@bazel_tools//tools/cpp:toolchain_utils.bzl", "find_cpp_toolchain")
load(":private/case_test.bzl", "case_test")

# buildifier: disable=native-cc-binary
# buildifier: disable=native-cc-common
# buildifier: disable=native-cc-info
# buildifier: disable=native-cc-library
# buildifier: disable=native-cc-shared-library-hint-info
# buildifier: disable=native-cc-shared-library-info
# buildifier: disable=native-cc-test
bazel = struct(
    CcInfo = CcInfo,
    CcSharedLibraryHintInfo = CcSharedLibraryHintInfo,
    CcSharedLibraryInfo = CcSharedLibraryInfo,
    case_test = case_test,
    cc_binary = native.cc_binary,
    cc_common = cc_common,
    cc_library = native.cc_library,
    cc_test = native.cc_test,
    find_cc_toolchain = find_cpp_toolchain,
    toolchain_attrs = {"_cc_toolchain": attr.label(default = "@bazel_tools//tools/cpp:current_cc_toolchain")},
)
