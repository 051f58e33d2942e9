// A link that follows the last link's routing gives what a link from nothing gives.
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cmakeIn, PASSES, preamble, testFile } from "../support/cmake.ts";
import { scratch } from "../support/shell.ts";
import { checkRandomEdits, editedSuite } from "./edited-suite.ts";

/** Each row is an edit, and whether the routing may be used again after it. */
async function checkEdits(suite, rows) {
  for (const [file, line, isReused] of rows) {
    const context = `${line} in ${file}`;
    suite.toggle(file, line);
    expect(await suite.check(context), context).toBe(isReused);
  }
}

test("the routing is used again only after an edit that cannot change it", async () => {
  const suite = await editedSuite();
  await checkEdits(suite, [
    ["b.c", "comment", true],
    ["c.c", "case", true],
    ["c.c", "variable", true],
    ["a.c", "variable", false],
    ["scale.c", "function", true],
    ["c.c", "libcName", false],
    ["b.c", "callsScale", false],
    ["b.c", "keepsScale", false],
    ["b.c", "constructor", false],
    ["a.c", "idleMock", false],
    // The last edit draws a warning, which each link has to repeat with the line of the mock.
    ["b.c", "comment", true],
    ["a.c", "comment", false],
  ]);
  expect((await suite.project.ctest()).verdicts).toEqual({
    "s.a.reads": "pass",
    "s.b.reads": "pass",
    "s.c.added": "fail",
    "s.c.reads": "pass",
    "s.d.reads": "pass",
  });
});

test("a member of a thin archive is seen to change, and a damaged work folder is rebuilt", async () => {
  const suite = await editedSuite("thin");
  await checkEdits(suite, [
    ["sensor.c", "comment", true],
    ["sensor.c", "callsSensor", false],
  ]);
  writeFileSync(join(suite.work, "routing"), "{");
  await checkEdits(suite, [["b.c", "comment", false]]);
  rmSync(join(suite.work, "2-c.c.o"));
  await checkEdits(suite, [["b.c", "comment", false]]);
});

test("a dispatch object that a killed compiler left half written is made again", async () => {
  const cwd = scratch({
    cc: `#!/bin/sh
      for last; do :; done
      case $last in *dispatch.o) mkdir "$0.once" 2>&- && echo half >"$last" && exit 137;; esac
      exec gcc "$@"\n`,
    "CMakeLists.txt": `${preamble()}cester_test(s SOURCES t.c)`,
    "t.c": testFile({ c: PASSES }),
  });
  chmodSync(join(cwd, "cc"), 0o755);
  const project = cmakeIn(cwd);
  await project.configure(`-DCMAKE_C_COMPILER=${join(cwd, "cc")}`);
  expect((await project.tryBuild()).status).not.toBe(0);
  await project.build();
  expect((await project.ctest()).verdicts).toEqual({ "s.t.c": "pass" });
});

test("random edits leave the binary and the tests as a link from nothing makes them", () =>
  checkRandomEdits(1, 10));
