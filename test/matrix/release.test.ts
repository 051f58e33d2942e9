// Stopping the build for a call that could miss its mock must not refuse a sound suite.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtProject, cmakeIn, preamble } from "../support/cmake.ts";
import { dialect, suites } from "../support/conformance.ts";
import { cester, checkout, scratch } from "../support/shell.ts";

const withMocks = [...suites, ...dialect].filter(
  ({ name, library }) => name.startsWith("mocks") || library.length > 0,
);

function declare({ name, folder, sources, library }) {
  const paths = (files) => files.map((file) => `[[${join(folder, file)}]]`).join(" ");
  if (library.length === 0) return `cester_test(${name} SOURCES ${paths(sources)})`;
  // The conformance suites specify -O0 for their libraries, since they mock calls within one object.
  return `add_library(${name}_lib ${paths(library)})
    target_compile_options(${name}_lib PRIVATE -O0)
    cester_test(${name} SOURCES ${paths(sources)} LIBRARIES ${name}_lib)`;
}

describe.for(["gcc", "clang"])("in a Release build with %s", (compiler) => {
  const words = ["-DCMAKE_BUILD_TYPE=Release", `-DCMAKE_C_COMPILER=${compiler}`];

  test.for(["shop", "zlib"])("examples/%s passes", async (name) => {
    const cwd = scratch();
    const filter = (path) => !/examples\/\w+\/(build|bazel-|third_party)/.test(path);
    cpSync(join(checkout, "examples", name), cwd, { recursive: true, filter });
    await cester(["init", "--cmake"], { cwd });
    const project = cmakeIn(cwd);
    await project.configure(...words);
    await project.build();
    const { status, output } = await project.ctest("--no-tests=error");
    expect(status, output).toBe(0);
  });

  test("the conformance suites that have mocks or libraries keep their verdicts", async () => {
    const text = preamble("C CXX") + withMocks.map(declare).join("\n");
    const project = await builtProject({ "CMakeLists.txt": text }, { words });
    const expected = withMocks.flatMap(({ name, verdicts }) =>
      Object.entries(verdicts).map(([id, verdict]) => [`${name}.${id}`, verdict]),
    );
    expect((await project.ctest()).verdicts).toEqual(Object.fromEntries(expected));
  });
});
