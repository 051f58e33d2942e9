import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { suiteOptions } from "../../codegen/options/table.ts";
import { bazelIn, LOAD, manual, testFile, wiringFiles } from "../support/bazel.ts";
import { junitCases } from "../support/junit.ts";
import { SEARCHES, searchVerdicts } from "../support/searches.ts";
import { checkout, scratch, write } from "../support/shell.ts";

const folder = scratch({
  ...wiringFiles(),
  BUILD:
    'config_setting(name = "fancy", define_values = {"fancy": "1"})\nexports_files(["value.h"])',
  "value.h": "#define VALUE 0\n",
});
const bazel = bazelIn(folder, { env: { FROM_OUTSIDE: "inherited" } });

/** Writes a package whose suite is `s`. */
function suite(name, attributes, files, before = "") {
  const all = { ...files, BUILD: `${LOAD}${before}\ncester_test(name = "s", ${attributes})\n` };
  write(
    folder,
    Object.fromEntries(Object.entries(all).map(([path, text]) => [`${name}/${path}`, text])),
  );
}

/** Runs a package's tests, which must be one for each of these cases, with these verdicts. */
async function expectCases(name, verdicts, ...flags) {
  const result = await bazel.test(`//${name}:all`, "--test_output=errors", ...flags);
  const statuses = Object.entries({ ...verdicts, unlisted: "pass" }).map(([id, verdict]) => [
    `//${name}:s.${id}`,
    verdict === "fail" ? "FAILED" : "PASSED",
  ]);
  expect(result.targets, result.output).toEqual(Object.fromEntries(statuses));
  expect(await bazel.verdicts(...Object.keys(result.targets))).toEqual(verdicts);
}

test("the attributes of cc_test reach the suite and each case", async () => {
  const checks = [
    'strcmp(inst->argv[inst->argc - 2], "two words") == 0',
    'fopen(inst->argv[inst->argc - 1], "r")',
    'fopen(getenv("DATA"), "r")',
    'fopen("usual/library.txt", "r")',
    'access(getenv("TEST_PREMATURE_EXIT_FILE"), F_OK) == 0',
    'strcmp(getenv("FROM_OUTSIDE"), "inherited") == 0',
    'strncmp(CESTER_TEMP_DIR(), getenv("TEST_TMPDIR"), strlen(getenv("TEST_TMPDIR"))) == 0',
    'strcmp(QUOTED, "a $b") == 0 && PUBLIC + LOCAL + HEADER + COMPUTED + FORCED == 15',
    "(size_t)&first - (size_t)&second == 2 && (size_t)&third - (size_t)&second == 5",
    "(size_t)&fourth - (size_t)&second == 9",
  ];
  const preamble = `#include <found.h>
#define NAME "computed.h"
#include NAME
extern char first, second, third, fourth;`;
  const body = checks.map((check) => `  cester_assert_true(${check});\n`).join("");
  suite(
    "usual",
    String.raw`srcs = ["u_test.c", "include/found.h", "forced.h"], textual_hdrs = ["computed.h"], deps = [":lib", "@cester", "fourth.lds"],
    args = ["'two words'", "$(rootpath data.txt)"], data = ["data.txt"],
    env = {"DATA": "$(rootpath data.txt)"}, env_inherit = ["FROM_OUTSIDE"],
    copts = ["-Wall", "-Werror", "-include $(location forced.h)", "'-DQUOTED=\"a $$b\"'"], defines = ["PUBLIC=1"], local_defines = ["LOCAL=2"],
    includes = ["include"], linkopts = ["-Wl,--defsym=third=second+5", "$(location fourth.lds)"], linkstatic = False, features = ["-per_object_debug_info"],
    size = "small", timeout = "moderate", flaky = False, tags = ["quick"], visibility = ["//visibility:public"]`,
    {
      "u_test.c": `${testFile({}, preamble)}CESTER_TEST(all, inst,\n${body})\n`,
      "include/found.h": "#define HEADER 3\n",
      "forced.h": "#define FORCED 5\n",
      "computed.h": "#define COMPUTED 4\n",
      "lib.c": "char second;\n",
      "fourth.lds": "fourth = second + 9;\n",
      "data.txt": "",
      "library.txt": "",
    },
    `cc_library(name = "lib", srcs = ["lib.c"], data = ["library.txt"], alwayslink = True,
    linkopts = ["-Xlinker", "--defsym", "-Xlinker", "first=second+2"])`,
  );
  await expectCases("usual", { "u_test.all": "pass" }, "--test_tag_filters=quick");
  await bazel.must("test", "//usual:s");
  expect(
    await bazel.query("attr(timeout, moderate, attr(size, small, tests(//usual:all)))"),
  ).toHaveLength(3);
});

