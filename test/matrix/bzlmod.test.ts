// Runs the Bazel and CMake tests again in Debian testing: Bazel 7 with Bzlmod, and a newer CMake, gcc and Node.
import { expect, test } from "vitest";
import { checkout, must } from "../support/shell.ts";
import { newerBazel, newerRoot } from "./newer-root.ts";

const { inRoot } = await newerBazel();
const bazel8 = await newerBazel(8);
const HOUR = 3_600_000;

const inside = (...command) => must(newerRoot, inRoot(checkout, [], ...command));

const VITEST = ["node", "node_modules/vitest/vitest.mjs", "run"];

test("the root has the newer tools", async () => {
  const major = async (program) =>
    Number((await inside(program, "--version")).stdout.match(/\d+/)[0]);
  expect(await major("bazel")).toBeGreaterThanOrEqual(7);
  expect(await major("cmake")).toBeGreaterThanOrEqual(4);
});

test.each([
  [
    "Newer compilers",
    [...VITEST, "test/link/new-compilers.test.ts", "test/expand/warnings.test.ts"],
  ],
  ["Bazel", [...VITEST, "test/bazel/"]],
  ["Bazel's other modes", ["CESTER_MATRIX=1", ...VITEST, "test/matrix/bazel.test.ts"]],
  ["CMake's conformance", [...VITEST, "test/cmake/conformance.test.ts"]],
  // CMake 3.27 has the linker write a dependency file, and a ctest of 3.30 lists DEF_SOURCE_LINE.
  [
    "CMake's newer features",
    [...VITEST, "test/cmake/example.test.ts", "-t", "nothing to do|an IDE gets"],
  ],
])("%s", { timeout: HOUR }, async (_, command) => {
  expect((await inside(...command)).stdout).toMatch(/Tests +[1-9]\d* passed/);
});

test("Bazel 8's conformance", { timeout: HOUR }, async () => {
  const words = bazel8.inRoot(checkout, [], ...VITEST, "test/bazel/conformance.test.ts");
  expect((await must(newerRoot, words)).stdout).toMatch(/Tests +[1-9]\d* passed/);
});
