// Verdicts where a fixture, a sanitizer, a thread or the end of the program has a part.
import { join } from "node:path";
import { expect, test } from "vitest";
import { junitVerdicts } from "../support/junit.ts";
import { checkout, must, run, scratch } from "../support/shell.ts";
import { build, expectNamedVerdicts, header } from "../support/suite.ts";

test("only the body of a case meets its expectation", async () => {
  const fixtures = {
    before: (code) => `CESTER_BEFORE_EACH(t, name, i, ${code})`,
    after: (code) => `CESTER_AFTER_EACH(t, name, i, ${code})`,
    setup: (code) => `CESTER_SETUP() { ${code} }`,
    teardown: (code) => `CESTER_TEARDOWN() { ${code} }`,
  };
  const endings = [
    ["raise(SIGSEGV);", "CESTER_TEST_SHOULD_SEGFAULT(%)"],
    ["cester_assert_true(0);", "CESTER_TEST_SHOULD_FAIL(%)"],
    ["exit(3);", "CESTER_TEST_SHOULD_EXIT(%, 3)"],
  ];
  // The variable decides whether the fixture or the body is the one to end so.
  const files = Object.entries(fixtures).flatMap(([kind, fixture]) =>
    endings.map(([code, expectation], index) => [
      `${kind}${index}.c`,
      `${header}${fixture(`if (getenv("IN_FIXTURE")) { ${code} }`)}
      CESTER_CASE(c) { if (!getenv("IN_FIXTURE")) { ${code} } }
      CESTER_OPTIONS(${expectation.replace("%", "c")};)`,
    ]),
  );
  const suite = await build(Object.fromEntries(files));
  expect((await suite.json()).summary).toMatchObject({ passed: 12, failed: 0 });
  const inFixture = await suite.json([], { env: { IN_FIXTURE: "1" } });
  expect(inFixture.summary).toMatchObject({ passed: 0, failed: 12 });
});

test("setups and teardowns belong to the case, and leave it isolated", async () => {
  const suite = await build(`static char *kept; static int runs;
    CESTER_SETUP() { kept = malloc(1); printf("a%d ", runs++); } CESTER_SETUP() { printf("b "); }
    CESTER_TEARDOWN() { printf("y"); free(kept); } CESTER_TEARDOWN() { printf("x "); }
    CESTER_CASE(pass_whole) {} CESTER_CASE(fail_leaks) { kept = NULL; }
    CESTER_CASE(fail_early) { CESTER_REQUIRE(cester_assert_true(0)); }
    CESTER_CASE(fail_crashes) { abort(); } CESTER_CASE(skip_early) { CESTER_SKIP("no"); }`);
  const report = await suite.json();
  expectNamedVerdicts(report, 5);
  expect(new Set(report.cases.map(({ stdout }) => stdout))).toEqual(new Set(["a0 b x y"]));
});

const overflow = "volatile int n = 2147483647; n = n + 1;";

test.for(["gcc", "clang"])(
  "%s's sanitizers fail the case that they report, and no other",
  async (CC) => {
    const suite = await build(
      `int peek(int *at) { return *at; }
    CESTER_CASE(fail_overflows) { ${overflow} } CESTER_CASE(pass_clean) {}
    CESTER_CASE(fail_though_expected) { ${overflow} cester_assert_true(0); }
    CESTER_CASE(fail_though_it_exits) { int *p = malloc(1); peek(p + 1); exit(1); }
    CESTER_CASE(pass_wild) { peek((int *)16); }
    CESTER_CASE(pass_grown) { size_t n = 1; char *p = malloc(n), text[500]; FILE *f;
      memset(text, 'x', sizeof text); f = fmemopen(text, sizeof text, "r");
      cester_assert_true(getline(&p, &n, f) > 0); fclose(f); free(p); }
    CESTER_OPTIONS(CESTER_TEST_SHOULD_FAIL(fail_though_expected); CESTER_TEST_SHOULD_SEGFAULT(pass_wild);
      CESTER_TEST_SHOULD_EXIT(fail_though_it_exits, 1);)`,
      { env: { CC, CFLAGS: "-fsanitize=address,undefined" } },
    );
    for (const mode of [[], ["--cester-noisolation"]]) {
      const report = await suite.json(mode);
      expectNamedVerdicts(report, 6);
      expect(report.case.fail_overflows.stderr).toContain("signed integer overflow");
      expect(report.case.pass_wild.stderr).toMatch(/AddressSanitizer: SEGV[\s\S]* in peek/);
    }
  },
);

