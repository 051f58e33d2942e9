// Suites and the libraries that they link, in a build folder with a lone bracket in its name.
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { builtProject, cmakeIn, PASSES, preamble, testFile } from "../support/cmake.ts";
import { must, scratch } from "../support/shell.ts";

const FILES = {
  "CMakeLists.txt": `${preamble()}
set(BUILD_SHARED_LIBS ON)
add_library(inner STATIC inner.c)
add_library(project::inner ALIAS inner)
add_library(objects OBJECT objects.c)
add_library(outer STATIC outer.c $<TARGET_OBJECTS:objects>)
target_link_libraries(outer PRIVATE $<$<BOOL:1>:project::inner>)
add_library(helper helper.c)
target_link_libraries(helper PUBLIC cester::runtime)
cester_test(user SOURCES user_test.c LIBRARIES outer helper)
cester_test(other SOURCES other_test.c)`,
  "inner.h": "#define ONE 1\n",
  "inner.c": '#include "inner.h"\nint inner(void) { return ONE; }\n',
  "objects.c": "int object(void) { return 1; }\n",
  "outer.c": "int inner(void), object(void);\nint outer(void) { return inner() + object(); }\n",
  "helper.c": testFile({}, "void check_positive(int n) { cester_assert_int_gt(n, 0); }"),
  "user_test.c": testFile(
    { passes: "check_positive(outer());", fails: "check_positive(-1);" },
    "int outer(void); void check_positive(int n);",
  ),
  "other_test.c": testFile({
    passes: PASSES,
    sees_nan: 'cester_assert_double_near(1.0, strtod("nan", 0), 0.001);',
  }),
};
const OTHER = { "other.other_test.passes": "pass", "other.other_test.sees_nan": "fail" };
const BUILT = { "user.user_test.passes": "pass", "user.user_test.fails": "fail", ...OTHER };

const source = scratch(FILES);
const project = cmakeIn(source, { build: join(source, "out[1") });

beforeAll(async () => {
  await project.configure("-DCMAKE_C_FLAGS=-ffast-math");
  await project.build();
});

test("a shared helper's assertions count, and -ffast-math does not change a verdict", async () => {
  const { verdicts, output } = await project.ctest();
  expect(verdicts, output).toEqual(BUILT);
  expect(output).toMatch(/helper\.c:2/);
  const { stdout } = await must("nm", ["--defined-only", join(project.folder, "libhelper.so")]);
  expect(stdout).not.toContain("cester__run_all");
});

test.for(["inner.h", "objects.c", "helper.c"])(
  "an error in %s fails the suites that link it, until it is mended",
  async (name) => {
    project.write({ [name]: "#error broken\n" });
    expect((await project.tryBuild()).status).not.toBe(0);
    const failing = { "user.user_test.passes": "fail", "user.NOT_BUILT": "fail" };
    expect((await project.ctest()).verdicts).toEqual({ ...BUILT, ...failing });
    project.write({ [name]: FILES[name] });
    await project.build();
    expect((await project.ctest()).verdicts).toEqual(BUILT);
  },
);

test("a header that only a compile test includes is a dependency", async () => {
  const snippet = `CESTER_COMPILE_ERROR_TEST(opaque, "incomplete type",
#include "opaque.h"
(void)sizeof(struct handle);)`;
  const verdictWith = async (files) => {
    project.write(files);
    await project.build();
    return (await project.ctest("-R", "opaque")).verdicts["other.other_test.opaque"];
  };
  const files = { "opaque.h": "struct handle;\n", "other_test.c": testFile({}, snippet) };
  expect(await verdictWith(files)).toBe("pass");
  expect(await verdictWith({ "opaque.h": "struct handle { int open; };\n" })).toBe("fail");
});

test("a source is compiled again when it moves from SOURCES to EXPOSE", async () => {
  const listing = (keyword) => ({
    "CMakeLists.txt": `${FILES["CMakeLists.txt"]}
      cester_test(inside SOURCES inside_test.c ${keyword} code.c COMPILE_OPTIONS -O2)`,
  });
  project.write({
    ...listing(""),
    "code.c": "static int twice(int n) { return 2 * n; }\nint four(void) { return twice(2); }\n",
    "inside_test.c": testFile({ a: "cester_assert_int_eq(6, twice(3));" }, "int twice(int n);"),
  });
  await project.build();
  expect((await project.ctest("-R", "^inside")).verdicts).toEqual({
    "inside.inside_test.a": "fail",
  });
  project.write(listing("EXPOSE"));
  await project.build();
  expect((await project.ctest("-R", "^inside")).verdicts).toEqual({
    "inside.inside_test.a": "pass",
  });
});

test("a cross build with no emulator runs what it can, and otherwise says what is missing", async () => {
  const files = {
    "CMakeLists.txt": `${preamble()}cester_test(near SOURCES a_test.c)
      cester_test(far SOURCES a_test.c LINK_OPTIONS LINKER:--dynamic-linker=/no/such/loader)`,
    "a_test.c": testFile({ works: PASSES }),
  };
  const crossed = await builtProject(files, { words: ["-DCMAKE_SYSTEM_NAME=Linux"] });
  const { verdicts, output } = await crossed.ctest();
  expect(verdicts).toEqual({ "near.a_test.works": "pass", "far.a_test.works": "fail" });
  expect(output).toContain("set CMAKE_CROSSCOMPILING_EMULATOR");
});
