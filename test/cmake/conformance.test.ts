import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { builtProject, preamble } from "../support/cmake.ts";
import { dialect, suites } from "../support/conformance.ts";
import { junitVerdicts } from "../support/junit.ts";

const inputs = [...suites, dialect.find(({ name }) => name === "mocks_same_file")];

function declare({ name, folder, sources, library, timeout }) {
  const paths = (files) => files.map((file) => `[[${join(folder, file)}]]`).join(" ");
  const common = [`SOURCES ${paths(sources)}`, timeout ? `TIMEOUT ${timeout}` : ""];
  const lines = [];
  if (library.length > 0) {
    lines.push(`add_library(${name}_lib STATIC ${paths(library)})`);
    common.push(`LIBRARIES ${name}_lib`);
  }
  lines.push(`cester_test(${name} ${common.join(" ")})`);
  lines.push(`cester_test(${name}_sharded ${common.join(" ")} SHARDS 3)`);
  return lines.join("\n");
}

let project = null;
beforeAll(async () => {
  const text = preamble("C CXX") + inputs.map(declare).join("\n");
  project = await builtProject({ "CMakeLists.txt": text });
});

describe.each(inputs)("$name", ({ name, verdicts, fails }) => {
  test("each case is a test with its own verdict", async () => {
    const result = await project.ctest("-j", "4", "-R", `^${name}\\.`);
    const named = Object.entries(verdicts).map(([id, verdict]) => [`${name}.${id}`, verdict]);
    expect(result.verdicts, result.output).toEqual(Object.fromEntries(named));
    expect(result.status !== 0).toBe(fails);
    expect(await junitVerdicts(...project.reports(`${name}.`))).toEqual(verdicts);
  });

  test("three shards report each case once, with the same verdict", async () => {
    const result = await project.ctest("-j", "3", "-R", `^${name}_sharded\\.`);
    const shards = [0, 1, 2].map((index) => `${name}_sharded.shard_${index}`);
    expect(Object.keys(result.verdicts).sort()).toEqual(shards);
    expect(result.status !== 0, result.output).toBe(fails);
    expect(await junitVerdicts(...project.reports(`${name}_sharded.`))).toEqual(verdicts);
  });
});
