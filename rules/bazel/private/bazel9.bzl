"""What differs between versions of Bazel, for 9 and later, where the C rules come from rules_cc."""

load("@rules_cc//cc:cc_binary.bzl", "cc_binary")
load("@rules_cc//cc:cc_library.bzl", "cc_library")
load("@rules_cc//cc:cc_test.bzl", "cc_test")
load("@rules_cc//cc:find_cc_toolchain.bzl", "find_cc_toolchain")
load("@rules_cc//cc/common:cc_common.bzl", "cc_common")
load("@rules_cc//cc/common:cc_info.bzl", "CcInfo")
load("@rules_cc//cc/common:cc_shared_library_hint_info.bzl", "CcSharedLibraryHintInfo")
load("@rules_cc//cc/common:cc_shared_library_info.bzl", "CcSharedLibraryInfo")
load(":private/case_test.bzl", "case_test")

bazel = struct(
    CcInfo = CcInfo,
    CcSharedLibraryHintInfo = CcSharedLibraryHintInfo,
    CcSharedLibraryInfo = CcSharedLibraryInfo,
    case_test = case_test,
    cc_binary = cc_binary,
    cc_common = cc_common,
    cc_library = cc_library,
    cc_test = cc_test,
    find_cc_toolchain = find_cc_toolchain,
    toolchain_attrs = {},
)
