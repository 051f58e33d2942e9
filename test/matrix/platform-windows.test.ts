import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildPlainly } from "../single-header/support.ts";
import { builtProject, docBlock, PASSES, preamble, testFile } from "../support/cmake.ts";
import { cester, checkout, must, run, scratch } from "../support/shell.ts";
import { header, library } from "../support/suite.ts";
import { buildFor, buildText, conformsOn, inputsBut, routesMocks } from "./platforms.ts";

const wine = {
  WINEPREFIX: scratch(),
  WINEDEBUG: "-all",
  // Without the first two, Wine would offer to download Mono and Gecko.
  WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=d",
};
const windows = {
  env: { CC: "x86_64-w64-mingw32-gcc" },
  suffix: ".exe",
  ranlib: "x86_64-w64-mingw32-ranlib",
  launcher: ["timeout", "120", "wine"],
  runEnv: wine,
};

// Wine's services stay for the whole file, and must not hold the pipes of whoever started them.
beforeAll(() =>
  must("sh", ["-ec", "exec >/dev/null 2>&1; wineserver -p; wineboot"], { env: wine }),
);
afterAll(() => run("sh", ["-c", "wineserver -k; wineserver -w"], { env: wine }));

const fixture = (name) => buildFor(windows, join(checkout, "test/matrix/windows"), [name]);

/** Runs a suite, and gives its cases by name. */
async function casesOf(suite, flags = [], env = {}) {
  const result = await suite.run([...flags, "--cester-output=json"], env);
  const cases = JSON.parse(result.stdout).cases.map((one) => [one.name, one]);
  const verdicts = Object.fromEntries(cases.map(([name, one]) => [name, one.verdict]));
  return { ...result, case: Object.fromEntries(cases), verdicts };
}

const failuresOf = ({ verdicts }) =>
  Object.keys(verdicts).filter((name) => verdicts[name] !== "pass");

describe("conformance", () => {
  // The first three need POSIX, and the fourth a C++ compiler. windows/ has their like.
  const leftOut = ["crashes", "misbehaving", "mocks_of_libc", "mixed_languages"];
  // MinGW's `difftime` is a static inline function, so the build stops unless the suite accepts that.
  const accepting = scratch({ "accept.c": `${header}CESTER_ALLOW_BYPASS(difftime);` });
  const differences = {
    "mocks_library.body_calls_the_real_function": "fail",
    "mocks_library.real_result_is_hidden": "pass",
  };
  test.for(inputsBut(leftOut))("$name", async (input) => {
    const sources = input.sources.includes("mocks_library.c") ? [join(accepting, "accept.c")] : [];
    const { warnings } = await conformsOn({ ...windows, sources }, input, differences);
    expect(warnings).not.toContain("mock of");
  });

  test.for(["-O0", "-O2"])("a mock gets every argument at %s", (level) =>
    routesMocks(windows, level),
  );
});

test("each way of ending a process is told apart, alone or in a shared one", async () => {
  const suite = await fixture("endings.c");
  for (const flags of [["--cester-jobs=2"], ["--cester-noisolation"]]) {
    const result = await casesOf(suite, flags);
    expect(Object.keys(result.verdicts)).toHaveLength(14);
    expect(failuresOf(result), result.output).toEqual(["exits_with_zero", "hangs"]);
    expect(result.case.hangs.result).toBe("timed_out");
    expect(result.case.prints.stdout).toBe("one\ntwo\n");
    expect(result.status).not.toBe(0);
  }
});

test("a case gets the folder, variables, scratch space, programs and mocks it asks for", async () => {
  const temporary = scratch();
  const suite = await fixture("surroundings.c");
  expect(suite.warnings).toBe("");
  const result = await casesOf(suite, [], { TEST_TMPDIR: `Z:${temporary}`, DOOMED: "1" });
  expect(Object.keys(result.verdicts)).toHaveLength(6);
  expect(failuresOf(result), result.output).toEqual([]);
  expect(readdirSync(temporary)).toEqual([]);
});

