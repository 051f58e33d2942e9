// The rows that time a developer's day on a realistic project, beside the same project under cmocka.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { cester, cmocka, type Framework, libcesterForms } from "./frameworks.ts";
import type { Contender, Row } from "./model.ts";
import {
  BUILD,
  builtWithCMake,
  CASES_IN_A_FILE,
  CMAKE_START,
  CONFIGURE,
  cmakeProject,
  modulesFor,
} from "./project.ts";
import { count } from "./tables.ts";
import { expectOutput, must, times } from "./workspace.ts";

const CTEST = ["ctest", "--test-dir", "build", "--no-tests=error", "-j2"];
const ONE_CASE = [...CTEST, "-R", "^s\\.t0\\.case_0$"];
const SIZES = { size: 20, quickSize: 1 };

const passed = (tests: number): RegExp => new RegExp(`100% tests passed.* out of ${tests}\\b`);

async function building(framework: Framework, files: number): Promise<Contender> {
  const { cwd } = await cmakeProject(framework, files);
  return {
    name: framework.name,
    cwd,
    commands: [CONFIGURE, BUILD],
    before: () => rmSync(join(cwd, "build"), { recursive: true }),
    check: async () => expectOutput(await must(cwd, ONE_CASE), passed(1)),
  };
}

export const firstBuild: Row = {
  name: "first-build",
  title: (size) =>
    `Configure and build a library of ${count(modulesFor(size))} files and ${count(size)} test files of ${CASES_IN_A_FILE} cases`,
  ...SIZES,
  repeats: 3,
  ours: async (size) => [await building(cester, size)],
  peers: async (size) => [await building(cmocka, size)],
  targets: [{ ours: "cester", against: "cmocka", ratio: 1.4 }],
  fixedSize: true,
};

function allTests(name: string, cwd: string, files: number): Contender[] {
  const check = (output: string): void => expectOutput(output, passed(files * CASES_IN_A_FILE));
  return [{ name, cwd, commands: [CTEST], check }];
}

/** It must run before `addCase`, which changes the number of cases. */
export const allCases: Row = {
  name: "all-cases",
  title: (size) => `Run its ${count(size * CASES_IN_A_FILE)} cases with \`ctest -j2\``,
  ...SIZES,
  repeats: 5,
  ours: async (size) => allTests("cester", (await cmakeProject(cester, size)).cwd, size),
  async peers(size) {
    const tests = times(size * CASES_IN_A_FILE, (index) => `add_test(e${index} empty)\n`);
    const cwd = await builtWithCMake({
      "empty.c": "int main(void) { return 0; }\n",
      "CMakeLists.txt": `${CMAKE_START}add_executable(empty empty.c)\n${tests.join("")}`,
    });
    return allTests("as many empty programs", cwd, size);
  },
  targets: [{ ours: "cester", against: "as many empty programs", ratio: 1.25 }],
  fixedSize: true,
};

type Edit = "changeCase" | "addCase" | "editLibrary";

async function editing(framework: Framework, files: number, edit: Edit): Promise<Contender> {
  const project = await cmakeProject(framework, files);
  return {
    name: framework.name,
    cwd: project.cwd,
    commands: [BUILD, ONE_CASE],
    before: () => project[edit](),
    check(output): void {
      expectOutput(output, /Building C object[\s\S]*Linking C executable/);
      expectOutput(output, passed(1));
    },
  };
}

function editRow(name: string, title: string, edit: Edit, ratio: number, styles = [cester]): Row {
  return {
    name,
    title: () => `${title}, build, and run one case`,
    ...SIZES,
    repeats: 11,
    ours: (size) => Promise.all(styles.map((style) => editing(style, size, edit))),
    peers: async (size) => [await editing(cmocka, size, edit)],
    targets: styles.map((style) => ({ ours: style.name, against: "cmocka", ratio })),
    // A new call makes the link step do all its work, so that row shows how it grows.
    fixedSize: edit !== "addCase",
  };
}

const BOTH_STYLES = [cester, libcesterForms];
export const changeCase = editRow("change-case", "Change a case", "changeCase", 2.3, BOTH_STYLES);
export const addCase = editRow("add-case", "Add a case that calls a new function", "addCase", 2.6);
export const editLibrary = editRow("edit-library", "Edit the library", "editLibrary", 0.8);
