// Fakes and `cester_assert_eq` give the right verdicts, say why, and draw no warnings.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkout, run, scratch } from "../support/shell.ts";
import { build, buildIn, header } from "../support/suite.ts";
import { inputs, lineOf, wantedVerdicts } from "./support.ts";

const sources = Object.keys(inputs).filter((name) => /\.c(pp)?$/.test(name));
const beyondIso = ["libc.c", "extensions.c", "endings.c"];
const strict = "-Wall -Wextra -Werror -Wshadow -Wconversion -Wcast-qual -Wunused-macros -Wundef";

describe("with gcc", async () => {
  const suite = await buildIn(scratch(inputs), sources, { CC: "gcc", CXX: "g++" });
  const report = await suite.json();
  const { stdout } = await suite.run();

  test("every case gets its verdict", () => {
    expect(report.byId).toEqual(wantedVerdicts(sources));
  });

  test("an unexpected call is shown with its caller and the nearest expectation", () => {
    const line = (text) =>
      `expectations.c:${lineOf("expectations.c", "fail_wrong_argument", text)}`;
    expect(stdout).toContain(`: Failure: quote("FR", 250) was not expected`);
    expect(stdout).toMatch(new RegExp(`called from .*${line('"FR"')}\n`));
    expect(stdout).toContain(
      `  the nearest expectation, at ${line('"DE"')}: quote("DE", 250)\n    argument 1: "DE" != "FR"`,
    );
  });

  test("a missed call is shown at its own line", () => {
    const line = lineOf("expectations.c", "fail_missed", "cester_expect");
    expect(stdout).toContain(
      `in 'fail_missed'\nexpectations.c:${line}: Failure: expected 2 calls of quote("DE", 250), received 1`,
    );
  });

  test("an unexpected call is the only failure of its case, and the clean-up follows it", async () => {
    const alone = (await suite.run(["--cester-test=fail_ends_at_an_unexpected_call"])).stdout;
    expect(alone.match(/^(\w+Call|first|second|third|too far)\b/gm)).toEqual([
      "first",
      "second",
      "third",
      "UnexpectedCall",
    ]);
  });

  test("a missed call shows who called the helper that expected it", () => {
    const line = lineOf("matchers.c", "fail_missed_in_a_helper", "expect_a_quote");
    expect(stdout).toContain(`called from fail_missed_in_a_helper at matchers.c:${line}\n`);
  });

  test("a pointer to a function or a global is shown with its name", () => {
    expect(stdout).toMatch(/notify\(0x\w+ <ring>, 0x\w+ <second>\) was not expected/);
  });

  test.each([
    "move_on(PAID, false) was not expected",
    "the case has no cester_expect or cester_allow of `move_on`",
    'quote("DE", 1) came out of order',
    "it orders only the expectations that follow it",
    "it is for 1 call, and is used up",
    "argument 1, .cents: 450 != 451",
    "argument 1, byte 2: <02> != <03>",
    "argument 2 is NULL, and must point to 4 bytes",
    'argument 1: "" != NULL',
    "this call must not return, so make it inside CESTER_CATCH(...)",
    "this forbids it, at matchers.c:",
    "argument 1, .cents: 450 != 452",
    "argument 1 is another address",
    "argument 2 is not accepted by is_light",
    'note(1, "%s %d", "tea", 4) was not expected',
    'note(1, "%d", ...) was not expected',
    "argument 1: 64 (0x40) != 65 (0x41)\n    argument 3: 16 != 17\n",
    "the address of a local variable",
    "the case was ended without its teardown",
    '  .lines[0].sku: "tea" != "te\\n"\n  .lines[1].cents: 450 != 451\n  .state: PAID != REFUNDED\n',
    "Failure: expected 'OPEN', received 'PAID'",
    "Failure: expected '-1', received '4294967295'",
    "not expecting 'tea', received 'tea'",
    "  .code: <01 00 00 00> != <02 00 00 00>\n  .phase.real: 1.000000 != 2.000000\n",
    "  .(whole|part): <01 00 00 00> != <02 00 00 00>\n  .inner: 1 != 2\n  .size: SMALL != LARGE\n",
    "checks.h:6: in 'fail_in_a_header'",
    "expected '450 cents', received '451 cents'",
    "Failure: expected '<01>', received '<02>'",
  ])("a failure says %s", (text) => {
    expect(stdout).toContain(text);
  });
});

test.each([
  ["gcc", "g++"],
  ["clang", "clang++"],
])("%s gives the same at -O2, without -g, with strict warnings", async (CC, CXX) => {
  const pedantic = sources.filter((source) => !beyondIso.includes(source));
  const suite = await buildIn(scratch(inputs), pedantic, {
    CC,
    CXX,
    CFLAGS: `-std=c99 -O2 -g0 -pedantic ${strict} -Wmissing-prototypes -Wstrict-prototypes`,
    CXXFLAGS: `-std=c++11 -O2 -g0 -pedantic ${strict} -Wold-style-cast -Wmissing-declarations`,
  });
  expect((await suite.json()).byId).toEqual(wantedVerdicts(pedantic));
});

