// A realistic project: a static library of many files, and test files of 50 cases that replace five of
// its functions. It is written as the README teaches, in libcester's forms, or for cmocka.
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { cester, cmocka, type Framework, libcesterForms, sourceOf } from "./frameworks.ts";
import { CESTER, folderOf, must, times, write } from "./workspace.ts";

export const CASES_IN_A_FILE = 50;
const MODULES_FOR_EACH_TEST_FILE = 10;
const FUNCTIONS_IN_A_MODULE = 10;
/** The header declares no more than this many, so that a compile costs the same at every size. */
const MOST_TESTED_MODULES = 200;
/** What each replaced function returns in a case. The cases reach only the first two. */
const DRIVERS = { sensor: 7, clock_now: 9, store_read: 0, store_write: 0, notify: 0 };
const REACHED = Object.entries(DRIVERS).slice(0, 2);

export const CMAKE_START = "cmake_minimum_required(VERSION 3.21)\nproject(p C)\nenable_testing()\n";
export const INCLUDE_CESTER = "include(third_party/cester/cester.cmake)\n";
export const CONFIGURE = ["cmake", "-B", "build", "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Debug"];
export const BUILD = ["cmake", "--build", "build"];

export const modulesFor = (testFiles: number): number => testFiles * MODULES_FOR_EACH_TEST_FILE;

const forEachDriver = (text: (name: string, result: number) => string): string =>
  Object.entries(DRIVERS)
    .map(([name, result]) => `${text(name, result)}\n`)
    .join("");

function libraryFiles(modules: number, tested: number): Record<string, string> {
  const steps = (module: number, ending: (index: number) => string): string =>
    times(FUNCTIONS_IN_A_MODULE, (at) => `int step_${module}_${at}(int n)${ending(at)}\n`).join("");
  const source = (module: number): string => `#include "core.h"
struct reading read_${module}(int n) { struct reading r = {sensor(n), 'C', clock_now(n)}; return r; }
int save_${module}(int n) { return notify(store_write(store_read(n))); }
${steps(module, (index) => ` { return n + ${index}; }`)}`;
  const header = [
    ...["stdint", "stdio", "stdlib", "string"].map((name) => `#include <${name}.h>\n`),
    "struct reading { int value; char unit; long at; };\n",
    forEachDriver((name) => `int ${name}(int);`),
    ...times(
      tested,
      (module) => `struct reading read_${module}(int);\n${steps(module, () => ";")}`,
    ),
  ];
  return {
    "src/core.h": header.join(""),
    "src/drivers.c": forEachDriver((name) => `int ${name}(int n) { return -n; }`),
    ...Object.fromEntries(times(modules, (module) => [`src/m${module}.c`, source(module)])),
  };
}

/** A case calls the functions of one module with one number. */
interface Case {
  readonly module: number;
  readonly number: number;
}

function replacement(framework: Framework, name: string, result: number): string {
  if (framework === cester) return `CESTER_FAKE(${name});`;
  return framework === libcesterForms
    ? `CESTER_MOCK_SIMPLE_FUNCTION(${name}(int n), int, ${result})`
    : `int __wrap_${name}(int n) { check_expected(n); return mock_type(int); }`;
}

function expectation(framework: Framework, name: string, number: number, result: number): string {
  if (framework === cester) return `cester_expect(${name}, ${number})->returns = ${result};`;
  return framework === cmocka
    ? `expect_value(__wrap_${name}, n, ${number}); will_return(__wrap_${name}, ${result});`
    : "";
}

/** Its assertions hold only if the calls reach the replacements. */
function bodyOf(framework: Framework, { module, number }: Case): string {
  const { equal } = framework;
  const call = `read_${module}(${number})`;
  const fields = [equal("7", "got.value"), equal("'C'", "got.unit"), equal("9", "got.at")];
  return [
    ...REACHED.map(([name, result]) => expectation(framework, name, number, result)),
    ...(framework === cester
      ? ["struct reading want = {7, 'C', 9};", equal("want", call)]
      : [`struct reading got = ${call};`, ...fields]),
    ...times(3, (index) => equal(`${number + index}`, `step_${module}_${index}(${number})`)),
  ].join("\n");
}

/** The sources in a folder, and the edits that a developer makes to them. */
export class Project {
  readonly cwd = folderOf();
  private readonly framework: Framework;
  private readonly tested: number;
  /** Those of the first test file, which is the one that is edited. */
  private readonly cases: Case[];
  private edits = 0;

  constructor(framework: Framework, files: number) {
    this.framework = framework;
    this.tested = Math.min(modulesFor(files), MOST_TESTED_MODULES);
    const casesOf = (file: number): Case[] =>
      times(CASES_IN_A_FILE, (number) => ({
        module: (modulesFor(file) + number) % this.tested,
        number,
      }));
    this.cases = casesOf(0);
    write(this.cwd, libraryFiles(modulesFor(files), this.tested));
    for (let file = 0; file < files; file++) this.save(file, casesOf(file));
  }

  private save(file: number, cases: readonly Case[]): void {
    const { framework } = this;
    const bodies = cases.map((one) => bodyOf(framework, one));
    const replacements = forEachDriver((name, result) => replacement(framework, name, result));
    const text = sourceOf(framework, `t${file}`, bodies, ["core.h"], replacements);
    write(this.cwd, { [`test/t${file}.c`]: text });
  }

  changeCase(): void {
    this.cases[0] = { module: 0, number: ++this.edits };
    this.save(0, this.cases);
  }

  /** The new case calls functions that its file has not called before. */
  addCase(): void {
    const number = this.cases.length;
    this.cases.push({ module: number % this.tested, number });
    this.save(0, this.cases);
  }

  editLibrary(): void {
    appendFileSync(join(this.cwd, "src/m3.c"), `int edit_${++this.edits}(void) { return 0; }\n`);
  }
}

/** cmocka has one binary for each file, and `ctest` can only run all of that file's cases. */
function testTargets(framework: Framework, files: number): string {
  if (framework !== cmocka) {
    const sources = times(files, (file) => `test/t${file}.c`).join(" ");
    return `${INCLUDE_CESTER}cester_test(s SOURCES ${sources} LIBRARIES core)\n`;
  }
  const wraps = forEachDriver((name) => `-Wl,--wrap=${name}`);
  return times(
    files,
    (file) => `add_executable(t${file} test/t${file}.c)
target_link_libraries(t${file} core ${cmocka.library} ${wraps})
add_test(s.t${file}.case_0 t${file})\n`,
  ).join("");
}

/** Adds files to a folder, and builds it with CMake. */
export async function builtWithCMake(
  files: Record<string, string>,
  cwd = folderOf(),
): Promise<string> {
  write(cwd, files);
  if (files["CMakeLists.txt"]?.includes(INCLUDE_CESTER)) {
    await must(cwd, [...CESTER, "init", "--cmake"]);
  }
  await must(cwd, CONFIGURE);
  await must(cwd, BUILD);
  return cwd;
}

const built = new Map<string, Project>();

/** The project, built with CMake. Several rows share it. */
export async function cmakeProject(framework: Framework, files: number): Promise<Project> {
  const key = `${framework.name} ${files}`;
  const known = built.get(key);
  if (known) return known;
  const project = new Project(framework, files);
  const lists = `${CMAKE_START}file(GLOB sources src/*.c)
add_library(core STATIC \${sources})
target_include_directories(core PUBLIC src)
${testTargets(framework, files)}`;
  await builtWithCMake({ "CMakeLists.txt": lists }, project.cwd);
  built.set(key, project);
  return project;
}
