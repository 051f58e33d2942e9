"""Stands in for rules_java without a network: each rule is the one built into Bazel."""

def java_binary(**attributes):
    native.java_binary(**attributes)  # buildifier: disable=native-java-binary

def java_import(**attributes):
    native.java_import(**attributes)  # buildifier: disable=native-java-import

def java_library(**attributes):
    native.java_library(**attributes)  # buildifier: disable=native-java-library

def java_runtime(**attributes):
    native.java_runtime(**attributes)  # buildifier: disable=native-java-runtime

def java_test(**attributes):
    native.java_test(**attributes)  # buildifier: disable=native-java-test

def java_toolchain(**attributes):
    native.java_toolchain(**attributes)  # buildifier: disable=native-java-toolchain
