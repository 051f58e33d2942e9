"""Declares @cester from a WORKSPACE file. Bzlmod uses extensions.bzl."""

load("//rules/bazel/private:scan.bzl", "declare_repositories")

def cester_repositories(patterns = [], exclude = [], includes = [], node = None):
    """Declares @cester, which holds `cester_test` and the runtime.

    Args:
      patterns: Globs, from the workspace root, of the files to scan for cases. The default is
        every C and C++ source.
      exclude: Globs of files and folders to leave out of the scan.
      includes: Folders, besides the workspace root, in which the scanner looks for quoted includes.
      node: The label of a Node executable. The default is the `node` on PATH.
    """
    declare_repositories(patterns = patterns, exclude = exclude, includes = includes, node = node)
