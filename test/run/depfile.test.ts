// The dependency file of `cester run --output`, as Make and Meson use it in the manual's recipes.
import { mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  cacheEnv,
  cester,
  cesterProgram,
  checkout,
  run,
  scratch,
  write,
} from "../support/shell.ts";

const recipes = readFileSync(join(checkout, "docs/recipes.md"), "utf8");
const recipe = (name) => recipes.split(` file=${name}\n`)[1].split("```")[0];

const TEST = "#include <exotic/cester.h>\nCESTER_CASE(a) { cester_assert_int_eq(5, LIMIT); }\n";
const FILES = {
  "src/limit $1.h": "#define LIMIT 5\n",
  "src/greeting.c": "int greeting;\n",
  "test/greeting_test.c": `#include "limit $1.h"\n${TEST}`,
};

test.for([
  ["Makefile", "make check"],
  ["meson.build", "meson setup out; meson test -C out"],
])("%s sees a header change, and go", async ([name, script]) => {
  const cwd = scratch({ ...FILES, [name]: recipe(name) });
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  symlinkSync(cesterProgram, join(cwd, "node_modules/.bin/cester"));
  const check = () => run("sh", ["-c", script], { cwd, env: cacheEnv });
  expect(await check()).toMatchObject({ status: 0 });
  write(cwd, { "src/limit $1.h": "#define LIMIT 6\n" });
  expect((await check()).output).toMatch(/received 6|Fail: +1/);
  rmSync(join(cwd, "src/limit $1.h"));
  write(cwd, { "test/greeting_test.c": `#define LIMIT 5\n${TEST}` });
  expect(await check()).toMatchObject({ status: 0 });
});

test.for([
  ["-MD -MF named.d", "named.d"],
  ["-MMD --coverage", "suite.d"],
])("CFLAGS of %s write %s", async ([flags, depfile]) => {
  const cwd = scratch(FILES);
  const env = { CFLAGS: `-Isrc ${flags}` };
  await cester(["run", "test/greeting_test.c", "--output", "suite"], { cwd, env });
  expect(readFileSync(join(cwd, depfile), "utf8")).toMatch(/^suite: .*src\/limit\\ \$\$1\.h/s);
});

test("--depfile needs --output", async () => {
  const { status, stderr } = await cester(["run", "a.c", "--depfile", "a.d"], { cwd: scratch() });
  expect([status, stderr]).toEqual([1, expect.stringContaining("--depfile needs --output")]);
});
