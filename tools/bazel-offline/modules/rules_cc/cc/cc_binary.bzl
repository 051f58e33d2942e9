"""Stands in for `cc_binary`."""

load(":cc_test.bzl", _cc_binary = "cc_binary")

cc_binary = _cc_binary
