"""What differs between versions of Bazel, for 7 and 8, which have the C rules built in."""

load(":private/bazel4.bzl", "BUILT_IN")
load(":private/case_test.bzl", "case_test")

# buildifier: disable=native-cc-shared-library-hint-info
# buildifier: disable=native-cc-shared-library-info
bazel = struct(
    CcSharedLibraryHintInfo = CcSharedLibraryHintInfo,
    CcSharedLibraryInfo = CcSharedLibraryInfo,
    case_test = case_test,
    **BUILT_IN
)
