// Every keyword of cester_test, in one Makefile project with several folders.
import { chmodSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cmakeIn, PASSES, preamble, testFile } from "../support/cmake.ts";
import { junitVerdicts } from "../support/junit.ts";
import { SEARCHES, searchVerdicts } from "../support/searches.ts";
import { must, scratch } from "../support/shell.ts";

const WORDS = [
  "a b",
  "",
  "semi;colon",
  "[open",
  'say "hi"',
  `\${HOME}`,
  "back\\",
  "-x",
  "close]@suite@",
];
const cmakeWords = WORDS.map((word) => `[=[${word}]=]`).join(" ");
const hasWord = (word, index) =>
  `cester_assert_str_equal(${JSON.stringify(word)}, _->argv[_->argc - ${WORDS.length - index}]);`;
const hasVariable = (word, index) =>
  `cester_assert_str_equal(${JSON.stringify(word)}, getenv("WORD_${index}"));`;
const READS = `static int first_letter(const char *path) {
  FILE *file = fopen(path, "r");
  int letter = file ? fgetc(file) : EOF;
  if (file) fclose(file);
  return letter;
}`;
// Two cases that overlap would both try to make the folder.
const HOLDS_FOLDER = 'cester_assert_int_eq(0, mkdir("held", 0700)); usleep(100000); rmdir("held");';
const FIXTURE = "CESTER_BEFORE_ALL(_, (void)0;)";

