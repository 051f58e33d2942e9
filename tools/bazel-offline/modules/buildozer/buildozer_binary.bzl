"""Bazel's own module names this extension, which only `bazel mod tidy` evaluates."""

buildozer_binary = module_extension(implementation = lambda _: None)
