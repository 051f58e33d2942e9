// What firmware needs on a host: memory at fixed addresses, and names that the C library has too.
import { expect, test } from "vitest";
import { build, expectNamedVerdicts, header } from "../support/suite.ts";

test("CESTER_MAP_MEMORY gives each case zeroed memory, and refuses what is taken", async () => {
  const suite = await build(`#define AT(address) (*(volatile unsigned *)(address))
    static int global = 7;
    CESTER_SETUP() { CESTER_MAP_MEMORY(0x48020400, 0x400); }
    CESTER_CASE(pass_writes) { AT(0x48020404) = 1; AT(0x480207fc) = 2; }
    CESTER_CASE(pass_starts_zeroed) { cester_assert_uint_eq(0, AT(0x48020404)); }
    CESTER_CASE(pass_shares_a_page) {
      AT(0x48020404) = AT(0x48020000) = AT(0x48020800) = 5;
      CESTER_MAP_MEMORY((unsigned *)0x4801f000, 0x1400);
      CESTER_MAP_MEMORY(0x48020800, 0x100000);
      cester_assert_uint_eq(5, AT(0x48020404));
      cester_assert_uint_eq(0, AT(0x4801f000) | AT(0x48020000) | AT(0x48020800) | AT(0x481207fc));
    }
    CESTER_CASE(fail_unmapped_again) { AT(0x48100008) = 1; }
    CESTER_CASE(fail_twice) { CESTER_MAP_MEMORY(0x48020700, 0x200); }
    CESTER_CASE(fail_taken) { CESTER_MAP_MEMORY(&global, 4); }
    CESTER_CASE(fail_wraps_around) { CESTER_MAP_MEMORY(0x49000000, (size_t)-1); }
    CESTER_CASE(pass_global_is_intact) { cester_assert_int_eq(7, global); }
    CESTER_CASE(fail_raises) { raise(SIGSEGV); }
    CESTER_OPTIONS(CESTER_TEST_SHOULD_FAIL(fail_taken);)`);
  for (const mode of [[], ["--cester-noisolation"]]) {
    const report = await suite.json(mode);
    expectNamedVerdicts(report, 9);
    expect(report.case.fail_unmapped_again.message).toContain("SIGSEGV at address 0x48100008\n");
    expect(report.case.fail_raises.message).toContain("was ended by SIGSEGV\n");
    expect(report.case.fail_twice.message).toMatch(/UsageError.*memory at 0x48020700 is taken/);
  }
});

test("a fault in BEFORE_ALL shows its address too", async () => {
  const suite = await build(`CESTER_BEFORE_ALL(t, *(volatile int *)0x50000800 = 1;)
    CESTER_CASE(never_runs) {}`);
  expect((await suite.json()).errors[0].message).toContain("SIGSEGV at address 0x50000800");
});

test("under CESTER_NO_SYSTEM_HEADERS, firmware may define and fake the C library's names", async () => {
  const names = "void sleep(unsigned long); char read(char); char poll(void); typedef int FILE;";
  const text = `#define CESTER_NO_SYSTEM_HEADERS\n${header}${names}
    CESTER_FAKE(sleep);
    CESTER_CASE(pass_own) { cester_expect(sleep, 5); cester_assert_eq(3, poll()); }
    CESTER_CASE(pass_catch) { cester_expect(sleep, 5)->jumps_out = 1; CESTER_CATCH(for (;;) poll()); }
    CESTER_CASE(fail_own) { cester_assert_int_eq(0, read(1)); }`;
  const driver = `${names} char read(char at) { return at + 1; }
    char poll(void) { sleep(5); return read(2); }`;
  const suite = await build({ "t.c": text, "driver.c": driver });
  expectNamedVerdicts(await suite.json(), 3);
});
