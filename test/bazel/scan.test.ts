// The program behind @cester_scan, run as the repository rule runs it, but with no Bazel.
import { readFileSync, rmSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { testFile } from "../support/bazel.ts";
import { checkout, must, scratch, write } from "../support/shell.ts";

function workspace(files) {
  const [root, repository] = [scratch(files), scratch()];
  const cache = join(repository, "cache");
  const request = { root, cache, patterns: [], exclude: [], includes: [] };
  write(repository, { "request.json": JSON.stringify(request) });
  const read = (name) => readFileSync(join(repository, name), "utf8");
  async function scan() {
    const program = join(checkout, "dist/bazel-scan.cjs");
    await must(process.execPath, [program, "request.json"], { cwd: repository });
    const table = read("scanned.bzl.in");
    const rows = [...table.matchAll(/^ {4}"(.*)": \{"cases": (\[.*?\]),/gm)];
    return {
      cases: Object.fromEntries(rows.map(([, path, names]) => [path, JSON.parse(names)])),
      inTestSuites: [...table.matchAll(/^ {4}"(.*)": True,$/gm)].map(([, label]) => label),
      watched: JSON.parse(read("watched.json")).files.map((path) => relative(root, path)),
    };
  }
  return { root, cache, scan };
}

const macro = (name) => `#define CHECK CESTER_TEST(${name}, inst, cester_assert_true(1);)\n`;

test("the cache never gives a stale answer", async () => {
  const { root, cache, scan } = workspace({
    "a/code.c": '#include "check.h"\nCHECK\n',
    "a/b_test.c": testFile({ one: 1 }),
  });
  expect((await scan()).cases).toEqual({ "a/b_test.c": ["one"] });
  const written = statSync(cache).mtimeMs;
  await scan();
  expect(statSync(cache).mtimeMs).toBe(written);

  const steps = [
    ["a header appears", { "check.h": macro("far") }, "far"],
    ["it is edited, and keeps its size", { "check.h": macro("new") }, "new"],
    ["a nearer header hides it", { "a/check.h": macro("near") }, "near"],
  ];
  for (const [step, files, name] of steps) {
    write(root, files);
    expect((await scan()).cases["a/code.c"], step).toEqual([name]);
  }
  rmSync(join(root, "a/check.h"));
  rmSync(join(root, "a/b_test.c"));
  expect((await scan()).cases).toEqual({ "a/code.c": ["new"] });
  write("/", { [cache]: readFileSync(cache, "utf8").slice(0, -9) });
  expect((await scan()).cases).toEqual({ "a/code.c": ["new"] });
});

test("only files that hold cases, or may soon, are watched", async () => {
  const { scan } = workspace({
    BUILD: "",
    "cases.c": testFile({ one: 1 }, '#include "used.h"'),
    "used.h": "\n",
    "code.c": '#include "other.h"\n',
    "other.h": "\n",
    "empty.c": "",
    "new_test.c": "\n",
  });
  expect((await scan()).watched.sort()).toEqual(
    [".bazelignore", "BUILD", "REPO.bazel", "cases.c", "empty.c", "new_test.c", "used.h"].sort(),
  );
});

test("folders that Bazel ignores are not scanned", async () => {
  const paths = ["kept/t.c", "old/t.c", "deep/in/cache/t.c", "out/t.c"];
  const { scan } = workspace({
    ...Object.fromEntries(paths.map((path) => [path, testFile({ one: 1 })])),
    ".bazelignore": "old/\n",
    "REPO.bazel":
      '# ignore_directories(["kept"])\nignore_directories([\n  "**/cache",\n  \'out\',\n])',
  });
  expect(Object.keys((await scan()).cases)).toEqual(["kept/t.c"]);
});

test("the labels that a test_suite names are found, however they are written", async () => {
  const { scan } = workspace({
    BUILD: 'test_suite(name = "all", tests = ["root", "//a/b", "@//c:d"], tags = ["tag"])',
    "p/BUILD.bazel": `"""test_suite(tests = [":in_a_string"])"""
FAST = [":one"]
FAST += ["two"]
ALL = FAST + [
    ":three",  # ":in_a_comment"
]
cester_test(name = "unnamed", srcs = [":source"])
test_suite(
    tests = [name for name in ALL if name != None],
    name = "smoke",
)
test_suite(name = "implicit")`,
  });
  expect((await scan()).inTestSuites).toEqual([
    "//:root",
    "//a/b:b",
    "//c:d",
    "//p:one",
    "//p:three",
    "//p:two",
  ]);
});
