import { join } from "node:path";
import { expect, test } from "vitest";
import { must, scratch } from "../support/shell.ts";
import { build, header, library, refusal } from "../support/suite.ts";

const passes = async (suite) => {
  const { status, output } = await suite.run();
  expect(status, output).toBe(0);
};
const libraryOf = (files, flags, compiler) =>
  library(scratch(files), Object.keys(files), flags, compiler);
const rate = "int rate(void) { return 1; }\n";
const cost = "int rate(void);\nint cost(void) { return 10 * rate(); }\n";
const mockOfRate =
  "int cost(void);\nCESTER_MOCK_SIMPLE_FUNCTION(rate(void), int, 5)\nCESTER_TEST(a, t, cester_assert_int_eq(cost(), 50);)";

test("a case counts its mock's calls and switches it off and on", async () => {
  const suite = await build(
    {
      "code.c": rate + cost,
      "t.c": `${header}${mockOfRate}
      CESTER_BEFORE_EACH(t, name, i, rate();)
      CESTER_TEST(b, t, cost(); cester_assert_uint_eq(CESTER_MOCK_CALLS(rate), 2);
        CESTER_MOCK_OFF(rate); cester_assert_int_eq(cost(), 10); CESTER_MOCK_ON(rate); cester_assert_int_eq(cost(), 50);
        cester_assert_uint_eq(CESTER_MOCK_CALLS(rate), 3); CESTER_MOCK_OFF(rate);)
      CESTER_TEST(on_again, t, cester_assert_int_eq(cost(), 50);)
      CESTER_TEST(misspelt, t, cester_assert_uint_eq(CESTER_MOCK_CALLS(rat), 0);)`,
    },
    { env: { CFLAGS: "-O3 -flto -fvisibility=hidden" } },
  );
  const report = await suite.json();
  expect(report.verdicts).toEqual({ a: "pass", b: "pass", on_again: "pass", misspelt: "fail" });
  expect(report.case.misspelt.message).toContain("this file has no mock of `rat`");
});

test("mocks of what the runtime and the leak tracker use do not reach them", async () => {
  const mocks = [
    "strlen(const char *s), size_t, 99",
    "memcpy(void *a, const void *b, size_t n), void *, NULL",
    "realloc(void *p, size_t n), void *, NULL",
    "fflush(FILE *f), int, -1",
    "getpid(void), pid_t, 1",
    "dup2(int a, int b), int, -1",
    "clock_gettime(clockid_t c, struct timespec *s), int, -1",
    "toupper(int c), int, 0",
  ];
  const suite = await build(`#include <ctype.h>
    ${mocks.map((mock) => `CESTER_MOCK_SIMPLE_FUNCTION(${mock})`).join("\n")}
    CESTER_MOCK_FUNCTION(free(void *p), void, __real_free(p);)
    CESTER_MOCK_FUNCTION(exit(int status), void, CESTER_SKIP("exit");)
    CESTER_TEST(a, t, cester_assert_int_eq(strlen("x"), 99); CESTER_CAPTURE_STDOUT(); putchar('x'); cester_assert_printf_equal("x"); CESTER_RELEASE_STDOUT();
      free(malloc(1)); cester_assert_uint_eq(CESTER_MOCK_CALLS(free), 1); cester_assert_uint_eq(CESTER_MOCK_CALLS(memcpy), 0);)
    CESTER_TEST(b, t, cester_assert_str_eq("left", "right");)
    CESTER_TEST(c, t, exit(1);)`);
  const report = await suite.json();
  expect(report.verdicts).toEqual({ a: "pass", b: "fail", c: "skip" });
  expect(report.case.b.message).toContain("expected 'left', received 'right'");
});

