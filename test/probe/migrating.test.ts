// Holds the tables of docs/migrating.md against cmocka. The code of each row's cells is put around
// a right and a wrong program, and the original and its port must give each the same verdict.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkout, must, run, scratch } from "../support/shell.ts";
import { build } from "../support/suite.ts";

const page = readFileSync(join(checkout, "docs/migrating.md"), "utf8");
const rows = [...page.matchAll(/^\| (.*?) \| (.*?) \| (`.*?) \|$/gm)].map((cells) => {
  const [original, peer, port] = cells.slice(1).map((cell) => /^`(.*?)`/.exec(cell)?.[1]);
  return { original, peer, port };
});

/** `@` stands for the row's code. */
const asserting = (right, wrong) => ({ right: `${right}; @;`, wrong: `${wrong}; @;` });

/** `wrapper` is the body of cmocka's wrapper, in whose place the port has a fake. */
const calling = (signature, wrapper, right, wrong, more = {}) => ({
  wrappers: { [signature]: wrapper },
  right: `@; ${right};`,
  wrong: `@; ${wrong};`,
  ...more,
});
const checks = "check_expected(x);";
const returns = "return mock_type(int);";

/** The programs for each row, by the code of its first cell that has any. */
const programs = {
  "assert_true(a)": asserting("int a = 2", "int a = 0"),
  "assert_int_equal(a, b)": asserting("long a = 1, b = 1", "long a = 1, b = 1 + (1L << 32)"),
  "assert_string_equal(a, b)": asserting('char a[] = "x", b[] = "x"', 'char *a = "x", *b = "y"'),
  "assert_ptr_equal(a, b)": asserting('char a[] = "x", *b = a', 'char a[] = "x", b[] = "x"'),
  "assert_null(a)": asserting("char *a = NULL", 'char *a = ""'),
  "assert_memory_equal(a, b, 2)": asserting(
    "char a[] = {0, 1}, b[] = {0, 1}",
    "char a[] = {0, 1}, b[] = {0, 2}",
  ),
  "assert_float_equal(a, b, 0.5)": asserting("float a = 1, b = 1.25", "float a = 1, b = 1.75"),
  "skip()": { right: "@; CHECK(0);", wrong: "CHECK(0); @;", rightVerdict: "skip" },
  "test_malloc(8)": { right: "RELEASE(@);", wrong: "CHECK(@);" },
  "cmocka_unit_test_setup_teardown(t, up, down)": {
    inCmocka: `static int up(void **state) { *state = &opened; opened = 1; return 0; }
      static int down(void **state) { CHECK(!*(int *)*state); return 0; }`,
    inPort: `static int *up(void) { opened = 1; return &opened; }
      static void down(int *state) { CHECK(!*state); }`,
    right: "@; CHECK(opened); opened = 0;",
    wrong: "@;",
    registers: true,
  },
  "expect_assert_failure(call())": {
    inCmocka: 'static void call(void) { if (opened) abort(); mock_assert(0, "", "", 0); }',
    inPort: `CESTER_FAKE(__assert_fail);
      static void call(void) { if (opened) abort(); assert(0); }`,
    ...asserting("opened = 0", "opened = 1"),
  },
  "expect_value(f, x, 1); expect_value(f, x, 2)": calling(
    "void f(int x)",
    checks,
    "f(1); f(2)",
    "f(2); f(1)",
  ),
  "expect_function_call(f); expect_function_call(g)": {
    ...calling("", "", "f(); g()", "g(); f()"),
    wrappers: { "void f(void)": "function_called();", "void g(void)": "function_called();" },
  },
  "expect_value(f, x, 1); will_return(f, 7)": calling(
    "int f(int x)",
    checks + returns,
    "CHECK(f(1) == 7)",
    "f(2)",
  ),
  "expect_value_count(f, x, 1, 3)": calling(
    "void f(int x)",
    checks,
    "f(1); f(1); f(1)",
    "f(1); f(1)",
  ),
  "will_return(f, 7)": calling("int f(int x)", returns, "CHECK(f(9) == 7)", "f(9); f(9)"),
  "expect_any(f, x)": calling("void f(int x)", checks, "f(9)", ""),
  'expect_string(f, x, "a")': calling(
    "void f(const char *x)",
    checks,
    "f((char[]){97, 0})",
    'f("b")',
  ),
  "expect_value(f, x, text)": calling("void f(const char *x)", checks, "f(text)", 'f("text")'),
  "expect_memory(f, x, &v, sizeof v)": calling(
    "void f(struct pair *x)",
    checks,
    "f(&(struct pair){1, 2})",
    "f(&(struct pair){1, 3})",
  ),
  'expect_memory(f, x, "ab", 2)': calling("void f(const char *x)", checks, 'f("abc")', 'f("ac")'),
  "expect_check(f, x, is_even, NULL)": calling("void f(int x)", checks, "f(2)", "f(3)", {
    inCmocka:
      "static int is_even(LargestIntegralType x, LargestIntegralType data) { return x % 2 == 0; }",
    inPort: "static int is_even(int x) { return x % 2 == 0; }",
  }),
  "will_return(f, 5)": calling(
    "void f(short *x)",
    "*x = mock();",
    "short x = 0; f(&x); CHECK(x == 5)",
    "f(NULL)",
  ),
  'will_return(f, "ab")': calling(
    "void f(char *x)",
    "memcpy(x, mock_ptr_type(char *), 2);",
    'char x[] = "xyz"; f(x); CHECK(!strcmp(x, "abz"))',
    "",
  ),
  "will_return_maybe(f, 7)": calling("int f(int x)", returns, "", "CHECK(f(1) + f(2) != 14)"),
  "will_return_always(f, 7)": calling("int f(int x)", returns, "CHECK(f(1) + f(2) == 14)", ""),
  "f_IgnoreAndReturn(7); f_IgnoreAndReturn(8)": calling(
    "int f(int x)",
    "",
    "CHECK(f(1) == 7); CHECK(f(1) + f(2) == 16)",
    "CHECK(f(1) == 8)",
  ),
  "f_StopIgnore()": {
    ...calling("void f(int x)", "", "", ""),
    right: "cester_allow(f); f(1); @; cester_expect(f, 2); f(2);",
    wrong: "cester_allow(f); @; f(1);",
  },
  "f_Stub(g)": calling(
    "int f(int x)",
    "",
    "CHECK(f(5) == 0); CHECK(f(5) == 1)",
    "CHECK(f(5) == 1)",
    {
      inPort: "static int g(int x) { return CESTER_MOCK_CALLS(f) - 1; }",
    },
  ),
};

const common = `#include <assert.h>
#include <setjmp.h>
#include <stdlib.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>
struct pair { int a, b; };
static struct pair v = {1, 2};
static char text[] = "text";
static int opened;
`;

const sides = ["right", "wrong"];
const numbered = rows.map((row, index) => ({
  ...row,
  ...programs[row.original ?? row.peer],
  index,
  /** Every row has functions of its own. */
  own: (code) => code.replace(/\b[fg]\b/g, `$&${index}`),
}));

function wanted(some) {
  const verdicts = some.flatMap(({ index, rightVerdict = "pass" }) => [
    [`right_${index}`, rightVerdict],
    [`wrong_${index}`, "fail"],
  ]);
  return Object.fromEntries(verdicts);
}

test("every row of the tables has its programs", () => {
  expect(rows.map(({ original, peer }) => original ?? peer)).toEqual(Object.keys(programs));
});

test("cmocka passes each right program and fails each wrong one", async () => {
  const some = numbered.filter(({ original }) => original);
  const definitions = some.map((row) => {
    const wrappers = Object.entries(row.wrappers ?? {}).map(
      ([head, body]) => `${head} { ${body} }`,
    );
    const tests = sides.map((side) => {
      const body = row[side].replace("@", row.registers ? "" : row.original);
      return `static void ${side}_${row.index}(void **state) { ${body} }`;
    });
    return row.own([...wrappers, row.inCmocka ?? "", ...tests].join("\n"));
  });
  const list = some.flatMap(({ index, registers, original }) =>
    sides.map((side) =>
      (registers ? original : "cmocka_unit_test(t)").replace("(t", `(${side}_${index}`),
    ),
  );
  const cwd = scratch({
    "t.c": `${common}#include <cmocka.h>
      #define CHECK assert_true
      #define RELEASE test_free
      ${definitions.join("\n")}
      int main(int argc, char **argv) {
        const struct CMUnitTest tests[] = {${list.join(",\n")}};
        cmocka_set_test_filter(argv[1]);
        return cmocka_run_group_tests(tests, NULL, NULL);
      }`,
  });
  await must("gcc", ["-w", "t.c", "-lcmocka", "-o", "t"], { cwd });
  const verdicts = {};
  for (const name of Object.keys(wanted(some))) {
    const { status, output } = await run("./t", [name], { cwd });
    expect(output).toContain(`[ RUN      ] ${name}\n`);
    verdicts[name] = status !== 0 ? "fail" : output.includes("SKIPPED") ? "skip" : "pass";
  }
  expect(verdicts).toEqual(wanted(some));
});

test("the ports give the same verdicts", async () => {
  const definitions = numbered.map((row) => {
    const fakes = Object.keys(row.wrappers ?? {}).map(
      (head) => `${head}; CESTER_FAKE(${/\w+(?=\()/.exec(head)});`,
    );
    const cases = sides.map(
      (side) => `CESTER_CASE(${side}_${row.index}) { ${row[side].replace("@", row.port)} }`,
    );
    return row.own([...fakes, row.inPort ?? "", ...cases].join("\n"));
  });
  const suite = await build(`${common}#define CHECK cester_assert_true
    #define RELEASE free
    CESTER_SETUP() { CESTER_IN_ORDER(); }
    ${definitions.join("\n")}`);
  const { verdicts, stdout } = await suite.json();
  expect(verdicts, stdout).toEqual(wanted(numbered));
});