test("in a shared file, a race or a valgrind error fails its case, and not a later one run alone", async () => {
  const source = (fault) => `#include <pthread.h>
    static int count; static void *bump(void *p) { count++; return p; }
    CESTER_BEFORE_EACH(t, name, i, count = 0;)
    CESTER_CASE(faulty) { ${fault} } CESTER_CASE(clean) { bump(NULL); }`;
  const race =
    "pthread_t t; pthread_create(&t, 0, bump, 0); usleep(50000); count++; pthread_join(t, 0);";
  const racing = await build(source(race), { env: { CFLAGS: "-fsanitize=thread -pthread" } });
  const overrunning = await build(
    source("volatile char *p = malloc(1); p[1] = 0; free((void *)p);"),
  );
  const memcheck = ["-q", "--error-exitcode=9", "--leak-check=full", "--show-reachable=yes"];
  for (const [tool, ...words] of [
    // Some kernels place mappings where ThreadSanitizer does not expect them.
    ["setarch", "-R", racing.binary],
    ["valgrind", ...memcheck, overrunning.binary],
  ]) {
    const whole = await run(tool, [...words, "--cester-output=junitxml"]);
    expect(await junitVerdicts(whole.bytes), whole.stderr).toEqual({
      "t.faulty": "fail",
      "t.clean": "pass",
    });
    const alone = await run(tool, [...words, "--cester-case=t.clean"]);
    expect(alone.status, alone.output).toBe(0);
    if (tool === "valgrind") expect(alone.stderr).toBe("");
  }
});

test("an assertion in exit code counts, and other files' destructors still run once", async () => {
  const guard = (name) =>
    `namespace { struct ${name} { int open; ~${name}() { cester_assert_int_eq(1, open); } } guard; }`;
  const suite = await build({
    "isolated.cpp": `${header}${guard("A")} CESTER_CASE(pass_opens) { guard.open++; } CESTER_CASE(fail_does_not) {}`,
    "shared.cpp": `${header}${guard("B")} CESTER_BEFORE_ALL(t, ;) CESTER_CASE(pass_first) {}
      CESTER_CASE(pass_last) { guard.open += !getenv("FORGET"); }`,
    "handler.c": `${header}static void check(void) { cester_assert_true(0); } CESTER_CASE(fail_later) { atexit(check); }`,
    "plain.cpp": `${header}#include <iostream>
      static struct Loud { ~Loud() { fputs("destroyed\\n", stderr); } } loud;
      CESTER_CASE(pass_prints) { std::ios::sync_with_stdio(false); std::cout << "the clue"; }`,
  });
  const report = await suite.json();
  expectNamedVerdicts(report, 6);
  expect((await suite.run(["--cester-test=pass_first"])).status).toBe(0);
  const forgotten = await suite.json(["--cester-test=shared.*"], { env: { FORGET: "1" } });
  expect(forgotten.errors.map(({ message }) => message).join()).toContain("expected 1, received 0");
  const plain = await suite.json(["--cester-test=pass_prints"]);
  expect([plain.status, plain.stderr, plain.cases[0].stdout]).toEqual([
    0,
    "destroyed\n",
    "the clue",
  ]);
});

test("a timeout holds when signals are blocked", async () => {
  const suite = await build(
    `static void block(void) { sigset_t all; sigfillset(&all); sigprocmask(SIG_BLOCK, &all, 0); }
    CESTER_CASE(forever) { block(); pause(); }
    CESTER_CASE(ends_late) { block(); usleep(700000); }
    CESTER_OPTIONS(CESTER_TEST_TIMEOUT(forever, 0.2); CESTER_TEST_TIMEOUT(ends_late, 0.05);)`,
  );
  const { cases } = await suite.json();
  expect(cases.map(({ result }) => result)).toEqual(["timed_out", "timed_out"]);
  expect(cases[0].message).toContain("help: raise the limit with");
});

test.for(["gcc", "clang"])(
  "%s -ffast-math on the runtime itself does not make NaN pass",
  async (compiler) => {
    const folder = scratch({
      "t.c": `#include "cester.h"\nstatic double nan_value(void) { return strtod("nan", 0); }
      CESTER_CASE(near) { cester_assert_double_near(1.0, nan_value(), 0.1); }
      CESTER_CASE(equal) { cester_assert_double_eq(1.0, nan_value()); }
      CESTER_CASE(array) { double a[1]; a[0] = nan_value(); cester_assert_array_eq(a, a, 1); }`,
    });
    const flags = ["-O1", "-ffast-math", "-I", join(checkout, "dist")];
    await must(compiler, [...flags, "t.c", "-o", "suite"], { cwd: folder });
    expect((await run(join(folder, "suite"))).stdout).toContain("Passing: 0 | Failing: 3");
  },
);
