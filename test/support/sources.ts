import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { expand } from "../../codegen/expand/expand.ts";
import { scanFile } from "../../codegen/scan/scan.ts";
import { formatDiagnostic, UserError } from "../../codegen/support/diagnostic.ts";
import { junitCases } from "./junit.ts";
import { cester, run, scratch } from "./shell.ts";

export const header = "#include <exotic/cester.h>\n";

/** What the compiler is given for a text. */
export function expansionOf(text) {
  return Buffer.from(expand("a.c", Buffer.from(text)).render([])).toString();
}

/** The expansion of a text, from its `#line` to its checks for redefined macros. */
export function expanded(text, problems = [], probe = undefined) {
  const expansion = expand("a.c", Buffer.from(text));
  if (expansion === undefined) return text;
  const output = Buffer.from(expansion.render(problems, probe)).toString();
  return output
    .slice(output.indexOf('#line 1 "a.c"\n'))
    .replace(/.*\n/, "")
    .split("\n\n#ifdef CESTER__HEADER\n#pragma push_macro")[0]
    .replace(/\n?$/, "\n");
}

/** Scans `a.c` in a new folder. */
export function scan(text, files = {}) {
  const folder = scratch({ "a.c": text, ...files });
  return { folder, ...scanFile(join(folder, "a.c"), { includeDirs: [join(folder, "dir")] }) };
}

/** The names of the cases, with `?` after each conditional one. */
export function names(text, files = {}) {
  const { cases } = scan(text, files);
  return cases.map(({ name, conditional }) => name + (conditional ? "?" : "")).join(" ");
}

/** What the user is shown when `work` refuses its input. */
export function refusal(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof UserError) return formatDiagnostic("error", error.diagnostic);
    throw error;
  }
  throw new Error("the input was accepted");
}

/** Builds `suite` in the folder, runs it, and gives the cases of its JUnit report. */
export async function runSuite(cwd, patterns) {
  const built = await cester(["run", "--output", "suite", ...patterns], { cwd });
  expect(built.status, built.output).toBe(0);
  await run(join(cwd, "suite"), ["--cester-junit=report.xml"], { cwd });
  return junitCases(readFileSync(join(cwd, "report.xml")));
}
