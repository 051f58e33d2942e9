// Fakes of a whole header, and of the `static inline` functions that a header defines.
import { expect, test } from "vitest";
import { scratch, write } from "../support/shell.ts";
import { build, buildIn, expectNamedVerdicts, header, refusal } from "../support/suite.ts";

const hal = {
  "clock.h": "int clock_hz(void);\n",
  "hal.h": `#pragma once
#include <string.h>
#include "clock.h"
#ifdef __cplusplus
extern "C" {
#endif
typedef struct { volatile unsigned mode[8]; } bank;
typedef void hal_callback(int);
extern int hal_ticks;
int hal_init(void), hal_sleep(int ticks);
void hal_write(bank *port, int level);
int (*hal_hook(int kind))(void);
hal_callback hal_notify;
int hal_renamed(void) __asm__("hal_renamed_v2");
int hal_version(void);
__attribute__((ms_abi)) int hal_cannot_be_faked(int);
__attribute__((noreturn)) void _Reset(void);
static inline void hal_set_mode(bank *port, int pin) { port->mode[pin] = 1; }
#ifdef __cplusplus
}
#endif
`,
};
const withHal = `${header}#include "hal.h"\n`;

test.for(["gcc", "clang"])("with %s, one line fakes what a header declares", async (CC) => {
  const faked = `${withHal}CESTER_FAKE_HEADER("hal.h");\n`;
  const files = {
    ...hal,
    "driver.c": `#include "hal.h"
      int clock_hz(void) { return 8; }
      int hal_sleep(int ticks) { return -ticks; }
      int start(bank *port);
      int start(bank *port) { if (hal_init()) return -1; hal_write(port, clock_hz()); return 0; }`,
    "helpers.c": `${faked}void expect_init(void); void expect_init(void) { cester_expect(hal_init)->returns = 1; }`,
    "t.c": `${faked}int start(bank *);
      CESTER_FAKE(hal_write);
      CESTER_MOCK_SIMPLE_FUNCTION(hal_version(void), int, 2)
      CESTER_CASE(pass_only_its_own) { bank port; cester_expect(hal_init); cester_expect(hal_write, &port, 8); start(&port); }
      CESTER_CASE(pass_mock) { cester_assert_eq(2, hal_version()); }
      CESTER_CASE(pass_real) { cester_allow(hal_sleep)->calls = __real_hal_sleep; cester_assert_eq(-1, hal_sleep(1)); }
      CESTER_CASE(pass_typedef) { cester_expect(hal_notify, 1); hal_notify(1); }
      CESTER_CASE(fail_renamed) { hal_renamed(); }
      CESTER_CASE(pass_never_returns) { cester_expect(_Reset); CESTER_CATCH(_Reset()); }
      CESTER_CASE(fail_unnamed) { hal_hook(1); }`,
    "u.cpp": `${faked}extern "C" { int start(bank *); void expect_init(void); }
      CESTER_CASE(pass_by_a_helper) { expect_init(); cester_assert_eq(-1, start(0)); }
      CESTER_CASE(pass_counted_and_switched) {
        cester_assert_eq(0, CESTER_MOCK_CALLS(hal_sleep));
        CESTER_MOCK_OFF(hal_sleep);
        cester_assert_eq(-1, hal_sleep(1));
      }
      CESTER_CASE(fail_though_it_is_defined) { hal_sleep(1); }`,
  };
  const suite = await build(files, { env: { CC, CFLAGS: "-g -Wall -Wextra" } });
  const report = await suite.json();
  expect(suite.warnings).toBe("");
  expectNamedVerdicts(report, 10);
  expect(report.case.fail_unnamed.message).toContain("hal_hook(...) was not expected");
});

test.for([
  ['CESTER_FAKE_HEADER("other.h");', "needs one header that is included above as `other.h`"],
  [
    'CESTER_FAKE_HEADER("hal.h"); CESTER_CASE(c) { cester_allow(hal_cannot_be_faked); }',
    "`hal_cannot_be_faked` cannot be faked: its calling convention",
  ],
])("%s is refused", async ([text, message]) => {
  const errors = await refusal({ ...hal, "t.c": withHal + text });
  expect(errors).toMatch(/^t\.c:3:\d+: error: /m);
  expect(errors).toContain(message);
});

test("an edit may add an expectation of another function, or put a stub in its place", async () => {
  const folder = scratch(hal);
  for (const text of [
    "CESTER_CASE(pass_nothing) {}",
    "CESTER_CASE(pass_fake) { cester_expect(hal_init); hal_init(); }",
    "int hal_init(void) { return 3; } CESTER_CASE(pass_stub) { cester_assert_eq(3, hal_init()); }",
  ]) {
    write(folder, { "t.c": `${withHal}CESTER_FAKE_HEADER("hal.h");\n${text}\n` });
    expectNamedVerdicts(await (await buildIn(folder, ["t.c"])).json(), 1);
  }
});

const inlineCaller = {
  ...hal,
  "lib/led.c": '#include "../hal.h"\nvoid led_init(void) { hal_set_mode((bank *)0x4000, 5); }',
  "t.c": `${withHal}void led_init(void);
    CESTER_FAKE(hal_set_mode);
    CESTER_CASE(pass_pin) { cester_expect(hal_set_mode, (bank *)0x4000, 5); led_init(); }
    CESTER_CASE(fail_pin) { cester_allow(hal_set_mode, (bank *)0x4000, 6); led_init(); }`,
};

test.for(["gcc", "clang"])("with %s, an exposed source calls the fake of an inline", async (CC) => {
  const forced = hal["hal.h"].replace("static inline", "__attribute__((always_inline)) $&");
  const env = { CC, CFLAGS: "-O2 -Dalways_inline=unused" };
  const files = { ...inlineCaller, "hal.h": forced };
  const report = await (await build(files, { env, words: ["--expose", "lib/led.c"] })).json();
  expectNamedVerdicts(report, 2);
  expect(report.case.fail_pin.message).toContain("argument 2: 6 != 5");
});

test.for(["-O0", "-O2"])("at %s, a caller of an inline must be exposed", async (CFLAGS) => {
  const errors = await refusal(inlineCaller, { env: { CFLAGS }, words: ["lib/led.c"] });
  expect(errors).toMatch(/error: .*`hal_set_mode`.*led\.c.*expose/is);
});
