// A CMake project whose sources can be edited line by line. After each edit, its link is compared
// with a link of the same objects in an empty work folder.
import { createHash } from "node:crypto";
import { appendFileSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { builtProject, preamble } from "../support/cmake.ts";

const declarations = "int sensor(void), scale(int), reading(void), spare(void);";
const header = `#include <exotic/cester.h>\n${declarations}`;
const mock = (value) => `CESTER_MOCK_SIMPLE_FUNCTION(sensor(void), int, ${value})`;
const checks = (name, value) =>
  `CESTER_CASE(${name}) { cester_assert_int_eq(${value}, reading()); }`;

const sources = {
  "a.c": [header, mock(2), checks("reads", 20)],
  "b.c": [header, "int scale(int n) { return -n; }", checks("reads", -1)],
  "c.c": [header, mock(4), checks("reads", 40)],
  "d.c": [header, mock(5), checks("reads", 50)],
  "sensor.c": [declarations, "int sensor(void) { return 1; }"],
  "scale.c": [declarations, "int scale(int n) { return n * 10; }"],
  "reading.c": [declarations, "int reading(void) { return scale(sensor()); }"],
};

/** Lines that can be added, each of which touches something that the link step looks at. */
export const lines = {
  comment: "/* A blank line comes with this, which moves every case. */",
  case: checks("added", 7),
  skippedCase: "CESTER_SKIP_TEST(skipped, _, )",
  fixture: "CESTER_BEFORE_ALL(_, )",
  variable: "int counter = 1;",
  function: "int spare(void) { return 3; }",
  libcName: "int getpagesize(void) { return 3; }",
  reservedName: "int __wrap_reading(void) { return 3; }",
  main: "int main(void) { return 0; }",
  weak: "__attribute__((weak)) int spare(void) { return 4; }",
  constructor: "__attribute__((constructor)) static void starts(void) {}",
  callsScale: "__attribute__((used)) static int calls(void) { return scale(1); }",
  keepsScale: "__attribute__((used)) static int (*kept)(int) = scale;",
  callsSensor: "__attribute__((used)) static int senses(void) { return sensor(); }",
  callsSpare: "__attribute__((used)) static int spares(void) { return spare(); }",
  idleMock: "CESTER_MOCK_SIMPLE_FUNCTION(getppid(void), pid_t, 1)",
  staticSensor: `__attribute__((used)) static int own(void) __asm__("sensor.0");
    static int own(void) { return 0; }`,
};

const archivers = {
  whole: "",
  thin: `set(CMAKE_C_ARCHIVE_CREATE "<CMAKE_AR> qcT <TARGET> <OBJECTS>")`,
};

export async function editedSuite(archive = "whole") {
  const added = new Map(Object.keys(sources).map((file) => [file, new Set()]));
  const textOf = (file) => {
    const names = [...added.get(file)];
    const above = names.includes("comment") ? "\n" : "";
    return `${above}${[...sources[file], ...names.map((name) => lines[name])].join("\n")}\n`;
  };
  const project = await builtProject(
    {
      ...Object.fromEntries(Object.keys(sources).map((file) => [file, textOf(file)])),
      "CMakeLists.txt": `${preamble()}${archivers[archive]}
add_library(core STATIC sensor.c scale.c reading.c)
cester_test(s SOURCES a.c b.c c.c d.c LIBRARIES core)`,
    },
    { words: ["-DCMAKE_BUILD_TYPE=Debug"] },
  );
  const inBuild = (path) => join(project.folder, path);
  const [work, binary] = ["s.cester", "s"].map(inBuild);

  const link = async () => {
    const { status, output } = await project.tryBuild();
    const products =
      status === 0 ? ["s", "s.ctest/default/tests.cmake", "s.ctest/default/places.cmake"] : [];
    const digest = (path) =>
      createHash("sha256")
        .update(readFileSync(inBuild(path)))
        .digest("hex");
    return {
      status,
      messages: output.match(/^(?!.*\bld\b).*\b(warning|error): .*/gm) ?? [],
      ...Object.fromEntries(products.map((path) => [path, digest(path)])),
    };
  };

  /** Says whether the routing was used again, which leaves the copy of the unedited d.c unread. */
  const check = async (context) => {
    const witness = join(work, "3-d.c.o");
    const size = () => (existsSync(witness) ? readFileSync(witness).length : 0);
    if (existsSync(witness)) appendFileSync(witness, "\0");
    const marked = size();
    const edited = await link();
    const wasReused = edited.status === 0 && size() === marked;

    renameSync(work, `${work}.kept`);
    rmSync(binary, { force: true });
    const fresh = await link();
    rmSync(work, { recursive: true, force: true });
    renameSync(`${work}.kept`, work);
    expect(edited, context).toEqual(fresh);
    return wasReused;
  };

  return {
    project,
    work,
    check,
    /** Adds a line to a file, or takes it out again. */
    toggle(file, line) {
      if (!added.get(file).delete(line)) added.get(file).add(line);
      project.write({ [file]: textOf(file) });
    },
  };
}

const needsHeader = ["case", "skippedCase", "fixture", "idleMock"];

/** An edit that breaks the build is undone, since no later edit could be checked otherwise. */
export async function checkRandomEdits(seed, count) {
  const files = Object.keys(sources).filter((file) => file !== "d.c");
  const edit = fc
    .tuple(fc.constantFrom(...files), fc.constantFrom(...Object.keys(lines)))
    .filter(([file, line]) => file.length === 3 || !needsHeader.includes(line));
  const suite = await editedSuite();
  const history = [];
  let reused = 0;
  for (const [file, line] of fc.sample(fc.noBias(edit), { seed, numRuns: count })) {
    history.push(`${line} in ${file}`);
    suite.toggle(file, line);
    if (await suite.check(`seed ${seed}: ${history.join(", ")}`)) reused++;
    if (existsSync(join(suite.project.folder, "s"))) continue;
    history.push("undone");
    suite.toggle(file, line);
    await suite.project.build();
  }
  expect(reused).toBeGreaterThan(0);
  expect(reused).toBeLessThan(count);
}