test("the suite's own sources reach mocks through builtins, fortification and renames", async () => {
  const suite = await build(
    {
      "code.c": `#include <stdio.h>\n#include <stdlib.h>
      int work(void) { int n; return printf("hi\\n") + atoi("1") + sscanf("1", "%d", &n) + (fopen("/dev/null", "r") ? 0 : 1000); }`,
      "t.cpp": `${header}extern "C" int work(void);
      CESTER_MOCK_SIMPLE_FUNCTION(printf(const char *f, ...), int, 1)
      CESTER_MOCK_SIMPLE_FUNCTION(atoi(const char *s), int, 10)
      CESTER_MOCK_SIMPLE_FUNCTION(sscanf(const char *s, const char *f, ...), int, 100)
      CESTER_MOCK_SIMPLE_FUNCTION(fopen(const char *p, const char *m), FILE *, NULL)
      CESTER_TEST(a, t, cester_assert_int_eq(work(), 1111);)`,
    },
    { env: { CFLAGS: "-O2 -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64" } },
  );
  expect(suite.warnings).toBe("");
  await passes(suite);
});

test.for(["gcc", "clang"])("a library built by %s with LTO reaches the mock", async (compiler) => {
  const words = [await libraryOf({ "rate.c": rate, "cost.c": cost }, ["-O2", "-flto"], compiler)];
  const suite = await build(mockOfRate, {
    words,
    env: { CC: compiler, LDFLAGS: compiler === "gcc" ? "-flto" : "-flto -O2" },
  });
  expect(suite.warnings).toBe("");
  await passes(suite);
});

test("a library given with -l, or linked whole, is patched too", async () => {
  const archive = await libraryOf({ "code.c": rate + cost });
  await passes(await build(mockOfRate, { env: { LDFLAGS: `-L${join(archive, "..")} -lcode` } }));
  await passes(
    await build(mockOfRate, {
      env: { LDFLAGS: `-Wl,--whole-archive ${archive} -Wl,--no-whole-archive` },
    }),
  );
});

test("a file that calls a function which only another file mocks fails, and says so", async () => {
  const suite = await build({
    "code.c": cost,
    "a.c": header + mockOfRate,
    "b.c": `${header}int cost(void);\nCESTER_TEST(b, t, cost();)`,
  });
  const report = await suite.json();
  expect(report.verdicts).toEqual({ a: "pass", b: "fail" });
  expect(report.case.b.message).toContain("`rate` was called, but it has no real definition");
});

test("a mock that nothing calls draws one warning, however many files have it", async () => {
  const file = `${header}#include "mocks.h"\nCESTER_CASE(c) {}`;
  const mocks =
    "CESTER_MOCK_SIMPLE_FUNCTION(rnad(void), int, 1)\nCESTER_MOCK_SIMPLE_FUNCTION(rand(void), int, 1)\n";
  expect((await build({ "mocks.h": mocks, "a.c": file, "b.c": file })).warnings).toMatch(
    /^mocks.h:1:1: warning: nothing .* `rnad`\n {2}help: check its spelling.*\nmocks.h:2:1: warning: nothing .* `rand`\n {2}help: remove the mock.*\n$/,
  );
});

test("a linker without --wrap builds a suite that has mocks", async () => {
  const folder = scratch({
    ld: '#!/bin/sh\ncase "$*" in *--wrap*) echo "ld: unknown option: --wrap" >&2; exit 1;; esac\nexec ld.bfd "$@"\n',
  });
  await must("chmod", ["+x", join(folder, "ld")]);
  const files = { "code.c": rate + cost, "t.c": header + mockOfRate };
  await passes(await build(files, { env: { LDFLAGS: `-B${folder}` } }));
});

test("--wrap flags that are left over from libcester, or written for a wrapper by hand, still work", async () => {
  const byHand = (n) => `${header}int cost(void), __real_cost(void);
    int __wrap_cost(void) { return __real_cost() + ${n}; }
    CESTER_CASE(a) { cester_assert_int_eq(cost(), ${10 + n}); }`;
  const suite = await build(
    {
      "rate.c": rate,
      "cost.c": cost,
      "one.c": byHand(1),
      "two.c": byHand(2),
      "mocked.c": `${header}int __real_cost(void); CESTER_MOCK_FUNCTION(rate(void), int, return __real_rate() + 4;)
        CESTER_CASE(a) { cester_assert_int_eq(__real_cost(), 50); }`,
    },
    { env: { LDFLAGS: "-Wl,--wrap=rate -Wl,--wrap,cost" } },
  );
  expect((await suite.json()).byId).toEqual({
    "one.a": "pass",
    "two.a": "pass",
    "mocked.a": "pass",
  });
});

