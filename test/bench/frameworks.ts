// How each framework spells the same cases, is built, and says how many passed.
import { join } from "node:path";
import { splitWords } from "../../codegen/support/quote.ts";
import type { Contender } from "./model.ts";
import { CESTER, expectOutput, FLAGS, folderOf, must, times } from "./workspace.ts";

export interface Framework {
  readonly name: string;
  readonly extension: "c" | "cc";
  readonly compiler: "gcc" | "g++";
  /** A peer's name for pkg-config. */
  readonly library?: string;
  readonly includes: readonly string[];
  readonly equal: (a: string, b: string) => string;
  readonly define: (file: string, name: string, body: string) => string;
  /** For those that must be told their cases. */
  readonly main?: (names: readonly string[]) => string;
  readonly passed: (count: number) => RegExp;
}

/** The forms that the README teaches. */
export const cester: Framework = {
  name: "cester",
  extension: "c",
  compiler: "gcc",
  includes: ["exotic/cester.h"],
  equal: (a, b) => `cester_assert_eq(${a}, ${b});`,
  define: (_, name, body) => `CESTER_CASE(${name}) {\n${body}\n}`,
  passed: (count) => new RegExp(`SUCCESS .*Passing: ${count} \\| Failing: 0$`, "m"),
};

export const libcesterForms: Framework = {
  ...cester,
  name: "cester, in libcester's forms",
  equal: (a, b) => `cester_assert_int_eq(${a}, ${b});`,
  define: (_, name, body) => `CESTER_TEST(${name}, _,\n${body}\n)`,
};

export const googleTest: Framework = {
  name: "GoogleTest",
  extension: "cc",
  compiler: "g++",
  library: "gtest_main",
  includes: ["gtest/gtest.h"],
  equal: (a, b) => `EXPECT_EQ(${a}, ${b});`,
  define: (file, name, body) => `TEST(${file}, ${name}) {\n${body}\n}`,
  passed: (count) => new RegExp(`PASSED +\\] ${count} tests?\\.`),
};

export const cmocka: Framework = {
  name: "cmocka",
  extension: "c",
  compiler: "gcc",
  library: "cmocka",
  includes: ["setjmp.h", "stdarg.h", "stddef.h", "stdint.h", "cmocka.h"],
  equal: (a, b) => `assert_int_equal(${a}, ${b});`,
  define: (_, name, body) => `static void ${name}(void **state) {\n${body}\n}`,
  main: (names) => `const struct CMUnitTest tests[] = {
${names.map((name) => `cmocka_unit_test(${name}),`).join("\n")}
};
return cmocka_run_group_tests(tests, NULL, NULL);`,
  passed: (count) => new RegExp(`PASSED +\\] ${count} test\\(s\\)`),
};

export const check: Framework = {
  name: "Check",
  extension: "c",
  compiler: "gcc",
  library: "check",
  includes: ["check.h"],
  equal: (a, b) => `ck_assert_int_eq(${a}, ${b});`,
  define: (_, name, body) => `START_TEST(${name}) {\n${body}\n}\nEND_TEST`,
  main: (names) => `Suite *suite = suite_create("suite");
TCase *cases = tcase_create("cases");
${names.map((name) => `tcase_add_test(cases, ${name});`).join("\n")}
suite_add_tcase(suite, cases);
SRunner *runner = srunner_create(suite);
srunner_run_all(runner, CK_NORMAL);
return srunner_ntests_failed(runner) != 0;`,
  passed: (count) => new RegExp(`Checks: ${count}, Failures: 0, Errors: 0`),
};

/** The bodies of `count` cases, each with that many assertions. */
export function bodies({ equal }: Framework, count: number, assertions: number): string[] {
  return times(count, (index) =>
    times(assertions, (at) => equal(`${index + at}`, `same(${index + at})`)).join("\n"),
  );
}

/** A test file whose cases are `case_0` and so on. */
export function sourceOf(
  framework: Framework,
  file: string,
  texts: readonly string[],
  includes: readonly string[] = [],
  before = "static int same(int number) { return number; }",
): string {
  const names = texts.map((_, index) => `case_${index}`);
  const main = framework.main?.(names);
  return [
    ...[...includes, ...framework.includes].map((header) => `#include <${header}>`),
    before,
    ...texts.map((body, index) => framework.define(file, `case_${index}`, body)),
    main ? `int main(void) {\n${main}\n}\n` : "",
  ].join("\n");
}

async function libraryFlags(
  { library }: Framework,
  cwd: string,
  which: "--cflags" | "--libs",
): Promise<string[]> {
  return library ? splitWords(await must(cwd, ["pkg-config", which, library])) : [];
}

/** Builds sources or objects into `binary`. */
export async function link(
  framework: Framework,
  cwd: string,
  inputs: readonly string[],
  binary: string,
): Promise<void> {
  const flags = [
    ...(await libraryFlags(framework, cwd, "--cflags")),
    ...(await libraryFlags(framework, cwd, "--libs")),
  ];
  await must(
    cwd,
    framework.library === undefined
      ? [...CESTER, "run", "--output", binary, ...inputs]
      : [framework.compiler, ...FLAGS, ...inputs, ...flags, "-o", binary],
  );
}

/** Builds one file of cases, and gives the running of it. */
export async function suiteOf(
  framework: Framework,
  texts: readonly string[],
  includes?: readonly string[],
): Promise<Contender> {
  const file = `work.${framework.extension}`;
  const cwd = folderOf({ [file]: sourceOf(framework, "work", texts, includes) });
  await link(framework, cwd, [file], "work");
  return {
    name: framework.name,
    cwd,
    commands: [[join(cwd, "work")]],
    check: (output) => expectOutput(output, framework.passed(texts.length)),
  };
}

export function withFlags(contender: Contender, name: string, ...flags: string[]): Contender {
  return { ...contender, name, commands: contender.commands.map((words) => [...words, ...flags]) };
}
