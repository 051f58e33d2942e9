// A function that nothing defines links, and fails the case that reaches it.
import { join } from "node:path";
import { expect, test } from "vitest";
import { must, scratch } from "../support/shell.ts";
import { build, header, refusal } from "../support/suite.ts";

test.for(["-O0", "-O2 -fno-plt"])("only the cases that reach it fail, with %s", async (CFLAGS) => {
  const cwd = scratch({ "radio.c": "void radio_on(void); void send_all(void) { radio_on(); }" });
  await must("gcc", ["-shared", "-fPIC", "radio.c", "-o", "libradio.so"], { cwd });
  const stub = `${header}int now(void) { return 1; } CESTER_CASE(has_a_clock) {}`;
  const suite = await build(
    {
      "motor.c": `void dma_start(void), idle(void); int now(void); void (*const tasks[])(void) = {idle};
        void spin(void) { dma_start(); } int age(void) { return now(); }`,
      "optional.c":
        "__attribute__((weak)) void dma_start(void); int has_dma(void) { return dma_start != 0; }",
      "bus.cpp":
        'namespace bus { void reset(int); } extern "C" void restart(void) { bus::reset(1); }',
      "one.c": stub,
      "two.c": stub,
      "t.c": `${header}void spin(void), send_all(void), restart(void); int has_dma(void), age(void);
        extern void (*const tasks[])(void);
        CESTER_CASE(weak_stays_null) { cester_assert_false(has_dma()); }
        CESTER_CASE(dma_start) { spin(); }
        CESTER_CASE(idle) { tasks[0](); }
        CESTER_CASE(radio_on) { send_all(); }
        CESTER_CASE(reset) { restart(); }
        CESTER_CASE(now) { age(); }
        CESTER_OPTIONS(CESTER_TEST_SHOULD_FAIL(dma_start); CESTER_TEST_SHOULD_SEGFAULT(idle);)`,
    },
    { words: [join(cwd, "libradio.so")], env: { CFLAGS: `${CFLAGS} -g` } },
  );
  const report = await suite.json();
  expect([suite.warnings, report.verdicts.weak_stays_null]).toEqual(["", "pass"]);
  for (const name of ["dma_start", "idle", "radio_on", "reset", "now"]) {
    expect(report.case[name]).toMatchObject({
      verdict: "fail",
      message: expect.stringMatching(`${name}\` was called.*link its source, or fake it`),
    });
  }
});

const counter = "extern int ticks, limit; int is_late(void) { return ticks > limit; }";

test("variables that nothing defines get one error", async () => {
  expect(await refusal({ "clock.c": counter, "t.c": `${header}CESTER_CASE(c) {}` })).toMatch(
    /^clock.c: error: this file uses `ticks`, which nothing defines\nclock.c: note: .*`limit`.*\n {2}help: .*\n$/,
  );
});

test("what the linker supplies or discards is left to it", async () => {
  const files = {
    "clock.c": counter,
    "t.c": `${header}extern char end; int from_rom(void); int in_ram(void) { return 4; }
      CESTER_CASE(c) { cester_assert_int_eq(4, from_rom()); cester_assert_ptr_ne(NULL, &end); }`,
  };
  const env = {
    CFLAGS: "-ffunction-sections",
    LDFLAGS: "-Wl,--gc-sections,--defsym=from_rom=in_ram",
  };
  expect((await (await build(files, { env })).json()).verdicts).toEqual({ c: "pass" });
});
