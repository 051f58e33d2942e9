// Sweeps and properties, as a user runs them.
import { beforeAll, describe, expect, test } from "vitest";
import { builtProject, preamble } from "../support/cmake.ts";
import { run } from "../support/shell.ts";
import { build, expectNamedVerdicts, header } from "../support/suite.ts";

const code = `#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
int sound(void) { char *a = strdup("a"), *b = a ? malloc(9) : NULL; free(a); free(b); return b ? 0 : -1; }
int crashes(void) { for (int i = 0; i < 3; i++) { char *volatile b = malloc(9); *b = 0; free(b); } return 0; }
int leaks(void) { char *a = strdup("a"), *b = a ? malloc(9) : NULL; if (!b) return -1; free(a); free(b); return 0; }
int frees_twice(void) { char *a = malloc(1), *b = malloc(1); if (!b) free(a); free(a); free(b); return a && b ? 0 : -1; }
int hangs(void) { void *volatile a = malloc(1); while (!a) {} free(a); return 0; }
int swallows(void) { free(malloc(9)); return 0; }
int closes(void) { char c; int fd = open("t.c", O_RDONLY), n = read(fd, &c, 1); close(fd); return n == 1 ? 0 : -1; }
int forgets(void) { char c; int fd = open("t.c", O_RDONLY); if (read(fd, &c, 1) != 1) return -1; return close(fd); }`;

const sweepOf = (name, before = "") => {
  const called = name.slice(5);
  return `int ${called}(void); CESTER_SWEEP(${name}) { ${before} int status = ${called}();
    cester_assert_eq(CESTER_FAULT_INJECTED() ? -1 : 0, status); }\n`;
};

describe("sweeps", () => {
  let suite = null;
  let report = null;
  beforeAll(async () => {
    const allocating =
      "pass_sound fail_crashes fail_leaks fail_frees_twice fail_hangs fail_swallows";
    const failsRead = "cester_fault(read)->returns = -1;";
    suite = await build(
      {
        "code.c": code,
        "t.c": `${header}CESTER_FAKE(read); static char *fixture;
          CESTER_SETUP() { cester_assert_not_null(fixture = malloc(1)); }
          CESTER_TEARDOWN() { free(fixture); }
          ${allocating.replace(/\S+/g, (name) => sweepOf(name))}
          ${sweepOf("pass_closes", failsRead)}${sweepOf("fail_forgets", failsRead)}
          CESTER_SWEEP(fail_nothing_to_fail) {}
          CESTER_SWEEP(fail_when_clean) { free(malloc(1)); cester_assert_true(CESTER_FAULT_INJECTED()); }
          CESTER_SWEEP(fail_differs) { if (mkdir("once", 0700) == 0) sound(); else free(calloc(1, 1)); }
          CESTER_OPTIONS(CESTER_TEST_TIMEOUT(fail_hangs, 1);)`,
      },
      { env: { CFLAGS: "-w" } },
    );
    report = await suite.json();
  });

  test("each harm on an error path fails its sweep", () => expectNamedVerdicts(report, 11));

  test.for([
    ["crashes", /SIGSEGV.*failure 1 of 3.*in crashes at code.c:6.*3 runs failed in this place/s],
    ["leaks", /Leaking '2'.*failure 2 of 2/s],
    ["frees_twice", /a second free/],
    ["hangs", /timed out/],
    ["forgets", /DescriptorError.*a call of read/s],
    ["nothing_to_fail", /nothing to fail/],
    ["when_clean", /with nothing made to fail/],
    ["differs", /differ from run to run/],
  ])("the report of %s gives the cause", ([name, cause]) => {
    expect(report.case[`fail_${name}`].message).toMatch(cause);
  });

  test("the report's command runs just the failing place", async () => {
    const [command] = report.case.fail_leaks.message.match(/(?<=run just this one: ).*/);
    const again = (text) => run("sh", ["-c", text], { cwd: suite.folder });
    expect((await again(command)).output).toContain("Leaking '2'");
    expect((await again(command.replace("fault=2", "fault=1"))).status).toBe(0);
  });
});

