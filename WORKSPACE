workspace(name = "cester_build")

load("//rules/bazel:repositories.bzl", "cester_repositories")

cester_repositories(patterns = [
    "examples/*/test/**",
    "test/conformance/suites/**",
])
