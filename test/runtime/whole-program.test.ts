// What a program does before and after its cases: threads, exit handlers, `main` and time limits.
import { expect, test } from "vitest";
import { run } from "../support/shell.ts";
import { build, expectNamedVerdicts, header } from "../support/suite.ts";

const pool = `#include <pthread.h>
  #include <semaphore.h>
  static sem_t asked, done;
  static int served;
  static void *serve(void *p) { for (;; sem_post(&done)) { sem_wait(&asked); served++; } return p; }
  __attribute__((constructor)) static void start(void) {
    pthread_t one; sem_init(&asked, 0, 0); sem_init(&done, 0, 0); pthread_create(&one, 0, serve, 0);
  }
  int submit(void) { sem_post(&asked); sem_wait(&done); return served; }
  int crash(void) { return *(volatile int *)8; }`;
const served = (count) => `{ cester_assert_int_eq(${count}, submit()); }`;
const usesPool = `${header}int submit(void), crash(void);`;

test("a thread from a constructor serves every kind of case", async () => {
  const suite = await build(
    {
      "pool.c": pool,
      "isolated.c": `${usesPool} CESTER_OPTIONS(setenv("FROM_OPTIONS", "1", 1); CESTER_TEST_TIMEOUT(fail_hangs, 0.2);)
        CESTER_CASE(pass_first) ${served(1)} CESTER_CASE(pass_second) ${served(1)}
        CESTER_CASE(fail_wrong) ${served(2)} CESTER_CASE(fail_crashes) { puts("said"); crash(); }
        CESTER_CASE(fail_hangs) { for (;;) pause(); }
        CESTER_CASE(pass_environment) { cester_assert_true(getenv("FROM_OPTIONS") && !getenv("CESTER_WORKER")); }`,
      "shared.c": `${usesPool} CESTER_BEFORE_ALL(t, submit();) CESTER_CASE(pass_after_all) ${served(2)}
        CESTER_CASE(fail_exits) { exit(0); } CESTER_CASE(pass_replayed) ${served(3)}`,
      "independent.c": `${usesPool} CESTER_OPTIONS(CESTER_ISOLATION();) CESTER_BEFORE_ALL(t, submit();)
        CESTER_CASE(pass_one) ${served(2)} CESTER_CASE(pass_other) ${served(2)}`,
    },
    { env: { CFLAGS: "-pthread" } },
  );
  const report = await suite.json(["--cester-jobs=2"]);
  expectNamedVerdicts(report, 11);
  expect(report.case.fail_crashes.stdout).toBe("said\n");
  expect(report.case.fail_crashes.message).toMatch(/address 0x8\n {2}in crash at pool.c:10\n/);
});

test("a thread serves the cases under a custom main, whose failure cannot be dropped", async () => {
  const main = `#define CESTER_NO_MAIN\n${usesPool}
    CESTER_CASE(good) ${served(1)} CESTER_CASE(bad) ${served(0)}
    int main(int argc, char **argv) {
      const char *end = getenv("END");
      int status = CESTER_RUN_ALL_TESTS(argc, argv);
      return status ? atoi(end) : 0;
    }`;
  const suite = await build({ "pool.c": pool, "t.c": main }, { env: { CFLAGS: "-pthread" } });
  const endingIn = (END, ...flags) => suite.run(flags, { env: { END } });
  expect((await endingIn("0", "--cester-test=good")).status).toBe(0);
  expect((await endingIn("42")).status).toBe(42);
  expect(await endingIn("0")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("`main` did not return"),
  });
});

test("the exit handlers that a case registered run, and count", async () => {
  const library = `#include <stdio.h>
    #include <stdlib.h>
    static void say(void) { printf("closed"); } static void once(void) { fputs("once\\n", stderr); }
    __attribute__((constructor)) static void start(void) { atexit(once); }
    void open_well(void) { atexit(say); } void open_badly(void) { atexit(abort); }`;
  const uses = `${header}void open_well(void), open_badly(void), open_handle(void);`;
  const suite = await build({
    "library.c": library,
    "helper.c": `${header}static void closed(void) { cester_assert_true(0); } void open_handle(void) { atexit(closed); }`,
    "isolated.c": `${uses} CESTER_CASE(pass_well) { open_well(); } CESTER_CASE(fail_badly) { open_badly(); }
      CESTER_CASE(fail_in_helper) { open_handle(); } CESTER_CASE(fail_though_expected) { open_badly(); }
      CESTER_OPTIONS(CESTER_TEST_SHOULD_SIGNAL(fail_though_expected, SIGABRT);)`,
    "independent.c": `${uses} CESTER_OPTIONS(CESTER_ISOLATION();) CESTER_BEFORE_ALL(t, open_well();)
      CESTER_CASE(pass_silent) {} CESTER_CASE(fail_forked) { open_badly(); }`,
    "shared.c": `${uses} CESTER_BEFORE_ALL(t, ;) CESTER_CASE(pass_shared) { if (getenv("BADLY")) open_badly(); }`,
  });
  const report = await suite.json();
  expectNamedVerdicts(report, 7);
  expect([report.case.pass_well.stdout, report.case.pass_silent.stdout]).toEqual(["closed", ""]);
  expect(report.case.fail_badly.message).toContain("an exit handler was ended by SIGABRT");
  const shared = await suite.json(["--cester-test=shared.*"], { env: { BADLY: "1" } });
  expect([shared.status, shared.errors[0].name]).toEqual([1, "an exit handler"]);
});

test("a helper's destructor checks what each case did", async () => {
  const suite = await build({
    "helper.c": `${header}int locks;
      __attribute__((destructor)) static void check(void) { cester_assert_int_eq(1, locks); }`,
    "t.c": `${header}extern int locks; CESTER_CASE(pass_takes) { locks++; } CESTER_CASE(fail_does_not) {}`,
  });
  expectNamedVerdicts(await suite.json(), 2);
  expect((await suite.run(["--cester-test=pass_takes"])).status).toBe(0);
});

test("a suite with no cases fails, however it is run", async () => {
  const suite = await build("#ifdef UNIT_TESTS\nCESTER_CASE(hidden) {}\n#endif");
  for (const flags of [[], ["--cester-shard=1/2"], ["--cester-unlisted=t.c"]]) {
    const { status, stdout } = await suite.run(flags);
    expect([status, stdout]).toEqual([1, expect.stringContaining("this suite has no cases")]);
  }
});

test("the default time limit follows Bazel's, and gives way to any other", async () => {
  const suite =
    await build(`CESTER_CASE(slow) { usleep(1200000); } CESTER_CASE(hangs) { sleep(20); }
    CESTER_CASE(soft) { usleep(1200000); } CESTER_OPTIONS(CESTER_TEST_SOFT_TIMEOUT(soft, 100);)`);
  const env = { TEST_TIMEOUT: "1" };
  const debugged = [
    "-batch",
    "-ex",
    "run",
    "--args",
    suite.binary,
    "--cester-test=slow,soft",
    "--cester-jobs=2",
  ];
  const [limited, unlimited, underGdb] = await Promise.all([
    suite.json(["--cester-test=hangs,soft", "--cester-jobs=2"], { env }),
    suite.json(["--cester-test=slow", "--cester-timeout=0"], { env }),
    run("gdb", debugged, { env }),
  ]);
  expect(limited.verdicts).toEqual({ hangs: "fail", soft: "pass" });
  expect(limited.case.hangs.message).toContain("limit of 0.90 seconds");
  expect(unlimited.verdicts).toEqual({ slow: "pass" });
  expect(underGdb.stdout).toContain("Passing: 2 | Failing: 0");
});
