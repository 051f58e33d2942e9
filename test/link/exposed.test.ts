// Test files use, mock and fake the `static` functions and variables of exposed sources.
import { expect, test } from "vitest";
import { scratch } from "../support/shell.ts";
import { buildIn, header, refusal } from "../support/suite.ts";

const parser = `static int errors;
  static int digit(char c) { if (c < '0' || c > '9') { errors++; return 0; } return c - '0'; }
  static int (*const reader)(char) = digit;
  static int rand(void) { return 7; }
  int parse(const char *text) { return digit(text[0]) * 10 + reader(text[1]); }
  int lucky(void) { return rand(); }`;

test.for(["gcc", "clang"])(
  "%s: statics are reached, and the rest of the program is unchanged",
  async (CC) => {
    const folder = scratch({
      "parser.c": parser,
      "other.c":
        "int errors = 100; int digit(char c) { return -c; } int other(void) { return errors + digit(1); }",
      "direct.c": `${header}int digit(char), parse(const char *), other(void); extern int errors;
      CESTER_CASE(calls) { cester_assert_int_eq(7, digit('7')); }
      CESTER_CASE(reads) { parse("x1"); cester_assert_int_eq(1, errors); }
      CESTER_CASE(leaves_others) { cester_assert_int_eq(99, other()); }`,
      "mocked.c": `${header}int parse(const char *), other(void);
      CESTER_MOCK_FUNCTION(digit(char c), int, return __real_digit(c) + 1;)
      CESTER_CASE(mocks) { cester_assert_int_eq(23, parse("12")); cester_assert_int_eq(99, other());
        CESTER_MOCK_OFF(digit); cester_assert_int_eq(12, parse("12")); }`,
    });
    const words = ["--expose", "parser.c", "other.c", "direct.c", "mocked.c"];
    const suite = await buildIn(folder, words, { CC, CFLAGS: "-O2" });
    expect(suite.warnings).toBe("");
    const report = await suite.json();
    expect(report.summary, report.stdout).toMatchObject({ verdict: "pass", passed: 4 });
  },
);

test("the statics of a C++ source are reached too", async () => {
  const folder = scratch({
    "code.cpp": `static int count = 3; static int twice(int n) { return 2 * n; }
      namespace shop { static int rent() { return 9; } } int total() { return twice(count) + shop::rent(); }`,
    "t.cpp": `${header}extern int count; int twice(int), total(); namespace shop { int rent(); }
      CESTER_CASE(a) { count = twice(2); cester_assert_int_eq(8 + shop::rent(), total()); }`,
  });
  const suite = await buildIn(folder, ["--expose", "code.cpp", "t.cpp"]);
  expect((await suite.json()).verdicts).toEqual({ a: "pass" });
});

test("a name that two exposed sources define is an error only if a test uses it", async () => {
  const files = (call) => ({
    "lib/a.c": "static int helper(void) { return 1; } int one(void) { return helper(); }",
    "lib/b.c": "static int helper(void) { return 2; } int two(void) { return helper(); }",
    "t.c": `${header}int helper(void), one(void); CESTER_CASE(a) { cester_assert_int_eq(1, ${call}()); }`,
  });
  const words = ["--expose", "lib/a.c", "--expose", "lib/b.c"];
  expect(await refusal(files("helper"), { words })).toMatch(
    /^t.c: error: this file uses `helper`, which two exposed.*\n.*a.c.*: note.*\n.*b.c.*: note/,
  );
  const suite = await buildIn(scratch(files("one")), ["t.c", ...words]);
  expect((await suite.json()).verdicts).toEqual({ a: "pass" });
});

test.for(["gcc", "clang"])("%s: an exposed source is still fortified", async (CC) => {
  const folder = scratch({
    "label.c": `#include <stdio.h>\nchar label[8], spare[64]; static int check(void) { return 1; }
      int set(const char *name) { check(); return sprintf(label, "id-%s", name); }`,
    "t.c": `${header}int set(const char *); CESTER_MOCK_SIMPLE_FUNCTION(check(void), int, 0)
      CESTER_CASE(fits) { set("a"); cester_assert_uint_eq(1, CESTER_MOCK_CALLS(check)); }
      CESTER_CASE(overflows) { set("abcdefgh"); }`,
  });
  const env = { CC, CFLAGS: "-O2 -D_FORTIFY_SOURCE=2 -Werror" };
  const suite = await buildIn(folder, ["--expose", "label.c", "t.c"], env);
  expect((await suite.json()).verdicts).toEqual({ fits: "pass", overflows: "fail" });
});