const FILES = {
  "CMakeLists.txt": `${preamble()}
add_compile_options(-Wall -Werror)
add_library(numbers STATIC lib/numbers.c)
target_include_directories(numbers PUBLIC lib)
add_custom_command(OUTPUT made_test.c made.txt
  COMMAND \${CMAKE_COMMAND} -E copy \${CMAKE_SOURCE_DIR}/made.in made_test.c
  COMMAND \${CMAKE_COMMAND} -E copy \${CMAKE_SOURCE_DIR}/data/a.txt made.txt)

set(CMAKE_C_COMPILER_LAUNCHER \${CMAKE_SOURCE_DIR}/spy.sh runtime)
cester_test(empty SOURCES empty_test.c)
unset(CMAKE_C_COMPILER_LAUNCHER)

cester_test(given SOURCES given_test.c made_test.c LIBRARIES numbers
  ARGS ${cmakeWords}
  ENVIRONMENT ${WORDS.map((word, index) => `[=[WORD_${index}=${word}]=]`).join(" ")}
              LIBRARY=$<TARGET_FILE_NAME:numbers>
  DATA data data/a.txt "loose file.txt" LABELS "unit;quick" "two words"
  DEFINES DEFINED=1 INCLUDE_DIRECTORIES old COMPILE_OPTIONS -DOPTION=2
  LINK_OPTIONS LINKER:--defsym=linked=answer)
cester_test(made_data SOURCES made_data_test.c DATA made.txt)
add_dependencies(made_data given)

cester_test(limited SOURCES slow_test.c own_test.c shared_test.c TIMEOUT 1)
cester_test(searching SOURCES search_test.c TIMEOUT 20)
cester_test(divided SOURCES search_test.c SHARDS 2)
cester_test(isolated SOURCES counting_test.c ISOLATE)
cester_test(unbuilt SOURCES a/util_test.c LABELS nightly)
set_target_properties(unbuilt PROPERTIES EXCLUDE_FROM_ALL ON)

cester_test(covered SOURCES covered_test.c lib/numbers.c INCLUDE_DIRECTORIES lib
  COMPILE_OPTIONS --coverage LINK_OPTIONS --coverage)
add_subdirectory(sub)
set_target_properties(later PROPERTIES
  C_COMPILER_LAUNCHER "\${CMAKE_SOURCE_DIR}/spy.sh;compile"
  C_LINKER_LAUNCHER "\${CMAKE_SOURCE_DIR}/spy.sh;link"
  CROSSCOMPILING_EMULATOR "\${CMAKE_SOURCE_DIR}/spy.sh;emulate")
`,
  "sub/CMakeLists.txt": `
cester_test(later SOURCES later_test.c WORKING_DIRECTORY \${CMAKE_SOURCE_DIR}/data)
add_library(checks STATIC checks.c)
target_link_libraries(checks PUBLIC cester::runtime)
target_link_libraries(later numbers checks)
set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES \${CMAKE_CURRENT_LIST_DIR}/own.cmake)
target_compile_definitions(later PRIVATE LATER=3)
target_sources(later PRIVATE ../a/util_test.c ../b/util_test.c)
set_target_properties(later PROPERTIES OUTPUT_NAME renamed)
`,
  "sub/own.cmake": "set_tests_properties(later.later_test.sees_it PROPERTIES LABELS mine)",
  "sub/checks.c": testFile(
    {},
    "void check_is_45(int number) { cester_assert_int_eq(45, number); }",
  ),
  "spy.sh":
    '#!/bin/sh\necho "$1" >> "$(dirname "$0")/spy.log"\nenv | grep NODE_EXTRA >> "$(dirname "$0")/$1.env"\necho "$*" >> "$(dirname "$0")/$1.words"\nshift\nexec "$@"\n',
  "lib/numbers.h": "int answer(void);\nint sign(int number);\n",
  "lib/numbers.c": `#include "numbers.h"
int answer(void) { return 42; }
int sign(int number) {
  if (number < 0)
    return -1;
  if (number == 0)
    return 0;
  return 1;
}
`,
  "old/exotic/cester.h": "#error an old copy of libcester was included\n",
  "old/extra.h": "#define EXTRA 4\n",
  "data/a.txt": "a",
  "loose file.txt": "l",
  "made.in": testFile({ generated: PASSES }),
  "made_data_test.c": testFile(
    { reads: `cester_assert_int_eq('a', first_letter("made.txt"));` },
    READS,
  ),
  "given_test.c": testFile(
    {
      arguments: WORDS.map(hasWord).join("\n"),
      environment: `${WORDS.map(hasVariable).join("\n")}
        cester_assert_str_equal("libnumbers.a", getenv("LIBRARY"));`,
      data: `cester_assert_int_eq('a', first_letter("data/a.txt"));
        cester_assert_int_eq('l', first_letter("loose file.txt"));`,
      flags: "cester_assert_int_eq(49, DEFINED + OPTION + EXTRA + linked());",
      skips_itself: 'CESTER_SKIP("not today");',
    },
    `#include "extra.h"\nint linked(void);\n${READS}
CESTER_SKIP_TEST(skipped, _, abort();)\nCESTER_TODO_TEST(to_do, _, later)`,
  ),
  "slow_test.c": testFile({ hangs: 'puts("so far"); fflush(stdout); for (;;) pause();' }),
  "own_test.c": testFile(
    { is_given_longer: `usleep(1200000); ${PASSES}` },
    "CESTER_OPTIONS(CESTER_TEST_TIMEOUT(is_given_longer, 60);)",
  ),
  "shared_test.c": testFile({ one: HOLDS_FOLDER, two: HOLDS_FOLDER, three: HOLDS_FOLDER }, FIXTURE),
  "counting_test.c": testFile(
    { first: "cester_assert_int_eq(1, ++count);", second: "cester_assert_int_eq(1, ++count);" },
    `static int count;\n${FIXTURE}`,
  ),
  "search_test.c": SEARCHES,
  "empty_test.c": testFile({}),
  "covered_test.c": testFile(
    {
      negative: "cester_assert_int_eq(-1, sign(-5));",
      positive: "cester_assert_int_eq(1, sign(5));",
      large: "cester_assert_int_eq(1, sign(500));",
    },
    '#include "numbers.h"',
  ),
  "a/util_test.c": testFile({ same: PASSES }),
  "b/util_test.c": testFile({ same: "cester_assert_true(0);" }),
  "sub/later_test.c": testFile(
    {
      sees_it: `check_is_45(LATER + answer());
        cester_assert_int_eq('a', first_letter("a.txt"));`,
    },
    `#include "numbers.h"\nvoid check_is_45(int number);\n${READS}`,
  ),
};

