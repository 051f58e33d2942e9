// What cester-build adds to the dialect. A case named `ok_*` must pass, `bad_*` fail, `skip_*` skip.
import { existsSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { build, header, refusal } from "../support/suite.ts";

function expectNamesToTell(report) {
  const told = (name) =>
    ({ ok: "pass", bad: "fail", skip: "skip" })[name.match(/(ok|bad|skip)(_|$)/)[1]];
  expect(report.verdicts).toEqual(
    Object.fromEntries(Object.keys(report.verdicts).map((name) => [name, told(name)])),
  );
}

const source = `
struct sum { int a, b, total; };
static int reached, each;
static void need_two(int n) { CESTER_REQUIRE(cester_assert_int_eq(n, 2)); }
static void on_term(int number) { reached = number; }
static void nap(void) { clock_t end = clock() + CLOCKS_PER_SEC / 10; while (clock() < end) {} }

CESTER_TABLE_TEST(adds, t, struct sum, row, cester_assert_int_eq(row.a + row.b, row.total);)
CESTER_ROW(adds, ok_small, 1, 2, 3)
CESTER_ROW(adds, bad_sum, 2, 2, 5)

CESTER_TEST(ok_require, t, need_two(2);)
CESTER_TEST(bad_require, t, void *p = malloc(1); need_two(3); puts("went on"); free(p);)
CESTER_TEST(bad_require_of_a_value, t, CESTER_REQUIRE(reached == 0);)
CESTER_TEST(skip_now, t, CESTER_SKIP("no printer"); abort();)
CESTER_TEST(bad_before_skipping, t, cester_assert_true(0); CESTER_SKIP("too late");)
CESTER_TEST(skip_elsewhere, t, abort();)
CESTER_TEST(skip_here, t, abort();)
CESTER_TEST(ok_here, t, ;)

CESTER_TEST(ok_near, t, cester_assert_double_near(1.0, 1.05, 0.1); cester_assert_float_near(1, 1, 0); cester_assert_ldouble_near(2, 1, 1);)
CESTER_TEST(bad_near, t, cester_assert_double_near(1.0, 1.5, 0.1);)
CESTER_TEST(bad_near_nan, t, volatile double zero = 0; cester_assert_double_near(zero / zero, 1, 1e300);)
CESTER_TEST(bad_tolerance, t, cester_assert_double_near(1, 1, -1);)
CESTER_TEST(bad_close_floats, t, cester_assert_double_eq(0.1 + 0.2, 0.3);)
CESTER_TEST(ok_memory, t, cester_assert_mem_eq("ab\\0c", "ab\\0c", 4); cester_assert_mem_eq(NULL, NULL, 0);)
CESTER_TEST(bad_memory, t, cester_assert_mem_eq("ab\\0c", "ab\\0d", 4);)
CESTER_TEST(bad_null_memory, t, cester_assert_mem_eq("a", NULL, 1);)
CESTER_TEST(ok_array, t, double a[] = {0.0, 1}, b[] = {-0.0, 1}; cester_assert_array_eq(a, b, 2);)
CESTER_TEST(bad_array, t, short a[] = {1, -2, 3}, b[] = {1, 2, 3}; cester_assert_array_eq(a, b, 3);)
CESTER_TEST(bad_array_types, t, int a[] = {0}; char b[] = {0}; cester_assert_array_eq(a, b, 1);)
CESTER_TEST(bad_lines, t, cester_assert_str_eq("one\\ntwo\\nthree\\n", "one\\n2\\nthree\\n");)

CESTER_TEST(ok_program, t, cester_program p = CESTER_RUN_PROGRAM("in", "sh", "-c", "cat; echo \\"$0\\" >&2; exit 3", "$a b;");
  cester_assert_int_eq(p.status, 3); cester_assert_str_eq(p.out, "in"); cester_assert_str_eq(p.err, "$a b;\\n");
  cester_assert_int_eq(CESTER_RUN_PROGRAM(NULL, "sh", "-c", "kill $$").signal, SIGTERM);)
CESTER_TEST(bad_no_program, t, CESTER_RUN_PROGRAM(NULL, "no-such-program");)
CESTER_TEST(bad_slow_program, t, CESTER_RUN_PROGRAM(NULL, "sleep", "600");)

CESTER_TEST(ok_signal, t, abort();)
CESTER_TEST(bad_other_signal, t, raise(SIGSEGV);)
CESTER_TEST(ok_exit, t, exit(3);)
CESTER_TEST(bad_no_exit, t, ;)
CESTER_TEST(bad_exit_after_failing, t, cester_assert_true(0); exit(3);)
CESTER_TEST(ok_sent_signal, t, signal(SIGUSR1, on_term); while (!*(volatile int *)&reached) pause(); reached = 0;)
CESTER_TEST(bad_sent_signal, t, for (;;) pause();)
CESTER_TEST(ok_soft_limit, t, ;)
CESTER_TEST(bad_soft_limit, t, nap(); puts("finished");)

CESTER_TEST(ok_no_memory, t, void *p; CESTER_FAIL_ALLOCATION(2); p = malloc(1); cester_assert_not_null(p);
  cester_assert_null(realloc(p, 9)); free(p); p = calloc(1, 1); cester_assert_not_null(p); free(p);)
CESTER_TEST(bad_failure_never_comes, t, CESTER_FAIL_ALLOCATION(1);)
CESTER_TEST(ok_memory_is_back, t, void *p = malloc(1); cester_assert_not_null(p); free(p);)
CESTER_TEST(bad_allocation_zero, t, CESTER_FAIL_ALLOCATION(0);)
CESTER_TEST(bad_fixture_name, t, CESTER_CALL_FIXTURE(SETUP);)
CESTER_TEST(bad_missing_fixture, t, CESTER_CALL_FIXTURE(AFTER_ALL);)
CESTER_TEST(bad_crash_in_folder, t, char path[999]; sprintf(path, "%s/sub", CESTER_TEMP_DIR()); mkdir(path, 0);
  printf("%s", CESTER_TEMP_DIR()); raise(SIGKILL);)
#ifdef FIXTURES
CESTER_BEFORE_EACH(t, name, i, each++;)
CESTER_AFTER_EACH(t, name, i, if (!strcmp(name, "bad_require")) puts("tidied");)
CESTER_TEST(ok_fixture_by_hand, t, int was = each; CESTER_CALL_FIXTURE(BEFORE_EACH); cester_assert_int_eq(each, was + 1);)
#endif

CESTER_COMPILE_TEST(ok_compiles, struct sum s = {1, 2, 3}; (void)s;)
CESTER_COMPILE_TEST(bad_compiles, struct sum s; s.nope = 1;)
CESTER_COMPILE_ERROR_TEST(ok_rejected, "nope", struct sum s; s.nope = 1;)
CESTER_COMPILE_ERROR_TEST(bad_accepted, "nope", ;)
CESTER_COMPILE_ERROR_TEST(bad_other_reason, "nope", missing = 1;)
#define HIDDEN CESTER_COMPILE_TEST(bad_made_by_macro, ;)
HIDDEN

CESTER_OPTIONS(
  (void)each;
  if (getenv("FORKED")) CESTER_ISOLATION();
  CESTER_TEST_ONLY_ON(skip_elsewhere, windows, baremetal); CESTER_TEST_NOT_ON(skip_here, gcc, clang);
  CESTER_TEST_ONLY_ON(ok_here, linux); CESTER_TEST_NOT_ON(ok_here, msvc);
  CESTER_TEST_TIMEOUT(bad_slow_program, 0.3); CESTER_TEST_SHOULD_FAIL(bad_no_program);
  CESTER_TEST_SHOULD_SIGNAL(ok_signal, SIGABRT); CESTER_TEST_SHOULD_SIGNAL(bad_other_signal, SIGABRT);
  CESTER_TEST_SHOULD_EXIT(ok_exit, 3); CESTER_TEST_SHOULD_EXIT(bad_no_exit, 0); CESTER_TEST_SHOULD_EXIT(bad_exit_after_failing, 3);
  CESTER_TEST_SEND_SIGNAL(ok_sent_signal, SIGUSR1, 0.5); CESTER_TEST_SEND_SIGNAL(bad_sent_signal, SIGTERM, 0.05);
  CESTER_TEST_SOFT_TIMEOUT(ok_soft_limit, 60); CESTER_TEST_SOFT_TIMEOUT(bad_soft_limit, 0.01);
)`;

describe("in C89", () => {
  let report = null;
  beforeAll(async () => {
    report = await (await build(source, { env: { CFLAGS: "-std=c89 -pedantic-errors" } })).json();
  });

  test("each gives the verdict that its name says", () => {
    expect(report.cases).toHaveLength(47);
    expectNamesToTell(report);
  });

  test.for([
    ["adds.bad_sum", "in the row at t.c:11: 2, 2, 5"],
    ["bad_require_of_a_value", "it takes an assertion"],
    ["skip_now", "no printer"],
    ["skip_elsewhere", "only on windows, baremetal"],
    ["bad_near", "expected 1.000000, received 1.500000, off by 0.5 with a tolerance of 0.1"],
    ["bad_tolerance", "the tolerance must be zero or more"],
    ["bad_close_floats", "expected 0.30000000000000004, received 0.29999999999999999"],
    ["bad_memory", "first difference at byte 3 of 4: expected 0x63, received 0x64"],
    ["bad_array", "first difference at index 1 of 3: expected -2, received 2"],
    ["bad_array_types", "use cester_assert_mem_eq"],
    ["bad_lines", "    one\\n\n  - two\\n\n  + 2\\n\n    three\\n"],
    ["bad_no_program", "cannot run `no-such-program`"],
    ["bad_slow_program", "timed out at the limit of 0.30 seconds"],
    ["bad_other_signal", "Expected to be ended by SIGABRT"],
    ["bad_sent_signal", "SIGTERM"],
    ["bad_soft_limit", "seconds, over the soft limit of 0.010"],
    ["bad_allocation_zero", "it counts from 1"],
    ["bad_fixture_name", "`SETUP` is not BEFORE_ALL"],
    ["bad_compiles", "the snippet did not compile"],
    ["bad_other_reason", "but it failed with: 'missing' undeclared"],
    ["bad_made_by_macro", "has to be written out"],
  ])("%s says why", ([name, text]) => {
    expect(report.case[name].message).toContain(text);
  });

  test("what must stop stops, what must finish finishes, and the folder goes", () => {
    expect(report.case.bad_require).toMatchObject({ stdout: "", result: "failure" });
    expect(report.case.bad_soft_limit.stdout).toBe("finished\n");
    expect(report.case["adds.bad_sum"].line).toBe(11);
    expect(report.case.bad_crash_in_folder.stdout).toMatch(/cester-\w{6}$/);
    expect(existsSync(report.case.bad_crash_in_folder.stdout)).toBe(false);
  });
});

test("the same holds with fixtures, shared or forked, in C++ under clang", async () => {
  const suite = await build(
    { "t.cpp": header + source },
    { env: { CC: "clang", CXXFLAGS: "-DFIXTURES" } },
  );
  for (const report of await Promise.all([
    suite.json(),
    suite.json([], { env: { FORKED: "1" } }),
  ])) {
    expectNamesToTell(report);
    expect(report.case.bad_require.stdout).toBe("tidied\n");
  }
});

test("ranges and types make a case each, and a C++ case unwinds when it stops", async () => {
  const suite = await build({
    "t.cpp": `${header}#include <utility>
      #define LAST (1)
      struct Guard { ~Guard() { puts("unwound"); } };
      CESTER_RANGE_TEST(sign, t, n, -1, LAST, cester_assert_int_ge(n, 0);)
      CESTER_TYPED_TEST(small, t, T, Guard guard; CESTER_REQUIRE(cester_assert_true(sizeof(T) < 4));)
      CESTER_TYPE(small, char, char)
      CESTER_TYPE(small, pair, std::pair<int, int>)`,
  });
  const report = await suite.json();
  expect(report.verdicts).toEqual({
    "sign.-1": "fail",
    "sign.0": "pass",
    "sign.1": "pass",
    "small.char": "pass",
    "small.pair": "fail",
  });
  expect(report.case["small.pair"]).toMatchObject({
    line: 8,
    stdout: "unwound\n",
    message: expect.stringContaining("std::pair<int, int>"),
  });
  expect(Object.keys((await suite.json(["--cester-test=small,sign.-1"])).verdicts)).toEqual([
    "sign.-1",
    "small.char",
    "small.pair",
  ]);
});

test.for([
  ["CESTER_TABLE_TEST(lonely, t, int, row, )", "t.c:2:1: error: `lonely` has no rows or types"],
  [
    "CESTER_TABLE_TEST(x, t, int, row, )\nCESTER_ROW(x, a, 1)\nCESTER_ROW(x, a, 2)",
    "t.c:4:1: error:",
  ],
  ["CESTER_RANGE_TEST(backwards, t, n, 3, 1, )", "the range `backwards` needs"],
  ["CESTER_TYPED_TEST(in_c, t, T, )", "CESTER_TYPED_TEST_needs_a_cplusplus_file"],
])("misuse stops the build: %s", async ([text, message]) => {
  expect(await refusal(text)).toContain(message);
});

test("misuse in the options block fails the run and says where", async () => {
  const suite =
    await build(`CESTER_TEST(a, t, ) CESTER_OPTIONS(CESTER_TEST_ONLY_ON(a, amiga); CESTER_TEST_TIMEOUT(a, 0);
    CESTER_TEST_SHOULD_SIGNAL(a, 0); CESTER_TEST_SHOULD_EXIT(a, 256);)`);
  const report = await suite.json();
  expect(report.status).toBe(1);
  expect(
    report.errors.map(({ message }) => message.match(/^UsageError t.c:\d: .* => (\w+):/)[1]),
  ).toEqual([
    "CESTER_TEST_ONLY_ON",
    "CESTER_TEST_TIMEOUT",
    "CESTER_TEST_SHOULD_SIGNAL",
    "CESTER_TEST_SHOULD_EXIT",
  ]);
});
