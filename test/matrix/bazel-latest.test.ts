// A project that ran `cester init`, under Bazel 8 and 9, with what only those versions have.
// On 9 the C rules are the stand-ins of tools/bazel-offline.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { LOAD, testFile } from "../support/bazel.ts";
import { cester, checkout, scratch, write } from "../support/shell.ts";
import { toolchainFiles } from "./bazel-toolchains.ts";
import { newerBazel } from "./newer-root.ts";

const RULES = `${LOAD}load("@rules_cc//cc:cc_test.bzl", "cc_test")\n`;

describe.each([await newerBazel(8), await newerBazel(9)])("Bazel $major", ({ major, bazelIn }) => {
  const folder = scratch();
  const bazel = bazelIn(folder);
  beforeAll(async () =>
    expect((await cester(["init", "--bazel"], { cwd: folder })).status).toBe(0),
  );
  afterAll(() => bazel.close());

  /** Runs a package's tests, which must be those that `statuses` names within it. */
  async function expectTargets(name, statuses) {
    const { targets, output } = await bazel.test(`//${name}:all`, "--test_output=errors");
    const rows = Object.entries(statuses).map(([id, status]) => [`//${name}:${id}`, status]);
    expect(targets, output).toEqual(Object.fromEntries(rows));
  }

  test("the new project and the example pass, and a new case gets a target", async () => {
    for (const part of ["BUILD.bazel", "src", "test"]) {
      cpSync(join(checkout, "examples/shop", part), join(folder, "shop", part), {
        recursive: true,
      });
    }
    const { status, output, targets } = await bazel.test("//...");
    expect(output).toContain(`Bazel server (${major}.`);
    expect(status, output).toBe(0);
    expect(targets).toMatchObject({
      "//:greeting.greeting_test.greets_by_name": "PASSED",
      "//shop:shop.cart_test.starts_empty": "PASSED",
    });

    write(folder, { "test/new_test.c": testFile({ wrong: 0 }) });
    const label = "//:greeting.new_test.wrong";
    expect((await bazel.test("//:all")).targets).toHaveProperty([label], "FAILED");
    expect(await bazel.verdicts(label)).toEqual({ "new_test.wrong": "fail" });
  });

  test("a symbolic macro of another package may pass on every attribute of cc_test", async () => {
    // Before 9, the `cc_test` of rules_cc is a function, which has no attributes to inherit.
    const rule = major < 9 ? "native.cc_test" : "cc_test";
    write(folder, {
      "macros/BUILD": "",
      "macros/unit.bzl": `${RULES}unit = macro(implementation = lambda name, **given: cester_test(name = name, **given), inherit_attrs = ${rule})`,
      "symbolic/BUILD": `load("//macros:unit.bzl", "unit")
unit(name = "s", srcs = ["s_test.c", "u_test.c", "one.h"], defines = ["TWO=2"], env = {"OWN": "1"}, exec_properties = {"pool": "big"})
unit(name = "whole", srcs = ["s_test.c", "one.h"], defines = ["TWO=2"], shard_count = 2)`,
      "symbolic/u_test.c": testFile({ beside: 1 }),
      "symbolic/one.h": "#define ONE 1\n",
      "symbolic/s_test.c": testFile(
        { right: 'ONE + ONE == TWO && getenv("OWN")', wrong: "ONE == TWO" },
        '#include "one.h"',
      ),
    });
    await expectTargets("symbolic", {
      "s.s_test.right": "PASSED",
      "s.s_test.wrong": "FAILED",
      "s.u_test.beside": "PASSED",
      "s.unlisted": "PASSED",
      whole: "FAILED",
    });
    // The macro has made a `select()` of this attribute.
    const { stdout } = await bazel.must("aquery", 'mnemonic("Cester.*", deps(//symbolic:s))');
    expect(stdout).toMatch(/Mnemonic: CesterExpand\n(.+\n)+ +ExecutionInfo: .*pool: big/);
  });

  test("each case runs on the platform that the `test` group of a cc_test gets", async () => {
    // Only 9 has the attribute. On 8, the test runner toolchain asks for the board.
    const constraint = major < 9 ? "" : 'exec_group_compatible_with = {"test": [":has_board"]}';
    const runner = major < 9 ? ["--extra_toolchains=//groups:runner"] : [];
    write(folder, {
      ...toolchainFiles,
      "groups/BUILD": `${RULES}constraint_setting(name = "board")
constraint_value(name = "has_board", constraint_setting = "board")
platform(name = "builder", parents = ["@bazel_tools//tools:host_platform"])
platform(name = "bench", parents = [":builder"], constraint_values = [":has_board"])
toolchain(name = "runner", toolchain = "//toolchains:wrapper", exec_compatible_with = [":has_board"],
    toolchain_type = "@bazel_tools//tools/cpp:test_runner_toolchain_type")
cc_test(name = "plain", srcs = ["main.c"], ${constraint})
cester_test(name = "s", srcs = ["s_test.c"], ${constraint})`,
      "groups/main.c": "int main(void) { return 0; }\n",
      "groups/s_test.c": testFile({ runs: 1 }),
    });
    const flags = ["--extra_execution_platforms=//groups:builder,//groups:bench", ...runner];
    const { stdout } = await bazel.must("aquery", "//groups:all", ...flags);
    const action =
      /Mnemonic: (TestRunner|Cester\w+)\n +Target: \S+:(\S+)\n.*\n +Execution platform: \S+:(\w+)/g;
    const platforms = [...stdout.matchAll(action)].map(([, , target, name]) => [target, name]);
    expect(Object.fromEntries(platforms)).toEqual({
      plain: "bench",
      s: "bench",
      "s.s_test.runs": "bench",
      "s.unlisted": "bench",
      "s.cester_expanded": "builder",
      "s.cester_link": "builder",
    });
  });

  // The `cc_test` of 8 has no such attribute.
  if (major >= 9) {
    test("local_includes reaches the compiler and the compile tests", async () => {
      write(folder, {
        "local/BUILD": `${LOAD}cester_test(name = "s", srcs = ["s_test.c", "inc/one.h"], local_includes = ["inc"])`,
        "local/inc/one.h": "#define ONE 1\n",
        "local/s_test.c": `${testFile({}, "#include <one.h>")}CESTER_COMPILE_TEST(finds, (void)ONE;)\n`,
      });
      await expectTargets("local", { "s.s_test.finds": "PASSED", "s.unlisted": "PASSED" });
    });
  }

  test("the scan follows an edit to ignore_directories", async () => {
    const scanned = async () => {
      const { stdout } = await bazel.must("query", "--output=location", "@cester//:cester");
      return readFileSync(stdout.replace(/BUILD\.bazel:.*/s, "scanned.bzl"), "utf8");
    };
    write(folder, { "deep/cache/old_test.c": testFile({ stale: 1 }) });
    expect(await scanned()).toContain("deep/cache/old_test.c");
    write(folder, { "REPO.bazel": 'ignore_directories(["**/cache"])\n' });
    expect(await scanned()).not.toContain("deep/cache/old_test.c");
  });
});