test("select() works, and chosen sources keep their targets", async () => {
  const choose = (fancy, plain) =>
    `select({"//:fancy": ${fancy}, "//conditions:default": ${plain}})`;
  suite(
    "chosen",
    `srcs = ["both_test.c"] + ${choose('["fancy_test.c"]', '[":plain_test.c"]')},
    copts = ${choose('["-DVALUE=1"]', '["-DVALUE=0"]')}, deps = ${choose("[]", "[]")},
    args = ${choose("[]", "[]")}, data = ${choose("[]", "[]")}, case_timeout = ${choose(50, 60)}`,
    {
      "both_test.c": testFile({ value: "VALUE" }),
      "fancy_test.c": testFile({ on: 1 }),
      "plain_test.c": testFile({ off: 1 }),
    },
  );
  const ids = ["both_test.value", "fancy_test.on", "plain_test.off"];
  const verdicts = (...each) => Object.fromEntries(ids.map((id, index) => [id, each[index]]));
  await expectCases("chosen", verdicts("fail", "skip", "pass"));
  await expectCases("chosen", verdicts("pass", "pass", "skip"), "--define=fancy=1");
});

test("rows, ranges, types, searches and compile tests are targets", async () => {
  suite(
    "kinds",
    'srcs = ["k_test.c", "s_test.c", "t_test.cpp"], copts = ["-DFROM_COPTS"], local_defines = ["LOCAL"], deps = [":lib"]',
    {
      "k_test.c": `#include <cester.h>
#include <api.h>
#include "beside.h"
CESTER_TABLE_TEST(even, inst, int, row, cester_assert_int_eq(row % 2, 0);)
CESTER_ROW(even, four, 4)
CESTER_ROW(even, five, 5)
CESTER_RANGE_TEST(small, inst, n, -1, 0, cester_assert_int_lt(n, 0);)
CESTER_COMPILE_TEST(flags, int sum = FROM_COPTS + LOCAL + FROM_DEP + API + BESIDE; (void)sum;)
CESTER_COMPILE_ERROR_TEST(refused, "nowhere", nowhere++;)
CESTER_COMPILE_TEST(broken, nowhere++;)
CESTER_SKIP_TEST(later, inst, cester_assert_true(0);)
`,
      "s_test.c": SEARCHES,
      "t_test.cpp": `#include <cester.h>
CESTER_TYPED_TEST(wide, inst, T, cester_assert_true(sizeof(T) > 1);)
CESTER_TYPE(wide, whole, long)
`,
      "beside.h": "#define BESIDE 1\n",
      "api/api.h": "#define API 1\n",
    },
    'cc_library(name = "lib", hdrs = ["api/api.h"], includes = ["api"], defines = ["FROM_DEP"])',
  );
  await expectCases("kinds", {
    "k_test.even.four": "pass",
    "k_test.even.five": "fail",
    "k_test.small.-1": "pass",
    "k_test.small.0": "fail",
    "k_test.flags": "pass",
    "k_test.refused": "pass",
    "k_test.broken": "fail",
    "k_test.later": "skip",
    "t_test.wide.whole": "pass",
    ...searchVerdicts("s_test."),
  });
});

