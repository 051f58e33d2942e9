// In a first build, one run of the compile step expands other sources too, which are then compiled
// without Node. That must give the same object, and must never use an expansion that is out of date.
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cksumLine } from "../../codegen/support/cksum.ts";
import { cmakeIn, PASSES, preamble, testFile } from "../support/cmake.ts";
import { must, scratch } from "../support/shell.ts";

const checking = (expected, before = "") =>
  testFile(
    { checks: `cester_assert_int_eq(${expected}, VALUE);` },
    `#include "value.h"\n${before}`,
  );

/** It notes what started each compile. That of first.c lasts until every other source is expanded. */
const launcher = `for word; do
  [ "$flag" != -o ] || object=$word
  flag=$word
done
[ "$(cat /proc/$PPID/comm)" = sh ] && starter=script || starter=node
echo "\${object##*/} $starter" >>"\${0%/*}/compiles"
case $object in */first.c.o)
  for try in $(seq 200); do [ -f "\${object%/*}/last.c.o.cester/early-expansion.sh" ] || sleep 0.05; done
esac
exec "$@"`;

/** Gives a project in which only first.c has been compiled. */
async function halfBuilt(files, generator = "Ninja") {
  const project = cmakeIn(join(scratch(), "a project (1)"), { generator });
  project.write({
    "launcher.sh": launcher,
    "CMakeLists.txt": `${preamble()}add_subdirectory(tests)`,
    "tests/CMakeLists.txt": `cester_test(s SOURCES first.c b.c last.c INCLUDE_DIRECTORIES ../include
  COMPILE_OPTIONS -g -Wall \${options})
set_property(TARGET s PROPERTY C_COMPILER_LAUNCHER sh "\${CMAKE_SOURCE_DIR}/launcher.sh")`,
    "include/value.h": "#define VALUE 1\n",
    "tests/first.c": testFile({ passes: PASSES }),
    "tests/b.c": checking(1),
    "tests/last.c": "int helper(void) { return 0; }\n",
    ...files,
  });
  await project.configure();
  const objects = `tests/CMakeFiles/s.dir/${generator.includes("Multi") ? "Debug/" : ""}`;
  if (generator.includes("Ninja")) await project.build("--target", `${objects}first.c.o`);
  else await must("make", ["first.c.o"], { cwd: join(project.folder, "tests") });

  const log = join(project.source, "compiles");
  return {
    ...project,
    object: (name) => join(project.folder, objects, name),
    /** `starters` gives, for each object, what started each of its compiles. */
    async finish() {
      writeFileSync(log, "");
      const result = await project.tryBuild();
      const starters = {};
      for (const line of readFileSync(log, "utf8").split("\n").filter(Boolean)) {
        const [object, starter] = line.split(" ");
        starters[object] = [...(starters[object] ?? []), starter];
      }
      return { ...result, starters };
    },
    verdictOf: async (name) => (await project.ctest("-C", "Debug")).verdicts[`s.${name}`],
  };
}

describe.each(["Ninja", "Ninja Multi-Config", "Unix Makefiles"])("with %s", (generator) => {
  test("a script makes the same object as the step, and later edits are noticed", async () => {
    const project = await halfBuilt({}, generator);
    const first = await project.finish();
    expect(first.status).toBe(0);
    expect(first.starters).toEqual({ "b.c.o": ["script"], "last.c.o": ["script"] });
    expect(await project.verdictOf("b.checks")).toBe("pass");
    expect((await project.finish()).starters).toEqual({});

    const object = project.object("b.c.o");
    const bytes = readFileSync(object);
    project.write({ "include/value.h": "#define VALUE 2\n" });
    expect((await project.finish()).starters).toEqual({ "b.c.o": ["node"] });
    expect(await project.verdictOf("b.checks")).toBe("fail");
    project.write({ "include/value.h": "#define VALUE 1\n" });
    await project.build();
    expect(readFileSync(object).equals(bytes)).toBe(true);
  });

  test("an edit to a source that a script compiled is noticed", async () => {
    const project = await halfBuilt({}, generator);
    expect((await project.finish()).starters["b.c.o"]).toEqual(["script"]);
    project.write({ "tests/b.c": checking(2) });
    expect((await project.finish()).starters).toEqual({ "b.c.o": ["node"] });
    expect(await project.verdictOf("b.checks")).toBe("fail");
  });
});

