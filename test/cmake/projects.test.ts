// Projects whose settings could get in the way of the build steps.
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { builtProject, cmakeIn, PASSES, preamble, testFile } from "../support/cmake.ts";
import { crashingFiles, crashingStacks } from "../support/crashes.ts";
import { junitCases } from "../support/junit.ts";
import { scratch } from "../support/shell.ts";

describe("Ninja Multi-Config, with response files", () => {
  const project = cmakeIn(scratch(), { generator: "Ninja Multi-Config" });
  const source = (release) =>
    testFile(
      { knows: 'cester_assert_str_equal(CMAKE_INTDIR, getenv("CONFIG"));' },
      `#ifdef NDEBUG\nCESTER_TEST(released, _, ${release})\n#endif`,
    );
  const debug = { "multi.a_test.knows": "pass" };
  const unbuilt = { "multi.NOT_BUILT": "fail" };

  beforeAll(async () => {
    project.write({
      "CMakeLists.txt": `${preamble()}cester_test(multi SOURCES a_test.c ENVIRONMENT CONFIG=$<CONFIG>)`,
      "a_test.c": source(PASSES),
    });
    await project.configure("-DCMAKE_NINJA_FORCE_RESPONSE_FILE=ON");
    await project.build("--config", "Debug");
  });

  test("a configuration that is not built, or not named, fails", async () => {
    expect((await project.ctest("-C", "Release")).verdicts).toEqual(unbuilt);
    const unnamed = await project.ctest();
    expect(unnamed.verdicts).toEqual(unbuilt);
    expect(unnamed.stdout).toContain("-C Debug");
  });

  test("each configuration has its own cases, whichever was built last", async () => {
    await project.build("--config", "Release");
    expect((await project.ctest("-C", "debug")).verdicts).toEqual(debug);
    const { verdicts } = await project.ctest("-C", "Release");
    expect(verdicts).toEqual({ ...debug, "multi.a_test.released": "pass" });
  });

  test("a failed build turns its own configuration red", async () => {
    project.write({ "a_test.c": source("no_such_variable++;") });
    expect((await project.tryBuild("--config", "Release")).status).not.toBe(0);
    expect(Object.values((await project.ctest("-C", "Release")).verdicts)).not.toContain("pass");
    expect((await project.ctest("-C", "Debug")).verdicts).toEqual(debug);
  });
});

describe("a C++ project with unity builds, precompiled headers and IPO", () => {
  let project = null;
  const expecting = (value, mock) =>
    testFile(
      {
        doubles: `cester_assert_int_eq(${value}, twice()); cester_assert_true(std::string().empty());`,
      },
      `extern "C" int twice(void);\n${mock}\nCESTER_BEFORE_ALL(_, (void)0;)`,
    );

  beforeAll(async () => {
    const files = {
      "CMakeLists.txt": `${preamble("CXX")}
set(CMAKE_CXX_STANDARD 17)
add_library(other STATIC other.cpp)
cester_test(fast SOURCES mocked_test.cpp plain_test.cpp twice.cpp)
target_link_libraries(fast PRIVATE other)
target_precompile_headers(fast PRIVATE <string>)
cester_test(precompiled SOURCES small_test.cpp)
target_precompile_headers(precompiled PRIVATE <exotic/cester.h>)
set_target_properties(precompiled PROPERTIES EXCLUDE_FROM_ALL ON)`,
      "other.cpp": 'extern "C" int other() { return 0; }\n',
      "twice.cpp": `extern "C" int other();
extern "C" int base() { return 1 + other(); }
extern "C" int twice() { return 2 * base(); }\n`,
      "mocked_test.cpp": expecting(10, "CESTER_MOCK_SIMPLE_FUNCTION(base(void), int, 5)"),
      "plain_test.cpp": expecting(2, ""),
      "small_test.cpp": testFile({ works: PASSES }),
    };
    const on = ["UNITY_BUILD", "INTERPROCEDURAL_OPTIMIZATION"].map((name) => `-DCMAKE_${name}=ON`);
    project = await builtProject(files, { words: ["-DCMAKE_BUILD_TYPE=Release", ...on] });
  });

  test("keeps its files apart and reaches its mocks", async () => {
    const { verdicts, output } = await project.ctest("-R", "^fast");
    expect(verdicts, output).toEqual({
      "fast.mocked_test.doubles": "pass",
      "fast.plain_test.doubles": "pass",
    });
  });

  test("is told that cester.h cannot be precompiled", async () => {
    const { status, output } = await project.tryBuild("--target", "precompiled");
    expect(status).not.toBe(0);
    expect(output).toContain("a precompiled header of the suite `precompiled` includes cester.h");
  });
});

