// Renders what the scan found as the table that rules/bazel/private/cases.bzl reads.
import { labelsInPackageOf } from "./packages.ts";
import { starlark, targetSpelling } from "./starlark.ts";
import type { TestFile } from "./survey.ts";

/** `path` and `renamed` hold the spellings that a target's name allows. */
function row({ path, cases, conditional, includes, problem }: TestFile): string {
  const renamed = cases.map((name) => [name, targetSpelling(name)]).filter(([a, b]) => a !== b);
  const fields = {
    cases,
    conditional,
    includes: labelsInPackageOf(path, includes),
    path: targetSpelling(path),
    problem,
    renamed: Object.fromEntries(renamed),
  };
  return `    ${starlark(path)}: ${starlark(fields)},\n`;
}

export function renderTable(files: readonly TestFile[], inTestSuites: readonly string[]): string {
  const labels = [...new Set(inTestSuites)].sort().map((one) => `    ${starlark(one)}: True,\n`);
  return `FILES = {\n${files.map(row).join("")}}\n\nIN_TEST_SUITES = {\n${labels.join("")}}\n`;
}