describe("an early expansion is not used after", () => {
  test("an edit that keeps the source's size and time", async () => {
    const project = await halfBuilt();
    const path = join(project.source, "tests/b.c");
    const { atime, mtime } = statSync(path);
    writeFileSync(path, checking(2));
    utimesSync(path, atime, mtime);
    expect((await project.finish()).starters["b.c.o"]).toEqual(["node"]);
    expect(await project.verdictOf("b.checks")).toBe("fail");
  });

  test("a header has come to need the types of its operands", async () => {
    const project = await halfBuilt();
    const helper = "static inline int value(void) { cester_assert_eq(1, 2); return 1; }";
    project.write({ "include/value.h": `${helper}\n#define VALUE value()\n` });
    expect((await project.finish()).starters["b.c.o"]).not.toContain("script");
    expect(await project.verdictOf("b.checks")).toBe("fail");
  });

  test("a header of the same name has appeared beside the source", async () => {
    const project = await halfBuilt();
    project.write({ "tests/value.h": "#define VALUE 2\n" });
    expect((await project.finish()).starters["b.c.o"]).toEqual(["node"]);
    expect(await project.verdictOf("b.checks")).toBe("fail");
  });

  test("the header beside the source has gone", async () => {
    const project = await halfBuilt({ "tests/value.h": "#define VALUE 2\n" });
    rmSync(join(project.source, "tests/value.h"));
    expect((await project.finish()).starters["b.c.o"]).toEqual(["node"]);
    expect(await project.verdictOf("b.checks")).toBe("pass");
  });

  test("a flag has changed", async () => {
    const project = await halfBuilt({ "include/value.h": "#define VALUE (1 + !!__FAST_MATH__)\n" });
    await project.configure("-Doptions=-ffast-math");
    expect((await project.finish()).starters["b.c.o"]).toEqual(["node"]);
    expect(await project.verdictOf("b.checks")).toBe("fail");
  });
});

test.for([
  ["a fake", { "tests/b.c": checking(1, "int sensor(void);\nCESTER_FAKE(sensor);") }],
  ["a compile test", { "tests/b.c": checking(1, "CESTER_COMPILE_TEST(builds, (void)0;)") }],
  [
    "an included file of cases",
    {
      "tests/b.c": checking(1, '#include "more.inc"'),
      "tests/more.inc": `CESTER_TEST(more, _, ${PASSES})\n`,
    },
  ],
])("a source with %s is left to the step", async ([, files]) => {
  const project = await halfBuilt(files);
  const { status, starters } = await project.finish();
  expect(status).toBe(0);
  expect(starters["b.c.o"]).not.toContain("script");
  expect(starters["last.c.o"]).toEqual(["script"]);
  expect(await project.verdictOf("b.checks")).toBe("pass");
});

test("a compiler's warning is shown once", async () => {
  const project = await halfBuilt({ "tests/b.c": checking(1, "static int spare;") });
  const { output, starters } = await project.finish();
  expect(starters["b.c.o"]).toEqual(["script"]);
  expect(output.match(/b\.c:3:\d+: warning: .spare/g)).toHaveLength(1);
});

test.for([
  ["the compiler", checking("missing"), /b\.c:5:\d+: error: .missing/g],
  ["the expander", checking(1, "CESTER_TEST(open, _,"), /b\.c:3:\d+: error: /g],
])("an error that %s finds is shown once, and fails the build", async ([, source, error]) => {
  const project = await halfBuilt({ "tests/b.c": source });
  const { status, output } = await project.finish();
  expect(status).not.toBe(0);
  expect(output.match(error)).toHaveLength(1);
});

test("a source that our flags break is compiled again without them", async () => {
  const root = "#include <math.h>\nconst double root = sqrt(2.0);";
  const project = await halfBuilt({ "tests/b.c": checking(1, root) });
  const { status, output, starters } = await project.finish();
  expect(status).toBe(0);
  expect(starters["b.c.o"].slice(0, 2)).toEqual(["script", "node"]);
  expect(output).toContain("does not compile with `-fno-builtin`");
});

test("another cester.h is refused after a script has compiled it", async () => {
  const project = await halfBuilt({
    "include/value.h": '#include "cester.h"\n#define VALUE 1\n',
    "include/cester.h": "typedef int from_another_copy;\n",
  });
  const { status, output, starters } = await project.finish();
  expect(status).not.toBe(0);
  expect(starters["b.c.o"]).toEqual(["script", "node"]);
  expect(output).toContain("this copy of cester.h is included in place of cester-build's");
});

test("our checksums are those of `cksum`", async () => {
  const folder = scratch();
  const random = fc.sample(fc.uint8Array({ maxLength: 600, size: "max" }), {
    seed: 1,
    numRuns: 30,
  });
  const files = [new Uint8Array(0), new Uint8Array(70_000).fill(255), ...random].map(
    (bytes, index) => [join(folder, `file ${index}`), bytes],
  );
  for (const [path, bytes] of files) writeFileSync(path, bytes);
  const paths = files.map(([path]) => path);
  const { stdout } = await must("cksum", paths);
  expect(files.map(([path, bytes]) => `${cksumLine(path, bytes)}\n`).join("")).toBe(stdout);
});
