"""Finds a suite's files in the scanner's table, and names a target for each of their cases."""

load("@cester//:scanned.bzl", "FILES", "IN_TEST_SUITES")
load("@cester//:version.bzl", "BAZEL_MAJOR")

def _in_main_repository():
    return native.repo_name() == "" if hasattr(native, "repo_name") else native.repository_name() == "@"

def in_test_suite(name):
    """Says whether the scanner found a `test_suite` that names this target of the current package."""
    return _in_main_repository() and "//%s:%s" % (native.package_name(), name) in IN_TEST_SUITES

def _in_symbolic_macro(srcs):
    # Nothing says so directly, but a symbolic macro turns each string in `srcs` into a `Label`.
    return BAZEL_MAJOR >= 8 and "Label(" in repr(srcs)

def _labels(srcs):
    """Says, for each label in `srcs`, whether it stands only inside a `select()`."""
    if type(srcs) != "select":
        return {str(label): False for label in srcs}

    # A macro cannot open a `select()`, but can print it. What this misreads runs in `.unlisted`.
    labels = {}
    depth = 0
    for index, part in enumerate(str(srcs).replace("\\\"", "\n").split("\"")):
        if index % 2 == 1:
            label = part.replace("\n", "\"")
            labels[label] = depth > 0 and labels.get(label, True)
        else:
            depth += part.count("{") - part.count("}")
    return labels

def _path(label):
    if not label.startswith("//") and not label.startswith("@"):
        label = "//%s:%s" % (native.package_name(), label.lstrip(":"))
    repository, _, rest = label.partition("//")
    return rest.replace(":", "/").lstrip("/") if repository in ["", "@", "@@"] else None

def _tails(path, leaf):
    folders = path.split("/")[:-1]
    return ["/".join(folders[start:] + [leaf]) for start in range(len(folders), -1, -1)]

def file_ids(paths):
    """Gives what `fileIds` in codegen/support/ids.ts gives; a test holds the two together.

    Args:
      paths: Distinct paths from the workspace root.

    Returns:
      For each path its stem, with the shortest folder prefix that no other path has.
    """
    leaves = [path.rpartition("/")[2] for path in paths]
    plain = [_tails(path, leaf.rpartition(".")[0]) for path, leaf in zip(paths, leaves)]
    typed = [_tails(path, leaf.replace(".", "_")) for path, leaf in zip(paths, leaves)]
    claims = {}
    for ids in zip(plain, typed):
        for id in ids[0] + ids[1]:
            claims[id] = claims.get(id, 0) + 1

    chosen = []
    for short, long in zip(plain, typed):
        unique = [id for id in short if claims[id] == 1]
        if not unique and len([other for other in plain if other[-1] == short[-1]]) == 1:
            unique = short[-1:]
        chosen.append((unique + [id for id in long if claims[id] == 1] + long[-1:])[0])
    return chosen

# buildifier: disable=unnamed-macro
def scanned_suite(srcs):
    """Looks a suite's sources up in the scanner's table, which codegen/bazel/table.ts writes.

    Args:
      srcs: The suite's `srcs`, which may hold a `select()`.

    Returns:
      A struct: `cases`, each with `id`, `path`, `selector` and `conditional`; `included`, the labels
      of this package's files that the sources include; and `test_files`, the id of each source that
      holds cases, by its path.
    """
    files = {}
    if _in_main_repository():
        for label, selected in _labels(srcs).items():
            path = _path(label)
            if path in FILES:
                files[path] = selected and files.get(path, True)

    for path in files:
        problem = FILES[path]["problem"]
        if problem:
            # buildifier: disable=print
            print("cester could not scan %s, so its cases have no targets:\n%s" % (path, problem))

    paths = [path for path in files if FILES[path]["cases"]]
    test_files = dict(zip(paths, file_ids([FILES[path]["path"] for path in paths])))
    cases = {}
    for path, file_id in test_files.items():
        conditional = {name: True for name in FILES[path]["conditional"]}
        for name in FILES[path]["cases"]:
            # Should two ids ever meet, the later case has no target and runs in `.unlisted`.
            id = "%s.%s" % (file_id, FILES[path]["renamed"].get(name, name))
            cases.setdefault(id, struct(
                id = id,
                path = path,
                selector = "%s:%s" % (path, name),
                conditional = files[path] or name in conditional,
            ))

    # A symbolic macro may use only the source files that its caller names.
    including = [] if _in_symbolic_macro(srcs) else files
    included = {label: None for path in including for label in FILES[path]["includes"]}
    here = "//%s:" % native.package_name()
    return struct(
        cases = cases.values(),
        included = [label for label in included if label.startswith(here)],
        test_files = test_files,
    )
