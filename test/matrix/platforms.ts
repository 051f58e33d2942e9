import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { dialect, suites } from "../support/conformance.ts";
import { junitVerdicts } from "../support/junit.ts";
import { cester, must, run, scratch } from "../support/shell.ts";
import { header, library } from "../support/suite.ts";

// A platform is `{ env, launcher, suffix, sources, runEnv }`: the variables of `cester run`, the
// words that go before the binary, the end of its name, what every binary links, and what it runs in.

export async function buildFor(platform, folder, words, env = {}) {
  const binary = join(scratch(), `suite${platform.suffix ?? ""}`);
  const built = await cester(["run", "--output", binary, ...words, ...(platform.sources ?? [])], {
    cwd: folder,
    env: { ...platform.env, ...env },
  });
  expect(built.status, built.output).toBe(0);
  const [program, ...before] = [...(platform.launcher ?? []), binary];
  const runIt = (flags = [], runEnv = {}) =>
    run(program, [...before, ...flags], { cwd: folder, env: { ...platform.runEnv, ...runEnv } });

  /** Adds `verdicts` by case id, from the JUnit report, which the run must have written. */
  async function verdicts(flags = []) {
    const path = join(scratch(), "report.xml");
    const result = await runIt([...flags, `--cester-junit=${path}`]);
    const report = existsSync(path) ? readFileSync(path, "utf8") : "";
    expect(report, result.output).not.toBe("");
    return { ...result, verdicts: await junitVerdicts(report) };
  }
  return { folder, binary, warnings: built.stderr, run: runIt, verdicts };
}

/** Builds one test file, `t.c`, from what follows its include. */
export function buildText(platform, text, env = {}) {
  return buildFor(platform, scratch({ "t.c": header + text }), ["t.c"], env);
}

/** The conformance inputs but those named. Dialect files that leave the run alone share a binary,
 * unless they are to be kept `apart`. */
export function inputsBut(leftOut, apart = []) {
  const unknown = leftOut.filter(
    (name) => ![...dialect, ...suites].some((one) => one.name === name),
  );
  if (unknown.length > 0) throw new Error(`no such input: ${unknown}`);
  const applies = ({ name }) => !leftOut.includes(name);
  const textOf = ({ folder, sources }) => readFileSync(join(folder, sources[0]), "utf8");
  const standsAlone = (input) =>
    apart.includes(input.name) ||
    /CESTER_NO_MAIN|REGARDLESS/.test(textOf(input)) ||
    input.fails !== Object.values(input.verdicts).includes("fail");
  const joined = dialect.filter((input) => applies(input) && !standsAlone(input));
  const together = {
    ...joined[0],
    name: `${joined.length} dialect files in one binary`,
    sources: joined.flatMap(({ sources }) => sources),
    verdicts: Object.assign({}, ...joined.map(({ verdicts }) => verdicts)),
    fails: true,
  };
  return [together, ...dialect.filter(standsAlone).filter(applies), ...suites.filter(applies)];
}

export async function buildInputFor(platform, input) {
  const [compiler, ...flags] = `${platform.env.CC} ${platform.env.CFLAGS ?? ""} -O0`.split(/ +/);
  const archives = [];
  if (input.library.length > 0) {
    const own = [...flags, "-ffunction-sections"];
    archives.push(await library(input.folder, input.library, own, compiler));
    // The index of an archive is in the target's format.
    if (platform.ranlib) await must(platform.ranlib, archives);
  }
  const limit = input.timeout ? ["--timeout", input.timeout] : [];
  return buildFor(platform, input.folder, [...limit, ...input.sources, ...archives]);
}

/** Checks a whole run. `differences` gives the verdicts that the platform is known to change. */
export async function conformsOn(platform, input, differences = {}) {
  const suite = await buildInputFor(platform, input);
  const { status, verdicts, stdout } = await suite.verdicts();
  const expected = Object.entries(input.verdicts).map(([id, one]) => [id, differences[id] ?? one]);
  expect(verdicts, stdout.slice(-20_000)).toEqual(Object.fromEntries(expected));
  expect(status !== 0).toBe(input.fails);
  return suite;
}