describe("properties", () => {
  let suite = null;
  let report = null;
  beforeAll(async () => {
    suite = await build(
      `static int runs;
      CESTER_PROPERTY(pass_is_fresh) { cester_draw_int(0, 9); cester_assert_eq(0, runs++); }
      CESTER_PROPERTY(pass_assumes) { int n = cester_draw_int(-9, 9); CESTER_ASSUME(n != 0); cester_assert_eq(1, n / n); }
      CESTER_PROPERTY(pass_prints) { if (getenv("LOG")) dprintf(3, "%lld ", cester_draw_int(0, 1 << 30)); }
      CESTER_PROPERTY(fail_asserts) { cester_assert_true(cester_draw_int(0, 1000000) < 31337); }
      CESTER_PROPERTY(fail_crashes) { if (cester_draw_double(-1e9, 1e9) > 99.5) abort(); }
      CESTER_PROPERTY(fail_leaks) { const char *text = cester_draw_text(40); if (strchr(text, '"')) strdup(text); }
      CESTER_PROPERTY(fail_hangs) { int n = cester_draw_int(0, 9); while (n > 3) pause(); }
      CESTER_PROPERTY(fail_overruns) { size_t size; const void *bytes = cester_draw_bytes(&size, 30); free(memcpy(malloc(4), bytes, size)); }
      CESTER_PROPERTY(fail_keeps_its_failure) { int n = cester_draw_int(0, 1000000); if (n > 5) abort(); cester_assert_true(n < 1); }
      CESTER_PROPERTY(fail_discards) { CESTER_ASSUME(cester_draw_int(0, 9) > 9); }
      CESTER_PROPERTY(fail_kept) { cester_assert_ne(271828, cester_draw_int(0, 1 << 30)); }
      CESTER_EXAMPLE(fail_kept, "v1 271828")
      CESTER_PROPERTY(fail_outdated) { cester_draw_int(0, 9); }
      CESTER_EXAMPLE(fail_outdated, "v1 10")
      CESTER_CASE(fail_draws_in_a_case) { cester_draw_int(0, 9); }
      CESTER_PROPERTY(pass_reads_format_1) {
        size_t size; long long number = cester_draw_int(-9223372036854775807LL, 0);
        double real = cester_draw_double(0, 2); const void *bytes = cester_draw_bytes(&size, 9);
        const char *text = cester_draw_text(9);
        if (getenv("LOG")) dprintf(3, "%lld %g %.*s %s", number, real, (int)size, (const char *)bytes, text);
      }
      CESTER_EXAMPLE(pass_reads_format_1, "v1 -9223372036854775807 d:3ff8000000000000 b:4f4b t:a_%20;%20ac;")
      CESTER_OPTIONS(CESTER_TEST_TIMEOUT(fail_hangs, 1);)`,
      { env: { CFLAGS: "-w" } },
    );
    report = await suite.json();
  });

  const logOf = async (flags) =>
    (await run("sh", ["-c", `LOG=1 "$0" ${flags} 3>&2`, suite.binary])).stderr;

  test("any kind of failure fails its property", () => expectNamedVerdicts(report, 14));

  test.for([
    ["asserts", 't.c:6 drew 31337\n  keep it with: CESTER_EXAMPLE(fail_asserts, "v1 31337")'],
    ["crashes", "drew 100\n"],
    ["leaks", 'drew "\\""\n'],
    ["hangs", "drew 4\n"],
    ["overruns", "drew 5 bytes: 00 00 00 00 00\n"],
    ["keeps_its_failure", "drew 6\n"],
    ["discards", "discarded nearly every example"],
    ["kept", "this is the example at t.c:14"],
    ["outdated", "no longer fit"],
    ["draws_in_a_case", "only in a CESTER_PROPERTY"],
  ])("the report of %s gives the smallest example or the cause", ([name, text]) => {
    expect(report.case[`fail_${name}`].message).toContain(text);
  });

  test("the examples are the same in each run, until the seed changes", async () => {
    const first = await logOf("--cester-test=pass_prints");
    expect(first.trim().split(" ")).toHaveLength(200);
    expect(
      (await logOf("--cester-test=pass_prints --cester-examples=300")).slice(0, first.length),
    ).toBe(first);
    expect(await logOf("--cester-test=pass_prints --cester-seed=1")).not.toBe(first);
  });

  test("a kept example means the values that the manual says", async () => {
    expect(await logOf("--cester-test=pass_reads_format_1 --cester-examples=0")).toBe(
      "-9223372036854775807 1.5 OK a_ €",
    );
  });
});

test("each is one test under CTest, and works under a sanitizer", async () => {
  const project = await builtProject({
    "code.c": code,
    "t.c": `${header}${sweepOf("pass_sound")}${sweepOf("fail_leaks")}
      CESTER_PROPERTY(fail_reads_past) { size_t size; const volatile char *bytes = (const char *)cester_draw_bytes(&size, 9); if (size > 2) bytes[size]; }`,
    "CMakeLists.txt": `${preamble()}cester_test(s SOURCES t.c code.c
      COMPILE_OPTIONS -w -fsanitize=address LINK_OPTIONS -fsanitize=address)`,
  });
  const { verdicts, output } = await project.ctest("-E", "unlisted");
  expect(verdicts).toEqual({
    "s.t.pass_sound": "pass",
    "s.t.fail_leaks": "fail",
    "s.t.fail_reads_past": "fail",
  });
  expect(output).toContain("drew 3 bytes");
  expect((await project.list())["s.t.fail_reads_past"].line).toBe(7);
});

test("libFuzzer finds what chance would not, and its input is shrunk", async () => {
  const flags = "-fsanitize=fuzzer";
  const suite = await build(
    `CESTER_PROPERTY(pass_parses) {
      size_t size; const unsigned char *bytes = cester_draw_bytes(&size, 16);
      if (size >= 3 && bytes[0] == 'P') if (bytes[1] == 'K') if (bytes[2] == 3) abort();
    }`,
    { env: { CC: "clang", CFLAGS: flags, LDFLAGS: flags } },
  );
  expectNamedVerdicts(await suite.json(), 1);
  const { status, stdout } = await suite.run([
    "--cester-fuzz=pass_parses",
    "-seed=1",
    "-runs=3000000",
  ]);
  expect([status, stdout]).toEqual([1, expect.stringContaining('(pass_parses, "v1 b:504b03")')]);
});
