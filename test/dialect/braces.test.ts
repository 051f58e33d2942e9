// The brace form of cases, fixtures, tables and ranges, from the scanner to the verdict.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cester, checkout, must, run, scratch } from "../support/shell.ts";
import { header, names } from "../support/sources.ts";
import { build } from "../support/suite.ts";

const plain = `${header}
static int *count, runs;
CESTER_SETUP() { count = calloc(1, sizeof *count); }
CESTER_TEARDOWN() { cester_assert_int_lt(*count, 5); free(count); }
CESTER_CASE(first) { int a = 1, b = 2; *count = a + b; cester_assert_int_eq(1, ++runs); }
CESTER_CASE(second) { cester_assert_int_eq(0, *count); cester_assert_int_eq(1, ++runs); }
CESTER_CASE(teardown_fails) { *count = 9; }
CESTER_CASE(leaks) { cester_assert_not_null(malloc(3)); }
CESTER_TABLE_CASE(even, int, row) { cester_assert_int_eq(0, row % 2); }
CESTER_ROW(even, two, 2)
CESTER_ROW(even, three, 3)
#define COUNT 2
CESTER_RANGE_CASE(positive, n, -1, COUNT - 1) { cester_assert_int_gt(n, 0); }
`;
const mixed = `${plain}CESTER_CASE(exits) { exit(2); }
CESTER_TEST(old_form, _, cester_assert_not_null(count);)
CESTER_OPTIONS(CESTER_TEST_SHOULD_EXIT(exits, 2);)
`;
const verdicts = {
  first: "pass",
  second: "pass",
  teardown_fails: "fail",
  leaks: "fail",
  "even.two": "pass",
  "even.three": "fail",
  "positive.-1": "fail",
  "positive.0": "fail",
  "positive.1": "pass",
  exits: "pass",
  old_form: "pass",
};

test("cases are independent, mix with libcester's macros, and are listed on their lines", async () => {
  const suite = await build({ "t.c": mixed });
  const report = await suite.json();
  expect(report.verdicts).toEqual(verdicts);
  const listed = await cester(["list", "t.c", "--json"], { cwd: suite.folder });
  const places = (cases) => cases.map(({ id, line }) => `${id}:${line}`);
  expect(places(JSON.parse(listed.stdout))).toEqual(places(report.cases));
});

test("the single header gives the same verdicts", async () => {
  const cwd = scratch({
    "t.c": mixed,
    "exotic/cester.h": readFileSync(join(checkout, "dist/cester.h")),
  });
  await must("gcc", ["-I.", "t.c", "-o", "suite"], { cwd });
  const { cases } = JSON.parse((await run("./suite", ["--cester-output=json"], { cwd })).stdout);
  expect(Object.fromEntries(cases.map(({ name, verdict }) => [name, verdict]))).toEqual(verdicts);
});

test("the compiler works out bounds that the scanner cannot, and typed cases run", async () => {
  const text = `${header}enum { LAST = 17 };
    CESTER_RANGE_CASE(r, n, LAST - sizeof(char), LAST) { cester_assert_int_eq(17, n); }
    CESTER_RANGE_CASE(least, n, -2147483647 - 1, -2147483647 - 1) { cester_assert_int_lt(n, 0); }
    CESTER_TYPED_CASE(small, T) { cester_assert_int_eq(1, sizeof(T)); }
    CESTER_TYPE(small, letter, char)
    CESTER_TYPE(small, number, int)`;
  expect((await (await build({ "t.cpp": text })).json()).verdicts).toEqual({
    "r.16": "fail",
    "r.17": "pass",
    "least.-2147483648": "pass",
    "small.letter": "pass",
    "small.number": "fail",
  });
});

test("the scanner finds the brace form behind a macro, and no case inside a body", () => {
  const text = `#define MINE(n) CESTER_CASE(mine_##n)
    #define UNUSED(n) CESTER_CASE(n)
    MINE(a) { } CESTER_CASE(b) { if (1) { UNUSED(no); } } MINE(c) { }`;
  expect(names(text)).toBe("mine_a b mine_c");
});