test("clang gives the same for the C library and for GNU types", async () => {
  const suite = await buildIn(scratch(inputs), beyondIso, { CC: "clang" });
  expect((await suite.json()).byId).toEqual(wantedVerdicts(beyondIso));
});

test("a source with no cases can expect calls of a fake that the test file has too", async () => {
  const suite = await build({
    "carrier.h": inputs["carrier.h"],
    "fakes.h": `${header}#include "carrier.h"\nCESTER_FAKE(quote);\nvoid expect_quote(void);\n`,
    "helpers.c": `#include "fakes.h"\nvoid expect_quote(void) { cester_expect(quote, "DE", 1)->returns = 7; }`,
    "t.c": `#include "fakes.h"
CESTER_CASE(met) { expect_quote(); cester_assert_eq(7, quote("DE", 1)); }
CESTER_CASE(missed) { expect_quote(); }`,
    "u.c": `${header}#include "carrier.h"\nvoid expect_quote(void);
CESTER_CASE(elsewhere) { expect_quote(); cester_assert_long_eq(7, quote("DE", 1)); }`,
  });
  expect((await suite.json()).verdicts).toEqual({ met: "pass", missed: "fail", elsewhere: "pass" });
});

test.each([
  ["isolated cases", ""],
  ["a file that shares state", "CESTER_BEFORE_ALL(_, )"],
])("in %s, a case that is meant to end early fails for a missed call", async (_, fixture) => {
  const endings = {
    exit: ["exit(2)", "EXIT(@, 2)"],
    quick_exit: ["_Exit(2)", "EXIT(@, 2)"],
    abort: ["abort()", "SIGNAL(@, SIGABRT)"],
    kill: ["raise(SIGKILL)", "SIGNAL(@, SIGKILL)"],
    segfault: ["raise(SIGSEGV)", "SEGFAULT(@)"],
  };
  const calls = { pass: "note(1); note(1);", fail: "note(1);" };
  const cases = Object.entries(endings).flatMap(([name, [code, option]]) =>
    Object.entries(calls).map(([verdict, made]) => ({
      name: `${verdict}_${name}`,
      verdict,
      body: `cester_expect(note, 1)->times = 2; ${made} ${code};`,
      option,
    })),
  );
  const suite = await build(`#include <signal.h>
void note(int);
CESTER_FAKE(note);
${fixture}
${cases.map(({ name, body }) => `CESTER_CASE(${name}) { ${body} }`).join("\n")}
CESTER_OPTIONS(${cases.map(({ name, option }) => `CESTER_TEST_SHOULD_${option.replace("@", name)};`).join(" ")})`);
  const { verdicts } = await suite.json();
  expect(verdicts).toEqual(Object.fromEntries(cases.map(({ name, verdict }) => [name, verdict])));
  const said = (await suite.run()).stdout.match(/(?<=MissedCall \S+ in ')\w+/g);
  expect(said).toEqual(Object.keys(endings).map((name) => `fail_${name}`));
});

test("a function and a field may have letters outside ASCII", async () => {
  const source = `struct maß { int höhe; };
int größe(struct maß);
CESTER_FAKE(größe);
CESTER_CASE(c) { cester_expect(größe, (struct maß){1}); größe((struct maß){2}); }`;
  const suite = await build(source, { env: { CC: "gcc" } });
  expect((await suite.run()).stdout).toContain("argument 1, .höhe: 1 != 2");
});

test("clangd finds no fault in a file that the build has not prepared", async () => {
  const flags = ["-Wall", "-Wextra", "-Werror", `-I${join(checkout, "c-runtime/include")}`];
  const cwd = scratch({ ...inputs, "compile_flags.txt": flags.join("\n") });
  for (const source of sources.filter((name) => name !== "extensions.c")) {
    const result = await run("clangd", [`--check=${source}`, "--check-lines=1"], { cwd });
    expect(result.output).toContain("All checks completed, 0 errors");
  }
});

test("fakes and their helpers may be in nested headers, among others that have none", async () => {
  const suite = await build({
    "open.h": 'extern "C" {\n',
    "outer.h": '#pragma GCC system_header\n#include "inner.h"\n#include <math.h>\n',
    "inner.h": "int f(int);\nCESTER_FAKE(f);\ntypedef CESTER_EXPECTATION(f) *answer;\n",
    "helper.h": "static void give(answer made, int value) { made->returns = value; }\n",
    "t.cpp": `#include <exotic/cester.h>
      #include "open.h"
      #include "outer.h"
      #include "helper.h"
      int g(void);
      CESTER_FAKE(g);
      }
      CESTER_CASE(met) { give(cester_expect(f, 1), 7); cester_assert_int_eq(7, f(1)); }
      CESTER_CASE(missed) { puts("cester__expected_call(1, h)"); cester_expect(g); }`,
  });
  expect((await suite.json()).verdicts).toEqual({ met: "pass", missed: "fail" });
});