const project = cmakeIn(join(scratch(), "with space"), { generator: "Unix Makefiles" });
const spied = () => readFileSync(join(project.source, "spy.log"), "utf8").trim().split("\n");
let buildOutput = "";

beforeAll(async () => {
  project.write(FILES);
  chmodSync(join(project.source, "spy.sh"), 0o755);
  expect((await project.configure()).stderr).toBe("");
  const env = { NODE_EXTRA_CA_CERTS: "no such file.pem" };
  buildOutput = (await must("cmake", ["--build", project.folder, "-j", "2"], { env })).output;
});

test("the project's launchers run, and neither building nor listing runs the binary", async () => {
  await project.list();
  expect(new Set(spied())).toEqual(new Set(["runtime", "compile", "link"]));
});

test("the steps skip Node's extra certificates, and hand the variable on", () => {
  expect(buildOutput).not.toContain("extra certs");
  for (const step of ["compile", "link"]) {
    const seen = readFileSync(join(project.source, `${step}.env`), "utf8")
      .trim()
      .split("\n");
    expect(new Set(seen)).toEqual(new Set(["NODE_EXTRA_CA_CERTS=no such file.pem"]));
  }
});

test("arguments, environment, data, flags and generated files reach the cases", async () => {
  const { verdicts, output } = await project.ctest("-R", "^(given|made_data)\\.");
  expect(verdicts, output).toEqual({
    "given.given_test.arguments": "pass",
    "given.given_test.environment": "pass",
    "given.given_test.data": "pass",
    "given.given_test.flags": "pass",
    "given.given_test.skips_itself": "skip",
    "given.given_test.skipped": "skip",
    "given.given_test.to_do": "skip",
    "given.made_test.generated": "pass",
    "made_data.made_data_test.reads": "pass",
  });
  expect(readFileSync(join(project.source, "data/a.txt"), "utf8")).toBe("a");
});

test("labels select tests", async () => {
  const tests = await project.list("-L", "two words");
  expect(Object.keys(tests)).toHaveLength(8);
  expect(tests["given.given_test.data"].properties.LABELS).toEqual(["quick", "two words", "unit"]);
  expect(Object.keys(await project.list("-L", "mine"))).toEqual(["later.later_test.sees_it"]);
});

test("the target can be changed after the call, from its folder or another", async () => {
  const { verdicts, output } = await project.ctest("-R", "^later\\.");
  expect(verdicts, output).toEqual({
    "later.later_test.sees_it": "pass",
    "later.a/util_test.same": "pass",
    "later.b/util_test.same": "fail",
  });
  expect(spied().filter((word) => word === "emulate")).toHaveLength(3);
  expect(project.reports("later.", "sub")).toHaveLength(3);
});

test("a sweep or a property is one test, which CTest does not cut short, or is in one shard", async () => {
  const { verdicts, output } = await project.ctest("-R", "^searching\\.");
  expect(verdicts, output).toEqual(searchVerdicts("searching.search_test."));
  const tests = await project.list("-R", "^searching\\.");
  expect(tests["searching.search_test.holds"].properties.TIMEOUT).toBeUndefined();
  await project.ctest("-R", "^divided\\.");
  expect(await junitVerdicts(...project.reports("divided."))).toEqual(
    searchVerdicts("search_test."),
  );
});