test("a quoted include is found beside its own source", async () => {
  const source = (value) => testFile({ own: `VALUE == ${value}` }, '#include "value.h"');
  suite("beside", 'srcs = ["a/x_test.c", "b/x_test.c", "//:value.h"]', {
    "a/x_test.c": source(1),
    "a/value.h": "#define VALUE 1\n",
    "b/x_test.c": source(2),
    "b/value.h": "#define VALUE 2\n",
  });
  const result = await bazel.test("//beside:all");
  expect(result.targets, result.output).toEqual({
    "//beside:s.a/x_test.own": "PASSED",
    "//beside:s.b/x_test.own": "PASSED",
    "//beside:s.unlisted": "PASSED",
  });
});

test("our flags keep the meaning of the sources, and let every call reach its mock", async () => {
  const preamble = `#include "api.h"
extern const double root;
int errors, label(void);
static int removed;
CESTER_MOCK_FUNCTION(unlink(const char *path), int, (void)path; return ++removed;)
CESTER_MOCK_SIMPLE_FUNCTION(snprintf(char *text, size_t size, const char *format, ...), int, -1)`;
  const cases = {
    include_order: "SIZE == 8",
    fortified_call: "label() == -1",
    common_variable: "(label(), errors > 0)",
    builtin_constant: "root > 1.41",
    mock_of_a_leaf: '(removed = 0, unlink("x"), removed == 1)',
  };
  suite(
    "flags",
    `srcs = glob(["**/*.c", "**/*.h"]), includes = ["api", "src"],
    copts = ["-O2", "-Wp,-D_FORTIFY_SOURCE=2", "-fcommon", "-fbuiltin"]`,
    {
      "test/f_test.c": testFile(cases, preamble),
      "test/config.h": "#define SIZE 1\n",
      "api/api.h": '#include "config.h"\n',
      "src/config.h": "#define SIZE 8\n",
      "src/label.c": `#include <math.h>
#include <stdio.h>
int errors;
const double root = sqrt(2.0);
int label(void) { char text[8]; return snprintf(text, sizeof text, "%d", ++errors); }
`,
    },
  );
  const verdicts = Object.keys(cases).map((name) => [`f_test.${name}`, "pass"]);
  await expectCases("flags", Object.fromEntries(verdicts));
});

test("a test uses and mocks the statics of an exposed source, which a glob may also match", async () => {
  const declared = "extern int calls;\nint twice(int), seed(void), run(void);";
  suite("statics", 'srcs = glob(["*.c"]), expose = ["code.c"], copts = ["-O2"]', {
    "code.c": `static int calls;
static int seed(void) { return 1; }
static int twice(int n) { calls++; return 2 * n; }
int run(void) { return twice(seed()); }
`,
    "a_test.c": testFile({ uses: "twice(4) == 8 && calls == 1 && run() == 2" }, declared),
    "b_test.c": testFile(
      { mocks: "run() == 14" },
      `${declared}\nCESTER_MOCK_SIMPLE_FUNCTION(seed(void), int, 7)`,
    ),
  });
  await expectCases("statics", { "a_test.uses": "pass", "b_test.mocks": "pass" });
});

test("the macro documents its own options, and passes on the others", async () => {
  const macro = readFileSync(join(checkout, "rules/bazel/defs.bzl"), "utf8");
  const own = [...macro.matchAll(/^ {8}(\w+) = (?:\[\]|None|False),$/gm)].map(([, name]) => name);
  expect(own).toContain("case_timeout");
  for (const name of own) {
    expect(macro).toMatch(new RegExp(`^ {6}${name}: [A-Z]`, "m"));
    expect(manual).toContain(`| \`${name}\` |`);
  }

  // Bazel refuses an attribute that neither the macro nor `cc_test` knows.
  const values = { case_timeout: "1", env: "{}", isolate: "True", shard_count: "1" };
  const names = suiteOptions.flatMap((option) => option.bazel ?? []);
  suite("options", names.map((name) => `${name} = ${values[name] ?? "[]"}`).join(), {});
  expect(await bazel.query("tests(//options:all)")).toContain("//options:s");
  expect(names).toEqual(expect.arrayContaining(own.filter((name) => name !== "textual_hdrs")));
});

