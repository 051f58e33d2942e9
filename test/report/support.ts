import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { junitCases } from "../support/junit.ts";
import { cester, cesterProgram, checkout, run, scratch } from "../support/shell.ts";

async function withCases(result, junit) {
  const cases = await junitCases(readFileSync(junit));
  const nameOf = ({ classname, name }) => (classname === name ? name : `${classname}.${name}`);
  const by = (key) => Object.fromEntries(cases.map((one) => [nameOf(one), one[key]]));
  const verdicts = by("verdict");
  expect(Object.keys(verdicts), "names are distinct").toHaveLength(cases.length);
  const bad = cases.some(({ verdict }) => verdict === "fail" || verdict === "error");
  expect(result.status, result.output).toBe(bad ? 1 : 0);
  return { ...result, cases, verdicts, texts: by("text") };
}

/** Runs `cester report`, checks its status against its JUnit file, and adds what that file says. */
export async function report(cwd, ...words) {
  const junit = join(scratch(), "all.xml");
  return withCases(await cester(["report", ...words, "--junit", junit], { cwd }), junit);
}

/** Runs the `cester report` line of docs/reports.md that reads `path`. */
export async function reportAsDocumented(cwd, path) {
  const page = readFileSync(join(checkout, "docs/reports.md"), "utf8");
  const [, words] = new RegExp(`^npx cester (report ${path} .*)`, "m").exec(page);
  const result = await run("node", [cesterProgram, ...words.split(" ")], { cwd });
  expect(readFileSync(join(cwd, "report.html"), "utf8")).toMatch(/^<!doctype html>/);
  return withCases(result, join(cwd, "all.xml"));
}

export const suiteXml = (cases, counts = "") =>
  `<?xml version="1.0"?>\n<testsuites><testsuite name="s" ${counts}>${cases}</testsuite></testsuites>\n`;
