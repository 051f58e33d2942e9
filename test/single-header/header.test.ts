import { join } from "node:path";
import { expect, test } from "vitest";
import { docBlock } from "../support/cmake.ts";
import { suites } from "../support/conformance.ts";
import { checkout, must, run, scratch } from "../support/shell.ts";
import { header, verdictsOf } from "../support/suite.ts";
import { buildPlainly, headerFolder, singleHeader } from "./support.ts";

const warnings = ["-Wall", "-Wextra", "-pedantic"];

test("the commands of the docs build and run a test file", async () => {
  const folder = scratch({
    "test.c": docBlock("platforms.md", '#include "cester.h"'),
    "node_modules/cester-build/dist/cester.h": singleHeader,
  });
  const commands = docBlock("platforms.md", "cc test.c");
  const { stdout, stderr } = await must("sh", ["-ec", commands], { cwd: folder });
  expect(stdout).toContain("Passing: 1");
  expect(stderr).toBe("");
});

test("files in C89 and C++ link into one run, whatever they include first", async () => {
  const folder = scratch({
    "old.c": `#include <fcntl.h>\n#include <signal.h>\n#include <stdio.h>\n${header}
      static int getline(void) { return 3; }
      CESTER_TEST(passes, _, cester_assert_int_eq(3, getline());)
      CESTER_TEST(crashes, _, raise(SIGSEGV);)
      CESTER_TEST(leaks, _, cester_assert_not_null(malloc(1));)\n`,
    "new.cpp": `${header}CESTER_TEST(throws, _, throw 1;)
      CESTER_TEST(grows, _, free(realloc(malloc(1), 100000));)\n`,
  });
  const object = ["-std=c89", ...warnings, "-Werror", "-I", headerFolder, "-c", "old.c"];
  await must("gcc", object, { cwd: folder });
  const suite = await buildPlainly(folder, ["g++", ...warnings, "old.o", "new.cpp"]);
  expect((await verdictsOf(suite)).verdicts).toEqual({
    "old.passes": "pass",
    "old.crashes": "fail",
    "old.leaks": "fail",
    "new.throws": "fail",
    "new.grows": "pass",
  });
});

test("mocks of the C library do not reach the runtime", async () => {
  const { folder, sources, verdicts } = suites.find(({ name }) => name === "mocks_of_libc");
  const wraps = "-Wl,--wrap=malloc,--wrap=write,--wrap=sprintf";
  const suite = await buildPlainly(folder, ["gcc", "-fno-builtin", ...sources, wraps]);
  expect((await verdictsOf(suite)).verdicts).toEqual(verdicts);
});

test("another source's main is not taken for a run", async () => {
  const folder = scratch({
    "t.c": `${header}CESTER_TEST(fails, _, cester_assert_true(0);)`,
    "app.c": "int main(void) { return 0; }",
  });
  const { status, stderr } = await (await buildPlainly(folder, ["gcc", "t.c", "app.c"])).run();
  expect(stderr).toContain("no case ran");
  expect(status).toBe(1);
});

/** The macros, and the names at file scope, that clang finds in a file. */
async function namesIn(text, folder) {
  const clang = (...words) => must("clang", ["-I", folder, ...words, "-xc", "-"], { input: text });
  const macros = (await clang("-E", "-dM")).stdout.match(/(?<=^#define )\w+/gm);
  const tree = (await clang("-fsyntax-only", "-fno-color-diagnostics", "-Xclang", "-ast-dump"))
    .stdout;
  const declared = /^(?:[|`]-\w+Decl|.*EnumConstantDecl) .*? (\w+)(?: '.*| definition)?$/gm;
  return new Set([...macros, ...[...tree.matchAll(declared)].map(([, name]) => name)]);
}

test("it takes no name but cester's and those of the system's headers", async () => {
  const system =
    "ctype errno stdarg float limits stddef dirent fcntl poll sys/mman sys/resource sys/prctl sys/time";
  const includes = system.split(" ").map((name) => `#include <${name}.h>\n`);
  const usual = await namesIn(header + includes.join(""), join(checkout, "c-runtime/include"));
  const added = [...(await namesIn(header, headerFolder))].filter((name) => !usual.has(name));
  expect(added).toEqual(expect.arrayContaining(["cester__own_text", "CESTER__OWN_KIND_TEST"]));
  const foreign = added.filter((name) => !/^(cester|CESTER|__|\d)/.test(name));
  expect(foreign.sort()).toEqual(["LLVMFuzzerRunDriver", "environ", "main"]);
});

test("the npm package holds it", async () => {
  const words = ["pack", "--dry-run", "--json", "--ignore-scripts"];
  const [{ files }] = JSON.parse((await run("npm", words, { cwd: checkout })).stdout);
  expect(files.map(({ path }) => path)).toContain("dist/cester.h");
});