test("CESTER_ISOLATION gives each case what BEFORE_ALL left, and runs AFTER_ALL once", async () => {
  const suite = await buildText(
    windows,
    `static int stock;
    CESTER_OPTIONS(CESTER_ISOLATION(); CESTER_TEST_TIMEOUT(hangs, 1);)
    CESTER_BEFORE_ALL(_, stock = 5; puts("opened");)
    CESTER_TEST(takes, _, cester_assert_int_eq(4, --stock);)
    CESTER_TEST(crashes, _, stock = 0; abort();)
    CESTER_TEST(hangs, _, for (;;) {})
    CESTER_TEST(takes_too, _, cester_assert_int_eq(4, --stock);)
    CESTER_AFTER_ALL(_, printf("closed with %d\\n", stock);)`,
  );
  const { verdicts, stdout } = await suite.verdicts();
  expect(Object.values(verdicts), stdout).toEqual(["pass", "fail", "fail", "pass"]);
  expect(stdout.match(/opened|closed with \d/g)).toEqual(["opened", "closed with 5"]);
});

test("a process that a case leaves running is ended", async () => {
  const suite = await buildText(
    windows,
    `#include <process.h>
    #include <windows.h>
    CESTER_BODY(__attribute__((constructor)) static void linger(void) {
      if (__argc == 2 && !strcmp(__argv[1], "linger")) {
        FILE *held = fopen("held", "w");
        Sleep(held ? INFINITE : 0);
      }
    })
    CESTER_TEST(leaves_one, _,
      _spawnl(_P_NOWAIT, __argv[0], "self", "linger", NULL);
      while (_access("held", 0) != 0) Sleep(10);
      cester_assert_int_ne(0, remove("held"));)
    CESTER_TEST(finds_it_gone, _, while (remove("held") != 0) Sleep(10);)`,
  );
  const result = await casesOf(suite, ["--cester-timeout=20"]);
  expect(result.verdicts, result.output).toEqual({ leaves_one: "pass", finds_it_gone: "pass" });
  expect(existsSync(join(suite.folder, "held"))).toBe(false);
});

test("a main that runs the suite twice gets each run's own cases", async () => {
  const source = `#define CESTER_NO_MAIN\n${header}
    CESTER_TEST(good, _, cester_assert_true(1);)
    CESTER_TEST(bad, _, cester_assert_true(0);)
    int main(void) {
      char *first[] = {"t", "--cester-test=good"}, *second[] = {"t", "--cester-test=bad"};
      int status = CESTER_RUN_ALL_TESTS(2, first);
      return 10 * status + CESTER_RUN_ALL_TESTS(2, second);
    }`;
  const { status, output } = await (
    await buildFor(windows, scratch({ "t.c": source }), ["t.c"])
  ).run();
  expect(status, output).toBe(1);
  expect(output).toContain("EvaluationError t.c:5");
});

test("a library whose own calls cannot be redirected stops the build", async () => {
  const folder = scratch({
    "code.c": "int rate(void) { return 1; }\nint cost(void) { return rate(); }",
    "t.c": `${header}CESTER_MOCK_SIMPLE_FUNCTION(rate(void), int, 2)\nint cost(void); CESTER_TEST(t, _, cost();)`,
  });
  const archive = await library(folder, ["code.c"], ["-O0"], windows.env.CC);
  await must(windows.ranlib, [archive]);
  const { status, stderr } = await cester(["run", "t.c", archive], {
    cwd: folder,
    env: windows.env,
  });
  expect(stderr).toMatch(/could miss its mock.*\n.*-ffunction-sections/);
  expect(status).toBe(1);
});

test("the single header builds a file", async () => {
  const folder = scratch({ "t.c": testFile({ passes: PASSES, crashes: "abort();" }) });
  const { binary } = await buildPlainly(folder, [windows.env.CC, "-Wall", "-Wextra", "t.c"]);
  const { stdout } = await run("wine", [`${binary}.exe`], { env: wine });
  expect(stdout).toContain("Tests: 2 | Passing: 1 | Failing: 1");
});

test("the toolchain file of the docs runs each case under Wine", async () => {
  const toolchain = scratch({ "mingw.cmake": docBlock("platforms.md", "mingw32-gcc") });
  const project = await builtProject(
    {
      "t.c": testFile({ passes: PASSES, fails: "abort();", skips: 'CESTER_SKIP("no");' }),
      "CMakeLists.txt": `${preamble()}cester_test(win SOURCES t.c)`,
    },
    { words: ["--toolchain", `${toolchain}/mingw.cmake`] },
  );
  Object.assign(process.env, wine);
  const { verdicts } = await project.ctest();
  expect(verdicts).toEqual({
    "win.t.passes": "pass",
    "win.t.fails": "fail",
    "win.t.skips": "skip",
  });
  expect(project.reports("win.t.fails")[0]).toContain("SIGABRT");
});