test("the runner's limit ends a case, and CTest's is only a last resort", async () => {
  const { verdicts, stdout } = await project.ctest("-j", "2", "-R", "slow_test|own_test");
  expect(verdicts).toEqual({
    "limited.slow_test.hangs": "fail",
    "limited.own_test.is_given_longer": "pass",
  });
  expect(stdout).toContain("so far");
  expect(stdout).not.toContain("***Timeout");
  const tests = await project.list();
  const limit = (name) => tests[name].properties.TIMEOUT;
  expect(limit("limited.slow_test.hangs")).toBeGreaterThan(1);
  expect(limit("limited.shared_test.three")).toBe(limit("limited.slow_test.hangs") + 2);
  expect(limit("limited.own_test.is_given_longer")).toBeUndefined();
  expect(limit("given.given_test.data")).toBeUndefined();
});

test("cases that share state do not overlap", async () => {
  const { verdicts } = await project.ctest("-j", "3", "-R", "shared_test");
  expect(Object.values(verdicts)).toEqual(["pass", "pass", "pass"]);
});

test("ISOLATE gives each case a fresh state and no lock", async () => {
  expect(Object.values((await project.ctest("-R", "^isolated")).verdicts)).toEqual([
    "pass",
    "pass",
  ]);
  const tests = await project.list();
  expect(tests["isolated.counting_test.second"].properties.RESOURCE_LOCK).toBeUndefined();
});

test("an unbuilt suite fails, under its labels too, and so does an empty one", async () => {
  expect((await project.ctest("-L", "nightly")).verdicts).toEqual({ "unbuilt.NOT_BUILT": "fail" });
  expect((await project.ctest("-R", "^empty")).verdicts).toEqual({ "empty.NO_CASES": "fail" });
});

test("gcov counts each line once across forks, per case and in a whole run", async () => {
  const objects = join(project.folder, "CMakeFiles/covered.dir");
  const counts = async (object, source) => {
    const { stdout } = await must("gcov", ["--json-format", "--stdout", join(objects, object)]);
    const { lines } = JSON.parse(stdout).files.find(
      ({ file }) => file === join(project.source, source),
    );
    return Object.fromEntries(lines.map((line) => [line.line_number, line.count]));
  };
  const expected = { 2: 0, 3: 3, 4: 3, 5: 1, 6: 2, 7: 0, 8: 2 };
  expect((await project.ctest("-j", "3", "-R", "^covered")).status).toBe(0);
  expect(await counts("lib/numbers.c.o", "lib/numbers.c")).toEqual(expected);
  expect(await counts("covered_test.c.o", "covered_test.c")).toMatchObject({ 4: 1, 7: 1, 10: 1 });
  rmSync(join(objects, "lib/numbers.c.gcda"));
  await must(join(project.folder, "covered"));
  expect(await counts("lib/numbers.c.o", "lib/numbers.c")).toEqual(expected);
});

test("the runtime is compiled once for all suites", () => {
  expect(buildOutput.match(/Building .*\/cester\.c\.o/g)).toHaveLength(1);
});

test("the runtime has flags of its own, and takes none of the project's warnings", () => {
  const [words] = readFileSync(join(project.source, "runtime.words"), "utf8").match(
    /.*cester\.c$/m,
  );
  expect(words).toContain("-fno-fast-math");
  expect(words).not.toContain("-Werror");
});

test("make does nothing when nothing changed, and compiles one file when one did", async () => {
  expect((await project.build()).stdout).not.toMatch(/Building|Linking/);
  project.write({ "slow_test.c": testFile({ is_quick_now: PASSES }) });
  expect((await project.build()).stdout.match(/(Building|Linking).*/g)).toEqual([
    "Building C object CMakeFiles/limited.dir/slow_test.c.o",
    "Linking C executable limited",
  ]);
  expect(Object.keys(await project.list("-R", "slow"))).toEqual(["limited.slow_test.is_quick_now"]);
  expect(existsSync(join(project.folder, "cester-results/limited.slow_test.hangs.xml"))).toBe(
    false,
  );
});