test("a mock in a source with no cases holds for every file that has none of its own", async () => {
  const suite = await build({
    "code.c": rate + cost,
    "mocks.c": `${header}CESTER_MOCK_SIMPLE_FUNCTION(rate(void), int, 2)`,
    "own.c": header + mockOfRate,
    "plain.c": `${header}int cost(void);
      CESTER_CASE(a) { cester_assert_int_eq(cost(), 20); cester_assert_uint_eq(CESTER_MOCK_CALLS(rate), 1);
        CESTER_MOCK_OFF(rate); cester_assert_int_eq(cost(), 10); }
      CESTER_CASE(b) { cester_assert_int_eq(cost(), 20); cester_assert_uint_eq(CESTER_MOCK_CALLS(rate), 1); }
      CESTER_BEFORE_ALL(t, cost();)`,
  });
  expect((await suite.json()).byId).toEqual({
    "own.a": "pass",
    "plain.a": "pass",
    "plain.b": "pass",
  });
});

test("two mocks for the whole suite are an error", async () => {
  const mock = `${header}CESTER_MOCK_SIMPLE_FUNCTION(rand(void), int, 2)`;
  expect(await refusal({ "a.c": mock, "b.c": mock })).toMatch(
    /^b.c:2:1: error: two sources with no cases mock `rand`.*\na.c:2:1: note/,
  );
});

test("the real function is taken from its archive only if the file asks for it", async () => {
  const driver = "void vendor(void);\nint rate(void) { vendor(); return 1; }";
  const words = [await libraryOf({ "rate.c": driver, "cost.c": cost })];
  await passes(await build(mockOfRate, { words }));
  await passes(
    await build(
      `${mockOfRate} void vendor(void) {}
      CESTER_CASE(off) { CESTER_MOCK_OFF(rate); cester_assert_int_eq(cost(), 10); }`,
      { words },
    ),
  );
});

test.for(["gcc", "clang"])("%s: a mocked function's name need not be ASCII", async (CC) => {
  const source = `CESTER_MOCK_SIMPLE_FUNCTION(größe(void), int, 4) CESTER_CASE(a) { cester_assert_int_eq(4, größe()); }`;
  await passes(await build(source, { env: { CC } }));
});

test("the linker may discard a real function that every file mocks", async () => {
  const driver = "void vendor(void);\nint rate(void) { vendor(); return 1; }\n";
  const env = { CFLAGS: "-ffunction-sections", LDFLAGS: "-Wl,--gc-sections" };
  await passes(await build({ "code.c": driver + cost, "t.c": header + mockOfRate }, { env }));
});

test.for(["gcc", "clang"])(
  "%s: functions with C++ linkage are mocked, overload by overload",
  async (CC) => {
    const store =
      "int stock(int); int stock(const char *); namespace shop { int rent(int); } int total();";
    const suite = await build(
      {
        "store.h": store,
        "code.cpp": `#include "store.h"
        int stock(int) { return 1; } int stock(const char *) { return 10; } int shop::rent(int) { return 100; }
        int total() { return stock(0) + stock("") + shop::rent(0); }`,
        "cost.c": rate + cost,
        "t.cpp": `${header}#include "store.h"
        extern "C" int cost(void);
        CESTER_MOCK_FUNCTION(stock(int item), int, return __real_stock(item) + 1;)
        namespace shop { CESTER_MOCK_SIMPLE_FUNCTION(rent(int), int, 300) }
        CESTER_MOCK_FUNCTION(rate(void), int, return __real_rate() + 4;)
        CESTER_CASE(a) { cester_assert_int_eq(total(), 312); cester_assert_int_eq(cost() + rate(), 55); }`,
      },
      { env: { CC, CXXFLAGS: "-O0" } },
    );
    expect(suite.warnings).toBe("");
    await passes(suite);
  },
);