test("odd names stay names", async () => {
  const spellings = {
    "two words": "two%20words",
    "it's": "it%27s",
    'say"': "say%22",
    "$(HOME);[x]": "%24%28HOME%29%3B%5Bx%5D",
    "-dash": "-dash",
  };
  const stems = [...Object.keys(spellings), "größe"];
  const source = (stem) => testFile({ süß: stem === "it's" ? 0 : "ONE" }, '#include "one.h"');
  const files = Object.fromEntries(stems.map((stem) => [`a $folder/${stem}.c`, source(stem)]));
  suite("odd", 'srcs = glob(["*/*.c"])', { ...files, "a $folder/one.h": "#define ONE 1\n" });
  const result = await bazel.test("//odd:all", "--test_output=errors");
  for (const [stem, spelling] of Object.entries(spellings)) {
    const status = result.targets[`//odd:s.${spelling}.s%C3%BC%C3%9F`];
    expect(status, result.output).toBe(stem === "it's" ? "FAILED" : "PASSED");
  }
  const verdicts = stems.map((stem) => [`${stem}.süß`, stem === "it's" ? "fail" : "pass"]);
  expect(await bazel.verdicts(...Object.keys(result.targets))).toEqual(
    Object.fromEntries(verdicts),
  );
});

test("a suite may have no sources, a shared library, or no place on this platform", async () => {
  suite(
    "bare",
    'deps = [":cases"], exec_properties = {"pool": "any"}',
    {
      "c_test.c": testFile({ calls: "shared() == 3" }, "int shared(void);"),
      "shared.c": "int shared(void) { return 3; }\n",
    },
    `cc_binary(name = "libshared.so", srcs = ["shared.c"], linkshared = True)
cc_import(name = "shared", shared_library = "libshared.so")
cc_library(name = "cases", srcs = ["c_test.c"], deps = [":shared", "@cester"])
constraint_setting(name = "board")
constraint_value(name = "toaster", constraint_setting = "board")
cester_test(name = "elsewhere", srcs = ["c_test.c"], target_compatible_with = [":toaster"])
cester_test(name = "by_hand", srcs = ["c_test.c"], tags = ["manual"])`,
  );
  const { targets, output } = await bazel.test("//bare:all", "--test_output=errors");
  expect(targets, output).toEqual({
    "//bare:s.unlisted": "PASSED",
    "//bare:elsewhere.c_test.calls": "SKIPPED",
    "//bare:elsewhere.unlisted": "SKIPPED",
  });
  expect(await bazel.verdicts("//bare:s.unlisted")).toEqual({ "c_test.calls": "pass" });
});

test("a mock reaches every kind of static dependency, even with --dynamic_mode=fully", async () => {
  const caller = (name) => `int seed(void);\nint ${name}(void) { return seed(); }\n`;
  const preamble = `int plain(void), always(void), prebuilt(void);
CESTER_MOCK_SIMPLE_FUNCTION(seed(void), int, 7)`;
  suite(
    "deps",
    'srcs = ["d_test.c"], deps = [":plain", ":always", ":prebuilt"]',
    {
      "d_test.c": testFile({ reached: "plain() + always() + prebuilt() == 21" }, preamble),
      "plain.c": caller("plain"),
      "always.c": caller("always"),
      "prebuilt.c": `${caller("prebuilt")}int seed(void) { return 1; }\n`,
    },
    `cc_library(name = "plain", srcs = ["plain.c"])
cc_library(name = "always", srcs = ["always.c"], alwayslink = True)
genrule(name = "make", srcs = ["prebuilt.c"], outs = ["libmade.a"], cmd = "cc -g -fPIC -c $< -o $@.o && ar rcsD $@ $@.o")
cc_import(name = "prebuilt", static_library = "libmade.a", alwayslink = True)`,
  );
  await expectCases("deps", { "d_test.reached": "pass" }, "--dynamic_mode=fully");
});