describe("with clang", () => {
  const stems = `it's|cost$|a[0]|-dash|two words|größe|100%|(x)&y|q"x|a#b|a;b`.split("|").sort();
  let project = null;

  beforeAll(async () => {
    const names = stems.map((stem) => `[[${stem.replace(";", "\\;")}_test.c]]`).join(" ");
    const files = {
      "CMakeLists.txt": `${preamble()}cester_test(odd SOURCES ${names})
cester_test(sanitized SOURCES leak_test.c COMPILE_OPTIONS -fsanitize=address
  LINK_OPTIONS -fsanitize=address)
cester_test(unset SOURCES -dash_test.c ENVIRONMENT NO_VALUE)
set_target_properties(unset PROPERTIES EXCLUDE_FROM_ALL ON)`,
      "leak_test.c": testFile({
        overruns: `char *volatile bytes = malloc(4); bytes[4] = 1; free(bytes); ${PASSES}`,
        behaves: PASSES,
      }),
      ...Object.fromEntries(stems.map((stem) => [`${stem}_test.c`, testFile({ naïve: PASSES })])),
    };
    const words = ["-DCMAKE_C_COMPILER=clang"];
    project = await builtProject(files, { words, name: "ödd [1] folder" });
  });

  test("odd names stay names", async () => {
    const tests = await project.list("-R", "^odd");
    const { verdicts, output } = await project.ctest("-R", "^odd");
    expect(Object.keys(tests)).toEqual(stems.map((stem) => `odd.${stem}_test.naïve`));
    expect(Object.values(verdicts), output).toEqual(stems.map(() => "pass"));
    const paths = stems.map((stem) => join(project.source, `${stem}_test.c`));
    expect(Object.values(tests).map(({ file }) => file)).toEqual(paths);
    const reported = await Promise.all(project.reports("odd.").map(junitCases));
    expect(new Set(reported.flat().map(({ file }) => file)).size).toBe(stems.length);
  });

  test("one suite can have a sanitizer that the others lack", async () => {
    const { verdicts, stdout } = await project.ctest("-R", "^sanitized");
    expect(verdicts).toEqual({
      "sanitized.leak_test.overruns": "fail",
      "sanitized.leak_test.behaves": "pass",
    });
    expect(stdout).toContain("heap-buffer-overflow");
  });

  test("an ENVIRONMENT entry with no value is refused", async () => {
    const { status, output } = await project.tryBuild("--target", "unset");
    expect(status).not.toBe(0);
    expect(output).toContain(
      "`NO_VALUE` in the ENVIRONMENT of cester_test(unset) sets no variable",
    );
  });
});

test("`ctest --output-on-failure` shows a stack, and tells files of one name apart", async () => {
  const project = await builtProject(
    {
      ...crashingFiles,
      "CMakeLists.txt": `${preamble()}add_library(code code.c)
cester_test(s SOURCES a/t.c b/t.c t.c LIBRARIES code)`,
    },
    { words: ["-DCMAKE_BUILD_TYPE=Debug"] },
  );
  const { stdout } = await project.ctest();
  for (const stack of crashingStacks) expect(stdout).toContain(stack);
});
