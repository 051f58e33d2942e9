// What VS Code's CMake Tools needs. It builds the target whose file a test runs, knows one kind of
// skip, and shows only the line that it links.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cmakeIn, preamble } from "../support/cmake.ts";
import { scratch } from "../support/shell.ts";

const SOURCE = `#include <exotic/cester.h>
CESTER_CASE(passes) { cester_assert_true(1); }
CESTER_CASE(fails) { int sum = 4242; cester_assert_int_eq(5151, sum); }
CESTER_CASE(skips) { CESTER_SKIP("no board"); }
CESTER_TODO_TEST(later, _, decide)
CESTER_CASE(poses) { fputs("<cester: skipped>\\n", stderr); cester_assert_true(0); }
`;
const VERDICTS = {
  "s.a.passes": "pass",
  "s.a.fails": "fail",
  "s.a.skips": "skip",
  "s.a.later": "skip",
  "s.a.poses": "fail",
};

describe.for(["Ninja", "Unix Makefiles"])("with %s", (generator) => {
  const files = { "CMakeLists.txt": `${preamble()}cester_test(s SOURCES a.c)`, "a.c": SOURCE };
  const project = cmakeIn(scratch(files), { generator });
  const binary = join(project.folder, "s");
  const programs = async () =>
    new Set(Object.values(await project.list()).map(({ command }) => command?.[0]));

  test("before the first build, the one test names the binary and fails", async () => {
    await project.configure();
    expect(await programs()).toEqual(new Set([binary]));
    expect((await project.ctest()).verdicts).toEqual({ "s.NOT_BUILT": "fail" });
  });

  test("a skip is one that the IDE knows, and a linked line has the values", async () => {
    await project.build();
    const { verdicts, stdout } = await project.ctest("-T", "Test");
    expect(verdicts).toEqual(VERDICTS);
    expect(stdout).toContain(`${project.source}/a.c:3: Failure: expected 5151, received 4242\n`);
    const read = (...path) => readFileSync(join(project.folder, "Testing", ...path), "utf8");
    const xml = read(read("TAG").split("\n")[0], "Test.xml");
    expect(xml.match(/(?<=<Value>)SKIP_\w+/g)).toEqual(
      Array(2).fill("SKIP_REGULAR_EXPRESSION_MATCHED"),
    );
  });

  test("after a compile error, every test names the binary and fails until it is mended", async () => {
    project.write({ "a.c": `${SOURCE}oops` });
    expect((await project.tryBuild()).status).not.toBe(0);
    expect(await programs()).toEqual(new Set([binary]));
    expect(new Set(Object.values((await project.ctest()).verdicts))).toEqual(new Set(["fail"]));
    project.write({ "a.c": SOURCE });
    await project.build();
    expect((await project.ctest()).verdicts).toEqual(VERDICTS);
  });
});
