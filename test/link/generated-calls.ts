// Generates a library whose functions call each other and the C library, and test files that mock some
// of them. However the library is built, each case gets the verdict that the source implies, or the
// build stops and names a mock.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { cester, must, run, scratch } from "../support/shell.ts";
import { dice } from "./generated-suite.ts";

const own = ["f0", "f1", "f2", "f3", "f4"];
const sources = ["one.c", "two.c", "three.c"];
const testFiles = ["t0", "t1"];

/** For each function: a call of it, what the real one returns there, and the signature and type of its mock. */
const ofLibc = {
  snprintf: [
    'snprintf(text, size, "%d", 12)',
    2,
    "snprintf(char *s, size_t n, const char *f, ...), int",
  ],
  read: ["read(-1, text, size)", -1, "read(int f, void *b, size_t n), ssize_t"],
  remove: ['remove("/no/such/file")', -1, "remove(const char *p), int"],
  dprintf: ['dprintf(2, "%s", "")', 0, "dprintf(int d, const char *f, ...), int"],
  atoi: ["atoi(digits)", 42, "atoi(const char *s), int"],
};

function generate(seed) {
  const { chance, some } = dice(seed);
  const callees = Object.fromEntries(
    own.map((name, index) => [
      name,
      [...some(own.slice(index + 1), 55), ...some(Object.keys(ofLibc), 35)],
    ]),
  );
  const declarations = `#include <stdio.h>\n#include <stdlib.h>\n#include <unistd.h>
    extern char text[8], digits[]; extern size_t size; int ${own.map((name) => `${name}(void)`)};\n`;
  const files = Object.fromEntries(sources.map((name) => [name, declarations]));
  files["data.c"] = `${declarations}char text[8], digits[] = "42"; size_t size = 8;\n`;
  let source = 0;
  for (const [index, name] of own.entries()) {
    if (chance(70)) source = (source + 1) % sources.length;
    const terms = callees[name].map((callee) => ofLibc[callee]?.[0] ?? `${callee}()`);
    files[sources[source]] +=
      `int ${name}(void) { return ${[index + 1, ...terms].join(" + ")}; }\n`;
  }

  const verdicts = {};
  for (const unit of testFiles) {
    const mocked = some([...own.slice(1), ...Object.keys(ofLibc)], 22);
    const mockValue = (name) => 100 * 2 ** mocked.indexOf(name);
    const resultOf = (name, mocks) => {
      if (mocks.includes(name)) return mockValue(name);
      return (
        ofLibc[name]?.[1] ??
        callees[name].reduce((sum, callee) => sum + resultOf(callee, mocks), own.indexOf(name) + 1)
      );
    };
    const [withMocks, without] = [mocked, []].map((mocks) => resultOf("f0", mocks));
    files[`${unit}.c`] = [
      `#include <exotic/cester.h>\n${declarations}`,
      ...mocked.map(
        (name) =>
          `CESTER_MOCK_SIMPLE_FUNCTION(${ofLibc[name]?.[2] ?? `${name}(void), int`}, ${mockValue(name)})`,
      ),
      `CESTER_CASE(with_mocks) { cester_assert_int_eq(${withMocks}, f0()); }`,
      `CESTER_CASE(without) { cester_assert_int_eq(${without}, f0()); }\n`,
    ].join("\n");
    verdicts[`${unit}.with_mocks`] = "pass";
    verdicts[`${unit}.without`] = withMocks === without ? "pass" : "fail";
  }
  return { files, verdicts };
}

/** A Release build has no debugging information. Fortification needs optimisation. */
const builds = ["-O0 -g", "-O2", "-O2 -g", "-O2 -g -D_FORTIFY_SOURCE=2"];

/** Gives how many optimised builds were accepted. */
async function checkGeneratedCalls(seed, compiler) {
  const { files, verdicts } = generate(seed);
  const cwd = scratch(files);
  const library = [...sources, "data.c"];
  const objects = library.map((name) => name.replace(/c$/, "o"));
  let accepted = 0;
  for (const flags of builds) {
    for (const path of ["libcode.a", "libcode.so"]) {
      const isShared = path.endsWith(".so");
      await must(
        compiler,
        [...flags.split(" "), ...(isShared ? ["-fPIC"] : []), "-w", "-c", ...library],
        { cwd },
      );
      rmSync(join(cwd, path), { force: true });
      await (isShared
        ? must(compiler, ["-shared", ...objects, "-o", path], { cwd })
        : must("ar", ["rcs", path, ...objects], { cwd }));
      const inputs = [...testFiles.map((unit) => `${unit}.c`), path];
      const built = await cester(["run", "--output", "suite", ...inputs], {
        cwd,
        env: { CC: compiler },
      });
      const context = `seed ${seed}, ${compiler} ${flags}, ${path}, in ${cwd}\n${built.output}`;
      const isOptimised = flags.startsWith("-O2");
      if (isOptimised && !existsSync(join(cwd, "suite"))) {
        expect(built.stderr, context).toMatch(
          /error: calls of `(f\d|snprintf|atoi)` could miss its mock/,
        );
        continue;
      }
      expect(built.status, context).toBe(0);
      const { cases } = JSON.parse(
        (await run(join(cwd, "suite"), ["--cester-output=json"])).stdout,
      );
      expect(Object.fromEntries(cases.map(({ id, verdict }) => [id, verdict])), context).toEqual(
        verdicts,
      );
      accepted += Number(isOptimised);
    }
  }
  return accepted;
}

/** Checks a range of seeds, and that enough builds were accepted for that to matter. */
export async function checkLibraryBuilds(firstSeed, count, compiler) {
  let accepted = 0;
  for (let seed = firstSeed; seed < firstSeed + count; seed++)
    accepted += await checkGeneratedCalls(seed, compiler);
  expect(accepted).toBeGreaterThanOrEqual(count);
}
