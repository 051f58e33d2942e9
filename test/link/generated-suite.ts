// Generates suites whose files disagree on names, and checks each file against an ordinary link of
// that file alone. Every definition has a value of its own, and every source prints what it sees.
import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { cester, must, run, scratch } from "../support/shell.ts";

const functions = ["f0", "f1", "f2", "f3", "getpagesize"];
const variables = ["v0", "v1"];
const optional = "hook";
const mockable = ["m0", "m1"];
const helpers = ["s0", "s1"];
const archives = { a: ["a0", "a1", "a2"], b: ["b0", "b1"] };
const members = Object.values(archives).flat();
const testFiles = ["t0", "t1", "t2", "t3"];

/** With this in place of the real header, a test file is a plain program for the linker's `--wrap`. */
const plainHeader = `#define CESTER_TEST(name, inst, ...) int main(void) { __VA_ARGS__ return 0; }
#define CESTER_MOCK_SIMPLE_FUNCTION(signature, type, value) type __wrap_##signature { return value; }\n`;

export function dice(seed) {
  const rolls = fc.sample(fc.noBias(fc.nat(999)), { seed, numRuns: 2000 });
  const chance = (percent) => rolls.pop() < percent * 10;
  return { chance, some: (items, percent) => items.filter(() => chance(percent)) };
}

function generate(seed) {
  const { chance, some } = dice(seed);
  let value = 100;
  const define = (name, isWeak) => {
    const weak = isWeak ? "__attribute__((weak)) " : "";
    if (!variables.includes(name)) return `${weak}int ${name}(void) { return ${value++}; }`;
    return isWeak && chance(50) ? `int ${name};` : `${weak}int ${name} = ${value++ * 100};`;
  };
  const show = (unit, name) => {
    const seen = variables.includes(name) ? `${name}++` : `${name}()`;
    const guarded = name === optional ? `${name} ? ${seen} : -1` : seen;
    return `printf("${unit} sees ${name} as %d\\n", ${guarded});`;
  };
  const declarations = (defined) =>
    [
      "int printf(const char *, ...);",
      ...[...functions, ...mockable].map((name) => `int ${name}(void);`),
      ...variables.map((name) => `extern int ${name};`),
      defined.includes(optional) ? "" : `int ${optional}(void) __attribute__((weak));`,
    ].join("\n");
  const source = (unit, defined, weakPercent, used, calls) =>
    [
      declarations(defined),
      ...defined.map((name) => define(name, chance(weakPercent))),
      ...calls.map((other) => `void show_${other}(void);`),
      `void show_${unit}(void) {`,
      ...used.map((name) => show(unit, name)),
      ...calls.map((other) => `show_${other}();`),
      "}\n",
    ].join("\n");

  const names = [...functions, ...variables, optional];
  const all = [...names, ...mockable];
  const files = { "plain/exotic/cester.h": plainHeader };
  for (const unit of helpers)
    files[`${unit}.c`] = source(unit, some(names, 12), 80, some(all, 25), []);
  for (const [index, unit] of members.entries()) {
    const calls = some(members.slice(index + 1), 25);
    files[`${unit}.c`] = source(unit, some(names, 18), 40, some(all, 30), calls);
  }
  // A last archive gives each name a definition, so that most test files can be linked alone.
  const fallbacks = [...functions.slice(1, -1), ...variables, ...mockable];
  for (const name of fallbacks) files[`only_${name}.c`] = `${define(name, false)}\n`;
  const inShared = ["f0", ...some(functions.slice(1), 20)];
  const usedByShared = [...some(functions, 30), ...some([...variables, optional], 4)];
  files["shared.c"] = source("shared", inShared, 0, usedByShared, []);

  const mocks = { helper: some(mockable, 20) };
  const mockLines = (mocked) =>
    mocked.map((name) => `CESTER_MOCK_SIMPLE_FUNCTION(${name}(void), int, ${value++})\n`).join("");
  files["mocks.c"] = `#include <exotic/cester.h>\n${mockLines(mocks.helper)}`;
  for (const unit of testFiles) {
    mocks[unit] = some(mockable, 30).filter((name) => !mocks.helper.includes(name));
    const [included] = some(members, 8);
    const calls = [...helpers, "shared", ...some(members, 35)];
    files[`${unit}.c`] = [
      "#include <exotic/cester.h>",
      included ? `#include "${included}.c"` : "",
      mockLines(mocks[unit]),
      source(unit, included ? [] : some(names, 22), 15, some(all, 35), calls),
      `CESTER_TEST(shows, _, show_${unit}();)\n`,
    ].join("\n");
  }
  return { files, mocks, archives: { ...archives, last: fallbacks.map((name) => `only_${name}`) } };
}

/** Gives how many test files were compared, which is none if the suite was rightly refused. */
async function checkGeneratedSuite(seed, compiler, linker) {
  const suite = generate(seed);
  const cwd = scratch(suite.files);
  const flags = ["-w", "-g", "-fPIC", "-fcommon"];
  const linkFlags = [`-fuse-ld=${linker}`, `-Wl,-rpath,${cwd}`, "-Wl,--no-as-needed"];
  const sources = Object.keys(suite.files).filter((name) => name.endsWith(".c"));
  await must(compiler, [...flags, "-Iplain", "-c", ...sources], { cwd });
  await must(compiler, ["-shared", "shared.o", "-o", "libshared.so"], { cwd });
  for (const [name, units] of Object.entries(suite.archives)) {
    await must("ar", ["rcs", `lib${name}.a`, ...units.map((unit) => `${unit}.o`)], { cwd });
  }
  const libraries = ["-L.", "-la", "-lshared", "-lb", "-llast"];
  const objects = helpers.map((unit) => `${unit}.o`);

  const expected = {};
  for (const unit of testFiles) {
    const mocked = [...suite.mocks.helper, ...suite.mocks[unit]];
    const wraps = mocked.map((name) => `-Wl,--wrap=${name}`);
    const words = [...linkFlags, `${unit}.o`, "mocks.o", ...objects, ...libraries, ...wraps];
    if ((await run(compiler, [...words, "-o", unit], { cwd })).status !== 0) continue;
    const alone = await run(join(cwd, unit));
    if (alone.status === 0) expected[unit] = alone.stdout;
  }
  const linkable = Object.keys(expected).map((unit) => `${unit}.c`);
  if (linkable.length === 0) return 0;

  const env = {
    CC: compiler,
    CFLAGS: flags.join(" "),
    LDFLAGS: [...linkFlags, ...libraries].join(" "),
  };
  const inputs = [...linkable, "mocks.c", ...objects];
  const built = await cester(["run", "--output", "suite", ...inputs], { cwd, env });
  const context = `seed ${seed} with ${compiler} and ${linker}, in ${cwd}\n${built.output}`;
  if (!existsSync(join(cwd, "suite"))) {
    expect(built.stderr, context).toMatch(/disagree on `(v\d|hook)`, and .*libshared.so uses it/);
    return 0;
  }
  const report = JSON.parse((await must(join(cwd, "suite"), ["--cester-output=json"])).stdout);
  const seen = report.cases.map(({ id, stdout }) => [id.split(".")[0], stdout]);
  expect.soft(Object.fromEntries(seen), context).toEqual(expected);
  return linkable.length;
}

/** Checks a range of seeds, and that enough of their files could be compared for that to matter. */
export async function checkGeneratedSuites(firstSeed, count, compiler, linker) {
  let compared = 0;
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    compared += await checkGeneratedSuite(seed, compiler, linker);
  }
  expect(compared).toBeGreaterThanOrEqual(count);
}