/** Mocks whose arguments and results fill every kind of register, called from their own object. */
export const registerMocks = `
#include <stdarg.h>
struct box { long a, b, c, d, e; };
double blend(int a, double b, long long c, float d, int e, int f, int g, int h, int i, int j, int k) {
  return a + b + c + d + e + f + g + h + i + j + k;
}
struct box fill(long seed) { struct box made = {seed, 0, 0, 0, seed}; return made; }
int total(int count, ...) { return -count; }
int level(void) { return 1; }
int (*stored)(void) = level;
int doubled(void) { return 2 * level(); }
CESTER_MOCK_FUNCTION(blend(int a, double b, long long c, float d, int e, int f, int g, int h, int i, int j, int k),
  double, return -__real_blend(a, b, c, d, e, f, g, h, i, j, k);)
CESTER_MOCK_FUNCTION(fill(long seed), struct box, return __real_fill(seed + 1);)
CESTER_MOCK_FUNCTION(total(int count, ...), int,
  va_list values; double sum = 0;
  va_start(values, count);
  while (count--) sum += va_arg(values, double);
  va_end(values);
  return (int)sum;)
CESTER_MOCK_SIMPLE_FUNCTION(level(void), int, 21)
CESTER_TEST(arguments, _, cester_assert_double_eq(-4294967296.0 - 44, blend(1, 0.5, 1LL << 32, 0.5f, 3, 4, 5, 6, 7, 8, 9));)
CESTER_TEST(structure, _, cester_assert_long_eq(8, fill(7).e);)
CESTER_TEST(variadic, _, cester_assert_int_eq(4, total(2, 1.5, 2.5));)
CESTER_TEST(pointer, _, cester_assert_int_eq(21, stored());)
CESTER_TEST(switched, _,
  cester_assert_int_eq(42, doubled());
  CESTER_MOCK_OFF(level);
  cester_assert_int_eq(2, doubled());
  cester_assert_uint_eq(1, CESTER_MOCK_CALLS(level));)
`;

export async function routesMocks(platform, level) {
  const CFLAGS = `${platform.env.CFLAGS ?? ""} ${level}`;
  const suite = await buildText(platform, registerMocks, { CFLAGS });
  expect(suite.warnings).not.toContain("mock");
  const { status, output } = await suite.run();
  expect([status, output]).toEqual([0, expect.stringContaining("Passing: 5 | Failing: 0")]);
}

/** Fakes of such functions, and failures that show floating values too small for six decimals. */
export async function routesFakes(platform) {
  const suite = await buildText(
    platform,
    `double blend(int a, double b, long long c, float d); int say(const char *format, ...);
    CESTER_FAKE(blend); CESTER_FAKE(say);
    CESTER_CASE(pass_matches) {
      cester_expect(blend, 1, 0.5, 1LL << 32, 0.25f)->returns = 2.5;
      cester_allow(say)->returns = 3;
      cester_assert_eq(2.5, blend(1, 0.5, 1LL << 32, 0.25f));
      cester_assert_eq(3, say("%d", 1));
    }
    CESTER_CASE(fail_differs) { cester_expect(blend, 1, 0.5, 0, 0); blend(1, 0.5, 1LL << 32, 0); }
    CESTER_CASE(fail_tiny) { cester_assert_eq(1e-7f, 2e-7f); cester_assert_double_eq(1e300, 1.0000000000000002e300); }
    CESTER_CASE(pass_high_address) { cester_assert_uint_gt((char *)0x80000000u, 0); }`,
  );
  const { output } = await suite.run();
  expect(output).toContain("Passing: 2 | Failing: 2");
  expect(output).not.toMatch(/^ {2}X .*pass/m);
  expect(output).toContain("expected '1.00000001e-07', received '2.00000002e-07'");
  expect(output).toContain("expected 1.0000000000000001e+300, received 1.0000000000000002e+300");
}
