import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { single } from "../../codegen/report/model.ts";
import { readJunit } from "../../codegen/report/read-junit.ts";
import { printable } from "../../codegen/report/text.ts";
import { renderJunit } from "../../codegen/report/write-junit.ts";
import { cester, cesterProgram, must, scratch, write } from "../support/shell.ts";
import { report, suiteXml } from "./support.ts";

const passing = (name) => suiteXml(`<testcase classname="s" name="${name}"/>`);

test("each broken file is an error of its own", async () => {
  const broken = {
    "empty.xml": "",
    "text.xml": "all passed",
    "other.xml": "<project/>",
    "short.xml": suiteXml('<testcase name="a"/>', 'tests="2"'),
    "hidden.xml": suiteXml('<testcase name="a"/>', 'failures="1"'),
  };
  const { verdicts } = await report(scratch({ ...broken, "good.xml": passing("a") }), ".");
  const errors = Object.keys(broken).map((name) => [name, "error"]);
  expect(verdicts).toEqual({ ...Object.fromEntries(errors), "s.a": "pass" });
});

test("no prefix of a result passes", () => {
  const folder = scratch();
  const whole = suiteXml('<testcase name="a"/><testcase name="b"></testcase>').trim();
  for (let size = 0; size <= whole.length; size++) {
    write(folder, { "r.xml": whole.slice(0, size) });
    const verdicts = readJunit(join(folder, "r.xml"), "r").cases.map(({ verdict }) => verdict);
    expect(verdicts, whole.slice(0, size)).toEqual(
      size < whole.length ? ["error"] : ["pass", "pass"],
    );
  }
});

test("a copy of bazel-testlogs shows a missing shard and a missing file", async () => {
  const folder = scratch({
    "p/t/shard_1_of_3/test.xml": passing("a"),
    "p/t/shard_2_of_3/test.log": "killed here",
    "p/t/shard_1_of_3/test_attempts/attempt_1.xml": passing("earlier"),
    "p/u/test.xml": passing("a"),
    "p/u/test.outputs/data.xml": "<data/>",
  });
  const { cases, stderr } = await report(folder, ".");
  expect(cases.map(({ verdict }) => verdict).sort()).toEqual(["error", "error", "pass", "pass"]);
  expect(cases.some(({ text }) => text.includes("killed here"))).toBe(true);
  expect(stderr).toContain("no build system keeps this folder");
});

test("no results is an error, and an earlier report is not a result", async () => {
  const cwd = scratch({ "all.xml": passing("a") });
  const { status, stdout } = await cester(["report", ".", "--junit", "all.xml"], { cwd });
  expect([status, stdout]).toEqual([1, expect.stringContaining("holds no results")]);
  expect(readFileSync(join(cwd, "all.xml"), "utf8")).toContain('errors="1"');
});

test.each([
  [["nowhere", "--html", "old.html"], "nowhere: error: there is no such file", false],
  [["project"], "this is a source folder", true],
  [["moved"], "ctest cannot list the tests", true],
  [["a.xml", "--junit", "a.xml"], "named twice", true],
  [["a.xml", "--junit", "old.html", "--html", "./old.html"], "named twice", true],
  [["a.xml", "--html", "project"], "project: error: this is not a file", true],
  [["a.xml", "--html", "a.xml/page.html"], "error: ", true],
])("report %j is refused", async (words, message, keepsOld) => {
  const cwd = scratch({
    "a.xml": passing("a"),
    "old.html": "",
    "project/CMakeLists.txt": "",
    "moved/CTestTestfile.cmake": "include(gone.cmake)",
  });
  const { status, stderr } = await cester(["report", ...words], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readFileSync(join(cwd, "a.xml"), "utf8")).toBe(passing("a"));
  expect(existsSync(join(cwd, "old.html"))).toBe(keepsOld);
});

test("any text comes back from libxml2 as it went in", async () => {
  const awkward = [
    "&amp;",
    "&#0;",
    "&x;",
    "]]>",
    "<",
    '"',
    "\n",
    "\r",
    "\0",
    "\x1b",
    "\uffff",
    "\ud800",
    "é😀",
    " ",
  ];
  const text = fc
    .array(fc.constantFrom(...awkward), { maxLength: 8 })
    .map((parts) => `[${parts.join("")}]`);
  const check = async (given) => {
    const input = renderJunit(single("t", { verdict: "fail", name: given, details: given }));
    const path = "concat(//testcase/@name, //failure)";
    const { stdout } = await must("xmllint", ["--xpath", path, "-"], { input });
    expect(stdout.trimEnd()).toBe(printable(given).repeat(2));
  };
  await fc.assert(fc.asyncProperty(text, check), { seed: 1, numRuns: 40 });
});

test("the other commands do not carry the XML library", () => {
  const mark = "skipWhitespaceOnlyText";
  expect(readFileSync(cesterProgram.replace(/\.cjs$/, "-report.cjs"), "utf8")).toContain(mark);
  expect(readFileSync(cesterProgram, "utf8").includes(mark)).toBe(false);
});
