// What is wrong, or cannot be handled, stops the build with an error at the user's line.
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkout, run, scratch } from "../support/shell.ts";
import { header, refusal } from "../support/suite.ts";
import { inputs } from "./support.ts";

const carrier = { "carrier.h": inputs["carrier.h"] };

/** `statement` is on line 6. */
const caseWith = (statement) => `${header}#include "carrier.h"
CESTER_FAKE(quote); CESTER_FAKE(note); CESTER_FAKE(book); CESTER_FAKE(note_list); CESTER_FAKE(count_lines); CESTER_FAKE(file_line);
CESTER_CASE(wrong) {
  struct line line = {"tea", 0, 1}; int small[2] = {0}, large[3] = {0}; (void)line, (void)small, (void)large;
  ${statement};
}`;

test.each([
  ['cester_expect(quote, "DE")', "takes 2 arguments, and this one has 1"],
  ["cester_expect(quote)", "it is declared as `long int quote(const char *, long int)`"],
  ['cester_allow(note, 1, "%d", line)', "a variable argument must be a number or a pointer"],
  ["cester_expect(ping)", "write `CESTER_FAKE(ping);` above"],
  ['cester_expect(quote, "DE", line)', "incompatible type"],
  ["cester_expect(quote, 1, 1)", "int-conversion"],
  ["cester_expect(quote, small, 1)", "incompatible-pointer-types"],
  ["cester_allow(quote)->returns = line", "incompatible types"],
  ['cester_allow(quote)->returns = "free"', "int-conversion"],
  ["cester_allow(quote)->calls = ping", "incompatible-pointer-types"],
  ["cester_allow(book)->returns = 1", "no member named"],
  ['cester_expect(quote, "DE", CESTER_OUT("a", 1))', "CESTER_OUT needs a pointer parameter"],
  ['cester_expect(quote, "DE", CESTER_SAVE(small))', "CESTER_SAVE needs a variable of the type"],
  ["cester_expect(book, CESTER_ANY_OF(struct receipt))", "CESTER_ANY_OF needs the type"],
  [
    "cester_expect(count_lines, CESTER_OUT(small, 4))",
    "CESTER_OUT needs the type that the parameter",
  ],
  ["cester_expect(count_lines, CESTER_SETS(line))", "incompatible types"],
  ["cester_expect(file_line, CESTER_SETS(line))", "something which is not const"],
  ["cester_expect(file_line, CESTER_POINTS_TO(1))", "invalid initializer"],
  ["cester_expect(file_line, CESTER_SAME(small))", "incompatible-pointer-types"],
  [
    'cester_expect(quote, "DE", CESTER_WHERE(abs))',
    "CESTER_WHERE needs a function that takes the type",
  ],
  ["CESTER_DEFER(fclose, &line)", "incompatible-pointer-types"],
  ['cester_expect(note_list, "", 0)', "only_CESTER_ANY_matches_a_va_list"],
  ["cester_assert_eq(line, 1)", "`struct line` cannot be compared with `int`"],
  ["cester_assert_eq(small, large)", "`int [2]` cannot be compared with `int [3]`"],
  ["cester_assert_ne(0, &line)", "write a null pointer as `NULL`"],
  ["cester_assert_eq(&small[0], &line)", "cast one of them to `void *`"],
  ["int some[small[0]]; cester_assert_eq(some, some)", "the length of `int []` is not a constant"],
])("%s", async (statement, message) => {
  const errors = await refusal({ ...carrier, "t.c": caseWith(statement) }, { env: { CC: "gcc" } });
  expect(errors).toMatch(/^t\.c:6:/m);
  expect(errors).toContain(message);
});

test.each([
  ["int f();", "its declaration does not give its parameters"],
  ["extern int (*f)(int);", "it is a variable, of type `int (*)(int)`"],
  ["static inline int f(int x) { return x; }", "it is `static` in this file"],
  ["struct hidden; void f(struct hidden);", "`struct hidden` is incomplete"],
  ["struct { int x; } f(void);", "`struct <anonymous>` has no name"],
  ["void f(_Decimal64);", "values of `_Decimal64` cannot be compared"],
  ["__attribute__((ms_abi)) int f(int);", "its calling convention or its types cannot be copied"],
])("a fake of %s", async (declaration, reason) => {
  const errors = await refusal(`${declaration}\nCESTER_FAKE(f);`, { env: { CC: "gcc" } });
  expect(errors).toMatch(/^t\.c:3:/m);
  expect(errors).toContain(`\`f\` cannot be faked: ${reason}`);
});

test("a fake of a C++ function", async () => {
  const errors = await refusal({ "t.cpp": `${header}int f(int);\nCESTER_FAKE(f);` });
  expect(errors).toContain("t.cpp:3:1: error: `f` cannot be faked: it has C++ linkage");
});

test.each(["CESTER_FAKE(puts);", "CESTER_CASE(c) { cester_assert_eq(1, 1); }"])(
  "the single header says that it has no %s",
  async (text) => {
    const cwd = scratch({ "t.c": `#include "${join(checkout, "dist/cester.h")}"\n${text}\n` });
    const { status, stderr } = await run("gcc", ["-fsyntax-only", "t.c"], { cwd });
    expect(status).toBe(1);
    expect(stderr).toMatch(/not.in.the.single.header/);
  },
);

test("an expectation above its fake, in a header", async () => {
  const errors = await refusal({
    "early.h": "int f(int);\nstatic void early(void) {\n  cester_expect(f, 1);\n}\n",
    "t.c": `${header}#include "early.h"\nCESTER_FAKE(f);`,
  });
  expect(errors).toContain("early.h:3:1: error: `f` has no fake at this point in the file");
});
