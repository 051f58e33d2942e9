// A suite takes whatever add_executable and target_link_libraries take, in a project of any shape.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { builtProject, cmakeIn, PASSES, preamble, testFile } from "../support/cmake.ts";
import { inliningFiles } from "../support/inlining.ts";
import { cester, scratch } from "../support/shell.ts";

const start = (name) => `cmake_minimum_required(VERSION 3.21)
project(${name} C)
include(third_party/cester/cester.cmake)
enable_testing()
`;
const project = cmakeIn(
  scratch({
    "CMakeLists.txt": `${start("outer")}
add_library(checked STATIC seven.c)
add_library(quick STATIC eight.c)
cester_test(chooses SOURCES which.c LIBRARIES PRIVATE optimized quick debug checked general m)
cester_test(off SOURCES a.c "$<$<CONFIG:Release>:b.cpp;c.cpp>")
cester_test(on SOURCES a.c "$<$<CONFIG:Debug>:b.cpp;c.cpp>")
set_target_properties(on PROPERTIES EXCLUDE_FROM_ALL ON)
add_subdirectory(inner)`,
    "seven.c": "int which(void) { return 7; }",
    "eight.c": "int which(void) { return 8; }",
    "which.c": testFile({ debug: "cester_assert_int_eq(7, which());" }, "int which(void);"),
    "a.c": testFile({ works: PASSES }),
    "b.cpp": testFile({ works: PASSES }),
    "c.cpp": "",
    "inner/CMakeLists.txt": `${start("inner")}cester_test(nested SOURCES a.c)`,
    "inner/a.c": testFile({ works: PASSES }),
  }),
);

beforeAll(async () => {
  for (const folder of [".", "inner"]) await cester(["init", join(project.source, folder)]);
  await project.configure("-DCMAKE_BUILD_TYPE=Debug");
  await project.build();
});

test("`debug` libraries, a source that is switched off and a second vendored copy work", async () => {
  expect((await project.ctest("-E", "^on")).verdicts).toEqual({
    "chooses.which.debug": "pass",
    "off.a.works": "pass",
    "nested.a.works": "pass",
  });
});

test("a source that is switched on needs its language", async () => {
  const { status, output } = await project.tryBuild("--target", "on");
  expect(output).toContain("b.cpp: error: this source would not be compiled");
  expect(status).not.toBe(0);
});

test.for([
  ["LINKER", "partial-s"],
  ["COMPILER", "CMakeFiles/s.dir/a.c.partial"],
])("under Make, a build works after its %s was killed while writing", async ([tool, partial]) => {
  const killed = cmakeIn(
    scratch({
      "CMakeLists.txt": `${preamble()}cester_test(s SOURCES a.c)
set_target_properties(s PROPERTIES C_${tool}_LAUNCHER "sh;\${CMAKE_SOURCE_DIR}/dying.sh")`,
      "a.c": testFile({ works: PASSES }),
      // The first time, it writes half a file and kills the step that started it.
      "dying.sh": `[ -e died ] && exec "$@"
        while [ "$1" != -o ]; do shift; done
        echo half >"$2"; touch died; kill -KILL $PPID`,
    }),
    { generator: "Unix Makefiles" },
  );
  await killed.configure();
  expect((await killed.tryBuild()).status).not.toBe(0);
  expect(readFileSync(join(killed.folder, partial), "utf8")).toBe("half\n");
  await killed.build();
  expect((await killed.ctest()).verdicts).toEqual({ "s.a.works": "pass" });
});

test("a library with no debug information is judged by the flags that really compiled it", async () => {
  const library = `${preamble()}add_library(price STATIC price.c)\n`;
  const suite = `${library}cester_test(s SOURCES price_test.c LIBRARIES price)\n`;
  // The library is built before it has a suite, and Make would not build it again by itself.
  const adopting = await builtProject(
    { ...inliningFiles, "CMakeLists.txt": library },
    { generator: "Unix Makefiles" },
  );
  adopting.write({ "CMakeLists.txt": suite });
  await adopting.build();
  expect((await adopting.ctest()).verdicts).toEqual({ "s.price_test.mocked": "pass" });
  adopting.write({ "CMakeLists.txt": `${suite}add_definitions(-O2)` });
  const { status, output } = await adopting.tryBuild();
  expect(output).toMatch(/error: .*`base`/);
  expect(status).not.toBe(0);
});
