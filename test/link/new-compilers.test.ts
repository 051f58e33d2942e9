// What newer compilers do with calls. The matrix runs this file with them, and older ones must agree.
import { expect, test } from "vitest";
import { cester, scratch } from "../support/shell.ts";
import { build, header, library } from "../support/suite.ts";

/** Either the case passes, or the build stops with the cause. */
async function passesOrStops(files, words, env, cause) {
  const { status, output } = await cester(["run", ...words], { cwd: scratch(files), env });
  expect(output).toMatch(status === 0 ? /Passing: 1 / : cause);
}

test("a caller sees a result that the real function never gives", async () => {
  const code = `int rand(void); __attribute__((noinline)) int send(void) { rand(); return 0; }
    int works(void) { return send() == 0; }`;
  const archive = await library(scratch({ "code.c": code }), ["code.c"], ["-O2"]);
  const source = `${header}int send(void), works(void); CESTER_FAKE(send);
    CESTER_CASE(a) { cester_expect(send)->returns = -1; cester_assert_false(works()); }`;
  await passesOrStops({ "t.c": source }, ["t.c", archive], {}, /optimised for the real function/);
});

test("a variadic call that clang fortifies reaches its fake", async () => {
  const files = {
    "code.c":
      '#include <stdio.h>\nchar text[8]; int label(int n) { return sprintf(text, "%d", n); }',
    "t.c": `${header}int label(int); CESTER_FAKE(sprintf);
      CESTER_CASE(a) { cester_expect_any(sprintf)->returns = 9; cester_assert_eq(9, label(1)); }`,
  };
  const env = { CC: "clang", CFLAGS: "-O2 -D_FORTIFY_SOURCE=2" };
  await passesOrStops(files, ["t.c", "code.c"], env, /_FORTIFY_SOURCE has put a function/);
});

test.for(["-O0", "-O2"])(
  "at %s, clang still defines the helpers of the C++ library",
  async (level) => {
    const source = `#include <memory>\n#include <utility>\n${header}
    CESTER_CASE(moves) { int n = 1;
      cester_assert_eq(4, std::move(n) + std::forward<int>(n) + std::as_const(n) + std::move_if_noexcept(n));
      cester_assert_eq(&n, std::addressof(n)); }`;
    const env = { CC: "clang", CXX: "clang++", CXXFLAGS: `-std=c++17 ${level}` };
    expect((await (await build({ "t.cpp": source }, { env })).json()).verdicts).toEqual({
      moves: "pass",
    });
  },
);
