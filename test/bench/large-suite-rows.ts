// The rows that time a suite of very many cases, beside GoogleTest, which also gives each a CTest test.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { cester, type Framework, googleTest, sourceOf } from "./frameworks.ts";
import type { Contender, Row } from "./model.ts";
import { count } from "./tables.ts";
import { CESTER, expectOutput, folderOf, must, times } from "./workspace.ts";

const BUILD = ["ninja", "-C", "build"];
const CTEST = ["ctest", "--test-dir", "build"];
const FILES_OF_A_LARGE_SUITE = 10;

function listsFor(framework: Framework, sources: string): string {
  const rule =
    framework === cester
      ? `project(bench C)
include(third_party/cester/cester.cmake)
enable_testing()
cester_test(suite SOURCES ${sources})`
      : `project(bench CXX)
find_package(GTest REQUIRED)
include(GoogleTest)
enable_testing()
add_executable(suite ${sources})
target_link_libraries(suite GTest::gtest_main)
gtest_discover_tests(suite DISCOVERY_TIMEOUT 600)`;
  return `cmake_minimum_required(VERSION 3.21)\n${rule}\n`;
}

/** A built project of the files `f0`, `f1` and so on. */
async function project(
  framework: Framework,
  files: number,
  textOf: (stem: string) => string,
): Promise<string> {
  const sources = Object.fromEntries(
    times(files, (index) => [`f${index}.${framework.extension}`, textOf(`f${index}`)]),
  );
  const cwd = folderOf({
    ...sources,
    "CMakeLists.txt": listsFor(framework, Object.keys(sources).join(" ")),
  });
  if (framework === cester) await must(cwd, [...CESTER, "init"]);
  await must(cwd, ["cmake", "-S", ".", "-B", "build", "-G", "Ninja"]);
  await must(cwd, BUILD);
  return cwd;
}

const largeSuites = new Map<string, Promise<string>>();

/** Two rows use it. Its cases assert nothing, which would only add minutes to GoogleTest's build. */
function largeSuite(framework: Framework, cases: number): Promise<string> {
  const key = `${framework.name} ${cases}`;
  const texts = times(cases / FILES_OF_A_LARGE_SUITE, (index) => `same(${index});`);
  const built =
    largeSuites.get(key) ??
    project(framework, FILES_OF_A_LARGE_SUITE, (stem) => sourceOf(framework, stem, texts));
  largeSuites.set(key, built);
  return built;
}

async function picking(framework: Framework, cases: number, flag: string): Promise<Contender[]> {
  const id = `f${FILES_OF_A_LARGE_SUITE / 2}.case_${cases / FILES_OF_A_LARGE_SUITE - 1}`;
  return [
    {
      name: framework.name,
      cwd: await largeSuite(framework, cases),
      commands: [["build/suite", flag + id]],
      check: (output) => expectOutput(output, framework.passed(1)),
    },
  ];
}

/** Both register their cases as part of the link, so the link is timed with them. */
async function registering(framework: Framework, cases: number): Promise<Contender[]> {
  const cwd = await largeSuite(framework, cases);
  const list = [...CTEST, "-N"];
  const check = (output: string): void =>
    expectOutput(output, new RegExp(`Total Tests: ${cases}$`, "m"));
  const forget = (): void => {
    for (const name of [
      "suite",
      "suite.cester",
      "suite.ctest/default/tests.cmake",
      "suite[1]_tests.cmake",
    ]) {
      rmSync(join(cwd, "build", name), { recursive: true, force: true });
    }
  };
  return [{ name: framework.name, cwd, commands: [BUILD, list], before: forget, check }];
}

export const pickOne: Row = {
  name: "pick-one",
  title: (size) => `Run 1 case out of a binary of ${count(size)}`,
  size: 10_000,
  quickSize: 100,
  repeats: 31,
  ours: (size) => picking(cester, size, "--cester-test="),
  peers: (size) => picking(googleTest, size, "--gtest_filter="),
  targets: [{ ours: "cester", against: "GoogleTest", ratio: 0.5 }],
  scalesDown: true,
};

export const register: Row = {
  name: "register",
  title: (size) => `Link and register ${count(size)} cases, and list them with \`ctest -N\``,
  size: 10_000,
  quickSize: 100,
  repeats: 3,
  ours: (size) => registering(cester, size),
  peers: (size) => registering(googleTest, size),
  targets: [{ ours: "cester", against: "GoogleTest", ratio: 0.5 }],
  scalesDown: true,
};