describe("the test contract", () => {
  const hang = 'CESTER_TEST(hangs, inst, puts("so far"); fflush(stdout); for (;;) pause();)\n';

  test("--test_filter takes names, globs and exclusions, and passes where it matches nothing", async () => {
    suite("filter", 'srcs = ["f_test.c"]', { "f_test.c": testFile({ one: 1, bad: 0, other: 1 }) });
    for (const [filter, ids] of [
      ["one", ["f_test.one"]],
      ["o*", ["f_test.one", "f_test.other"]],
      ["-bad,-other", ["f_test.one"]],
    ]) {
      const result = await bazel.test("//filter:all", `--test_filter=${filter}`);
      expect(result.status, result.output).toBe(0);
      expect(Object.keys(await bazel.verdicts(...Object.keys(result.targets)))).toEqual(ids);
    }
  });

  test("fail-fast stops at the first failure", async () => {
    expect((await bazel.test("//filter:s", "--test_runner_fail_fast")).status).toBe(3);
    const verdicts = await bazel.verdicts("//filter:s");
    expect(verdicts).toMatchObject({ "f_test.one": "pass", "f_test.bad": "fail" });
    expect(verdicts["f_test.other"]).not.toBe("pass");
  });

  test("a shard announces itself, and an empty one passes", async () => {
    suite("sparse", 'srcs = ["e_test.c"], shard_count = 2', {
      "e_test.c": testFile({ only: 'access(getenv("TEST_SHARD_STATUS_FILE"), F_OK) == 0' }),
    });
    expect((await bazel.test("//sparse:all")).targets).toEqual({ "//sparse:s": "PASSED" });
    expect(await bazel.verdicts("//sparse:s")).toEqual({ "e_test.only": "pass" });
  });

  test("sweeps and properties are divided among shards", async () => {
    suite("divided", 'srcs = ["s_test.c"], shard_count = 2', { "s_test.c": SEARCHES });
    expect((await bazel.test("//divided:all")).targets).toEqual({ "//divided:s": "FAILED" });
    expect(await bazel.verdicts("//divided:s")).toEqual(searchVerdicts("s_test."));
  });

  test("case_timeout ends a case, and the run goes on", async () => {
    suite("slow", 'srcs = ["h_test.c"], case_timeout = 0.5', {
      "h_test.c": testFile({ after: 1 }, hang),
    });
    await bazel.test("//slow:s");
    expect(await bazel.verdicts("//slow:s")).toEqual({
      "h_test.hangs": "fail",
      "h_test.after": "pass",
    });
    expect(bazel.logs("//slow:s", "test.xml")[0]).toContain("so far");
  });

  test("Bazel's own timeout leaves a report that blames the running case", async () => {
    suite("slow", 'srcs = ["h_test.c"], case_timeout = 0', {});
    expect((await bazel.test("//slow:s", "--test_timeout=3")).targets).toEqual({
      "//slow:s": "TIMEOUT",
    });
    const cases = await junitCases(bazel.logs("//slow:s", "test.xml")[0]);
    expect(cases.find(({ name }) => name === "hangs")).toMatchObject({
      verdict: "fail",
      file: "slow/h_test.c",
    });
  });

  test("isolate keeps one case's changes from the next", async () => {
    const preamble = "static int count;\nCESTER_BEFORE_ALL(inst, count = 1;)";
    const files = {
      "i_test.c": testFile({ first: "count++ == 1", second: "count == 1" }, preamble),
    };
    suite("apart", 'srcs = ["i_test.c"]', files);
    await expectCases("apart", { "i_test.first": "pass", "i_test.second": "fail" });
    suite("apart", 'srcs = ["i_test.c"], isolate = True', files);
    await expectCases("apart", { "i_test.first": "pass", "i_test.second": "pass" });
  });
});
