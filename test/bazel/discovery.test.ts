import { readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { fileIds } from "../../codegen/support/ids.ts";
import { bazelIn, bazelMajor, LOAD, testFile, wiringFiles } from "../support/bazel.ts";
import { inliningFiles } from "../support/inlining.ts";
import { scratch, write } from "../support/shell.ts";

const GLOBBED = `${LOAD}cester_test(name = "s", srcs = glob(["*.c"]))\n`;
const cart = testFile({ empty: "price() == 4" }, "int price(void);");

// The root is no package, which old Bazel makes hard.
const folder = scratch({
  ...wiringFiles('exclude = ["unseen"], includes = ["macros/include"]'),
  "shop/BUILD": GLOBBED,
  "shop/cart_test.c": cart,
  "shop/price.c": "int price(void) { return 4; }\n",
});
const bazel = bazelIn(folder);

async function listed(name) {
  const labels = await bazel.query(`tests(//${name}:all)`);
  return labels.map((label) => label.replace(`//${name}:s`, "")).filter((id) => /^\..*\./.test(id));
}

/** The actions that a build ran, other than Bazel's own bookkeeping. */
async function actionsOf(...words) {
  const { stderr } = await bazel.must("build", "--subcommands", ...words);
  return [...stderr.matchAll(/^SUBCOMMAND: .*?\[action '([^']*)'/gm)].map(([, text]) => text);
}

describe("edits need no other step", () => {
  test("a failing case turns its own test red, and goes when it is removed", async () => {
    const green = { "//shop:s.cart_test.empty": "PASSED", "//shop:s.unlisted": "PASSED" };
    expect((await bazel.test("//...")).targets).toEqual(green);

    const wrong = "CESTER_TEST(wrong, inst,\n  cester_assert_int_eq(price() + 37, 1234);\n)\n";
    write(folder, { "shop/cart_test.c": cart + wrong });
    const red = await bazel.test("//...", "--test_output=errors");
    expect(red.targets).toEqual({ ...green, "//shop:s.cart_test.wrong": "FAILED" });
    expect(red.output).toMatch(/^shop\/cart_test\.c:5: /m);
    expect(red.output).toMatch(/\b41\b/);
    expect(red.output).toContain("1234");

    write(folder, { "shop/cart_test.c": cart });
    expect((await bazel.test("//...")).targets).toEqual(green);
  });

  test("a build with no edit does nothing", async () => {
    expect(await actionsOf("//...")).toEqual([]);
  });

  test("an edit to a file with no tests recompiles it alone, and reloads no package", async () => {
    const { stdout } = await bazel.must("query", "--output=location", "@cester//:cester");
    const table = stdout.replace(/BUILD\.bazel:.*/s, "scanned.bzl");
    // Old Bazel cannot watch, so its scan runs every time and leaves a new request behind.
    const request = join(`${dirname(table)}_scan`, "request.json");
    const kept = bazelMajor < 7 ? [table] : [table, request];
    const times = () => kept.map((path) => statSync(path).mtimeMs);
    const written = times();
    write(folder, { "shop/price.c": "int price(void) { int two = 2; return two * two; }\n" });
    const actions = await actionsOf("//...");
    expect(actions.filter((text) => /^(Expanding|Compiling)/.test(text))).toEqual([
      "Expanding shop/price.c",
      expect.stringMatching(/^Compiling .*shop\/price\.c$/),
    ]);
    expect(times()).toEqual(written);
  });

  test("a new file, a file's first case and a new package get targets", async () => {
    write(folder, { "shop/tax_test.c": "#include <exotic/cester.h>\n" });
    expect(await listed("shop")).toEqual([".cart_test.empty"]);
    write(folder, { "shop/tax_test.c": testFile({ zero: 1 }) });
    expect(await listed("shop")).toEqual([".cart_test.empty", ".tax_test.zero"]);
    write(folder, { "till/deep/BUILD": GLOBBED, "till/deep/drawer.c": testFile({ opens: 1 }) });
    expect(await listed("till/deep")).toEqual([".drawer.opens"]);
    rmSync(join(folder, "shop/tax_test.c"));
    expect(await listed("shop")).toEqual([".cart_test.empty"]);
  });

  test("an edit to an included header renames the cases that its macro makes", async () => {
    const macro = (prefix) =>
      `#define CHECK(n) CESTER_TEST(${prefix}_##n, inst, cester_assert_true(n);)\n`;
    write(folder, {
      "macros/BUILD": `${LOAD}cester_test(name = "s", srcs = ["m_test.c"], includes = ["include"])`,
      "macros/include/check.h": macro("old"),
      "macros/m_test.c": '#include <cester.h>\n#include "check.h"\nCHECK(1)\n',
    });
    expect(await listed("macros")).toEqual([".m_test.old_1"]);
    write(folder, { "macros/include/check.h": macro("new") });
    expect((await bazel.test("//macros:all")).targets).toEqual({
      "//macros:s.m_test.new_1": "PASSED",
      "//macros:s.unlisted": "PASSED",
    });
  });

  test("editing a mock changes the link", async () => {
    const mock = "CESTER_MOCK_SIMPLE_FUNCTION(price(void), int, 9)";
    write(folder, { "shop/cart_test.c": testFile({ empty: "price() == 9" }, mock) });
    await bazel.must("test", "//shop:s.cart_test.empty");
    const misspelt = mock.replace("price", "prize");
    write(folder, { "shop/cart_test.c": `${cart}${misspelt}\n` });
    const { stderr } = await bazel.must("test", "//shop:s.cart_test.empty");
    expect(stderr).toMatch(/^shop\/cart_test\.c:4:\d+: warning: .*`prize`/m);
  });
});

test("cases that the scan cannot see run in .unlisted, once each", async () => {
  write(folder, {
    "blind/BUILD": `${LOAD}
genrule(name = "make", srcs = ["made.in"], outs = ["made_test.c"], cmd = "cp $< $@")
cc_library(name = "lib", srcs = ["library_test.c"], deps = ["@cester"])
cester_test(name = "s", srcs = ["seen_test.c", "made_test.c", "//unseen:far_test.c"], deps = [":lib"], defines = ["MORE=3"])`,
    "blind/made.in": testFile({ generated: 0 }),
    "blind/library_test.c": testFile({ archived: 1 }),
    "blind/seen_test.c": `${testFile({ seen: 1 })}CESTER_RANGE_TEST(upto, inst, n, 2, MORE, cester_assert_true(n);)\n`,
    "unseen/BUILD": 'exports_files(["far_test.c"])',
    "unseen/far_test.c": testFile({ excluded: 1 }),
  });
  const result = await bazel.test("//blind:all");
  expect(result.targets, result.output).toEqual({
    "//blind:s.seen_test.seen": "PASSED",
    "//blind:s.unlisted": "FAILED",
  });
  expect(await bazel.verdicts(...Object.keys(result.targets))).toEqual({
    "far_test.excluded": "pass",
    "library_test.archived": "pass",
    "made_test.generated": "fail",
    "seen_test.seen": "pass",
    "seen_test.upto.2": "pass",
    "seen_test.upto.3": "pass",
  });
});

test("a wildcard runs each case once, though a test_suite names the suite", async () => {
  const files = { "named/BUILD": GLOBBED, "named/n_test.c": testFile({ once: 1 }) };
  write(folder, { ...files, "named/ci/BUILD": "" });
  expect(Object.keys((await bazel.test("//named/...")).targets)).toContain("//named:s.n_test.once");
  write(folder, { "named/ci/BUILD": 'test_suite(name = "smoke", tests = ["//named:s"])' });
  expect((await bazel.test("//named/...")).targets).toEqual({ "//named:s": "PASSED" });
  expect(await bazel.verdicts("//named:s")).toEqual({ "n_test.once": "pass" });
});

test("an edit runs again only the cases of the files whose programs it changes", async () => {
  const returning = (name, value) => `int ${name}(void) { return ${value}; }\n`;
  const calling = (name, more = "") =>
    testFile({ t: `${name}() > 0` }, `int ${name}(void);${more}`);
  write(folder, {
    "edits/BUILD": `${LOAD}cc_library(name = "lib", srcs = ["tax.c", "fee.c"])
cester_test(name = "s", srcs = glob(["**/*_test.c"]), deps = [":lib"])`,
    "edits/tax.c": returning("tax", 1),
    "edits/fee.c": returning("fee", 1),
    "edits/a/x_test.c": calling("tax"),
    "edits/b/x_test.c": calling("fee"),
    "edits/lends_test.c": testFile({ t: 1 }, returning("lent", 1)),
    "edits/borrows_test.c": calling("lent"),
  });
  const rerunAfter = async (files) => {
    write(folder, files);
    const { output } = await bazel.test("//edits:all");
    const rows = output.matchAll(/^\/\/edits:s\.(\S+)\.t +(PASSED|FAILED)/gm);
    return Object.fromEntries([...rows].map(([, id, status]) => [id, status]));
  };
  expect(Object.values(await rerunAfter({}))).toEqual(Array(4).fill("PASSED"));
  // Alone, this file's id would be `x_test`.
  expect(await bazel.verdicts("//edits:s.a/x_test.t")).toEqual({ "a/x_test.t": "pass" });

  const mock = "\nCESTER_MOCK_SIMPLE_FUNCTION(fee(void), int, 0)";
  expect(await rerunAfter({ "edits/a/x_test.c": calling("tax", mock) })).toEqual({
    "a/x_test": "PASSED",
  });
  expect(await rerunAfter({ "edits/fee.c": returning("fee", 0) })).toEqual({
    "b/x_test": "FAILED",
  });
  expect(await rerunAfter({ "edits/fee.c": returning("fee", 2) })).toEqual({
    "b/x_test": "PASSED",
  });
  const lending = testFile({ t: 1 }, returning("lent", 0));
  expect(await rerunAfter({ "edits/lends_test.c": lending })).toEqual({
    borrows_test: "FAILED",
    lends_test: "PASSED",
  });
  rmSync(join(folder, "edits"), { recursive: true });
});

test("a library with no debug information is judged by the flags that really compiled it", async () => {
  const build = (copts) => `${LOAD}cc_library(name = "price", srcs = ["price.c"], copts = ${copts})
cester_test(name = "s", srcs = ["price_test.c"], deps = [":price"])`;
  write(join(folder, "flags"), { ...inliningFiles, BUILD: build("[]") });
  expect((await bazel.test("//flags:s")).targets).toEqual({ "//flags:s": "PASSED" });
  write(folder, { "flags/BUILD": build('["-O2", "-fno-semantic-interposition"]') });
  expect((await bazel.test("//flags:s")).output).toMatch(/error: .*`base`/);
  rmSync(join(folder, "flags"), { recursive: true });
});

test("targets are named by the same ids as reports", async () => {
  const paths = [
    "a/u.c",
    "b/u.c",
    "b/a/u.c",
    "u.c",
    "x.c",
    "x.cpp",
    "c/x.c",
    "v1.2/w.t.c",
    "ids/u.c",
  ];
  const files = paths.map((path) => [`ids/${path}`, testFile({ t: 1 })]);
  const build = `${LOAD}cester_test(name = "s", srcs = ${JSON.stringify(paths)})`;
  write(folder, { ...Object.fromEntries(files), "ids/BUILD": build });
  const ids = fileIds(files.map(([path]) => path));
  expect(await listed("ids")).toEqual(ids.map((id) => `.${id}.t`).sort());
});

test("outside the sandbox, an included fixture must be declared, and its edits are seen", async () => {
  const fixture = (value) =>
    `static int value;\nCESTER_BEFORE_EACH(inst, name, index, value = ${value};)\n`;
  const build = (more) => `${LOAD}cester_test(name = "s", srcs = ["f_test.c"], ${more})`;
  write(folder, {
    "loose/common/BUILD": 'exports_files(["fixture.h"])',
    "loose/common/fixture.h": fixture(1),
    "loose/BUILD": build(""),
    "loose/f_test.c": testFile({ set: "value" }, '#include "common/fixture.h"'),
  });
  const loose = () => bazel.test("//loose:s", "--strategy=CesterExpand=local");
  expect((await loose()).stderr).toContain("common/fixture.h, which its suite does not declare");
  write(folder, { "loose/BUILD": build('textual_hdrs = ["//loose/common:fixture.h"]') });
  expect((await loose()).targets).toEqual({ "//loose:s": "PASSED" });
  write(folder, { "loose/common/fixture.h": fixture(0) });
  expect((await loose()).targets).toEqual({ "//loose:s": "FAILED" });
});

describe("bad input", () => {
  test("a malformed file fails its own suite at its own line, and no other", async () => {
    write(folder, {
      "bad/BUILD": GLOBBED,
      "bad/open_test.c": "#include <cester.h>\nCESTER_TEST(a, inst,\n",
    });
    await bazel.must("test", "//shop:all");
    const { status, stderr } = await bazel.run("test", "//bad:all");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^bad\/open_test\.c:2:\d+: error: /m);
    expect(stderr).not.toMatch(/^\s+at /m);
    write(folder, { "bad/open_test.c": testFile({ mended: 1 }) });
    expect(await listed("bad")).toEqual([".open_test.mended"]);
  });

  test("a compile error in a body names the user's file and line", async () => {
    const broken = "#include <cester.h>\nCESTER_TEST(a, inst,\n  int a = 1;\n  a = nowhere;\n)\n";
    write(folder, { "bad/open_test.c": broken });
    expect((await bazel.run("build", "//bad:s")).stderr).toMatch(
      /^bad\/open_test\.c:4:\d+: error: /m,
    );
  });

  test("a time limit that is no number is refused", async () => {
    const build = readFileSync(join(folder, "bad/BUILD"), "utf8");
    write(folder, { "bad/BUILD": build.replace('"s",', '"s", case_timeout = "soon",') });
    const { status, stderr } = await bazel.run("query", "//bad:all");
    expect(status).not.toBe(0);
    expect(stderr).toContain('`case_timeout` must be a number of seconds, 0 or more, not "soon"');
  });
});

test("patterns limit the scan", async () => {
  write(folder, wiringFiles('patterns = ["till/**/*.c"]'));
  expect(await listed("till/deep")).toEqual([".drawer.opens"]);
  expect(await listed("shop")).toEqual([]);
});
