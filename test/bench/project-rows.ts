// The rows that time a developer's day on a realistic project, beside the same project under cmocka.
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CASES_IN_A_FILE } from "./compile-rows.ts";
import { cester, cmocka, type Framework } from "./frameworks.ts";
import type { Contender, Row } from "./model.ts";
import {
  BUILD,
  builtWithCMake,
  CMAKE_START,
  CONFIGURE,
  FUNCTIONS_IN_A_MODULE,
  MOST_TESTED_MODULES,
  modulesFor,
  realisticProject,
} from "./project.ts";
import { count } from "./tables.ts";
import { expectOutput, must, times } from "./workspace.ts";

const CTEST = ["ctest", "--test-dir", "build", "--no-tests=error", "-j2"];
const ONE_CASE = [...CTEST, "-R", "^s\\.t0\\.case_0$"];
const LINKER = "the linker alone";
const NEW_CALL = "cester, calling a function for the first time";
/** rules/cmake/link.sh gives the linker this setting. */
const HUGE_PAGES = ["env", "GLIBC_TUNABLES=glibc.malloc.hugetlb=1"];
const NO_LINK_STEP = "the same commands with no link step";
const SIZES = { size: 20, quickSize: 1 };

const passed = (tests: number): RegExp => new RegExp(`100% tests passed.* out of ${tests}\\b`);

async function building(framework: Framework, files: number): Promise<Contender[]> {
  const cwd = await realisticProject(framework, files);
  return [
    {
      name: framework.name,
      cwd,
      commands: [CONFIGURE, BUILD],
      before: () => rmSync(join(cwd, "build"), { recursive: true }),
      check: async () => expectOutput(await must(cwd, ONE_CASE), passed(1)),
    },
  ];
}

let edits = 0;

const newVariable = (): string => `int edit_${++edits};\n`;

let calls = 0;

/** No case calls the last function of a module, so the link step cannot use its last plan again. */
function newCall(files: number): string {
  const module = calls++ % Math.min(modulesFor(files), MOST_TESTED_MODULES);
  return `int edit_${++edits}(void) { return step_${module}_${FUNCTIONS_IN_A_MODULE - 1}(0); }\n`;
}

async function editing(
  framework: Framework,
  files: number,
  path: string,
  addition = newVariable,
): Promise<Contender[]> {
  const cwd = await realisticProject(framework, files);
  return [
    {
      name: framework.name,
      cwd,
      commands: [BUILD, ONE_CASE],
      before: () => appendFileSync(join(cwd, path), addition()),
      check(output): void {
        expectOutput(output, new RegExp(`Building C object \\S*${path}[^]*Linking C executable`));
        expectOutput(output, passed(1));
      },
    },
  ];
}

/** Links the same objects with no link step. The result would not run, so clashes are let through. */
async function plainLink(files: number): Promise<Contender> {
  const cwd = join(await realisticProject(cester, files), "build");
  const objects = times(files, (file) => `CMakeFiles/s.dir/test/t${file}.c.o`);
  const archives = ["libcore.a", "cester-runtime/libcester_runtime.a"];
  const lenient = "-Wl,--allow-multiple-definition,--unresolved-symbols=ignore-all";
  return {
    name: LINKER,
    cwd,
    commands: [[...HUGE_PAGES, "cc", ...objects, ...archives, lenient, "-o", "plain"]],
    before: () => rmSync(join(cwd, "plain"), { force: true }),
    check: async () => expectOutput(await must(cwd, ["nm", "plain"]), / T step_0_0$/m),
  };
}

/** What an edit of the library would cost if our link step took no time at all. */
async function editingWithPlainLink(files: number, path: string): Promise<Contender> {
  const cwd = await realisticProject(cester, files);
  const link = await plainLink(files);
  const inBuild = (command: readonly string[]): string[] => ["env", "-C", link.cwd, ...command];
  return {
    name: NO_LINK_STEP,
    cwd,
    commands: [[...BUILD, "--target", "core"], ...link.commands.map(inBuild), ONE_CASE],
    before(): void {
      link.before?.();
      appendFileSync(join(cwd, path), newVariable());
    },
    async check(output): Promise<void> {
      expectOutput(output, /Linking C static library/);
      await link.check(output);
    },
  };
}

function allTests(name: string, cwd: string, files: number): Contender[] {
  const check = (output: string): void => expectOutput(output, passed(files * CASES_IN_A_FILE));
  return [{ name, cwd, commands: [CTEST], check }];
}

export const firstBuild: Row = {
  name: "first-build",
  title: (size) =>
    `Configure and build a library of ${count(modulesFor(size))} files and ${count(size)} test files of ${CASES_IN_A_FILE} cases`,
  ...SIZES,
  repeats: 15,
  ours: (size) => building(cester, size),
  peers: (size) => building(cmocka, size),
  targets: [{ ours: "cester", against: "cmocka", ratio: 1.2 }],
  fixedSize: true,
};

export const editTest: Row = {
  name: "edit-test",
  title: () => "In that project, edit a test file, build, and run one case through `ctest`",
  ...SIZES,
  repeats: 31,
  async ours(size) {
    const calling = await editing(cester, size, "test/t0.c", () => newCall(size));
    return [
      ...(await editing(cester, size, "test/t0.c")),
      ...calling.map((contender) => ({ ...contender, name: NEW_CALL })),
      await plainLink(size),
    ];
  },
  peers: (size) => editing(cmocka, size, "test/t0.c"),
  targets: [
    { ours: "cester", against: "cmocka", ratio: 2 },
    { ours: NEW_CALL, against: "cmocka" },
  ],
  growsLike: LINKER,
  largerMegabytesUnder: 500,
};

export const editLibrary: Row = {
  name: "edit-library",
  title: () => "In that project, edit a library file, build, and run one case through `ctest`",
  ...SIZES,
  repeats: 21,
  ours: async (size) => [
    ...(await editing(cester, size, "src/m3.c")),
    await editingWithPlainLink(size, "src/m3.c"),
  ],
  peers: (size) => editing(cmocka, size, "src/m3.c"),
  targets: [
    { ours: "cester", against: "cmocka", ratio: 0.5 },
    { ours: NO_LINK_STEP, against: "cmocka" },
  ],
  fixedSize: true,
};

export const allCases: Row = {
  name: "all-cases",
  title: (size) =>
    `In that project, run all ${count(size * CASES_IN_A_FILE)} cases with \`ctest -j2\``,
  ...SIZES,
  repeats: 21,
  ours: async (size) => allTests("cester", await realisticProject(cester, size), size),
  async peers(size) {
    const tests = times(size * CASES_IN_A_FILE, (index) => `add_test(e${index} empty)\n`);
    const cwd = await builtWithCMake({
      "empty.c": "int main(void) { return 0; }\n",
      "CMakeLists.txt": `${CMAKE_START}add_executable(empty empty.c)\n${tests.join("")}`,
    });
    return allTests("as many empty programs", cwd, size);
  },
  targets: [{ ours: "cester", against: "as many empty programs", ratio: 1.15 }],
  fixedSize: true,
};
