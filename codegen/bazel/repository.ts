// Renders the files of @cester.
import renderBuild from "../../templates/bazel/build.hbs";
import renderDefs from "../../templates/bazel/defs.hbs";
import renderVersion from "../../templates/bazel/version.hbs";
import { suiteFlags } from "../compile/flags.ts";
import { starlark, targetSpelling } from "./starlark.ts";
import type { Finding } from "./survey.ts";

function row(finding: Finding): object {
  const renamed = finding.cases
    .map((name) => [name, targetSpelling(name)])
    .filter(([name, spelling]) => name !== spelling);
  return {
    key: starlark(finding.path),
    path: starlark(targetSpelling(finding.path)),
    cases: starlark(finding.cases),
    conditional: starlark(finding.conditional),
    compileTests: finding.compileTests,
    includes: starlark(finding.labels),
    problem: starlark(finding.problem),
    renamed: starlark(Object.fromEntries(renamed)),
  };
}

/** `rules` is the label of the package rules/bazel/private. */
export function repositoryFiles(
  findings: readonly Finding[],
  major: number,
  rules: string,
): Record<string, string> {
  // Old versions print the main repository's labels with no `@`.
  const rule = (file: string): string => starlark(`${rules.replace(/^\/\//, "@//")}:${file}`);
  return {
    "BUILD.bazel": renderBuild({}),
    "defs.bzl": renderDefs({ files: findings.map(row), suiteRule: rule("suite.bzl") }),
    "version.bzl": renderVersion({
      major,
      expandsValues: major < 6,
      ownView: major >= 7,
      rulesCc: major >= 9,
      suiteFlags: starlark({
        elf: suiteFlags("elf"),
        other: suiteFlags("other"),
        other_gcc: suiteFlags("other", ["gcc"]),
      }),
      viewRule: rule("view.bzl"),
    }),
  };
}
