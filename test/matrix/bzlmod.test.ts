// Runs the Bazel and CMake tests again in Debian testing: Bazel 7 with Bzlmod, and a newer CMake, gcc and Node.
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { checkout, must, run } from "../support/shell.ts";

const newerRoot = join(checkout, "tools/newer-root.sh");
const HOUR = 3_600_000;

beforeAll(async () => {
  const { status, output } = await run(newerRoot, ["install"]);
  if (status === 0) return;
  const tail = output.split("\n").slice(-20).join("\n");
  throw new Error(`THE BZLMOD LEG DID NOT RUN: its root could not be installed.\n${tail}`);
}, HOUR);

function inside(...command) {
  const clean = [
    "env",
    "-i",
    "-C",
    checkout,
    "HOME=/root",
    "PATH=/usr/bin",
    "LANG=C.UTF-8",
    "NO_COLOR=1",
  ];
  return must(newerRoot, ["run", checkout, "--", ...clean, ...command]);
}

const VITEST = ["node", "node_modules/vitest/vitest.mjs", "run"];

test("the root has the newer tools", async () => {
  const major = async (program) =>
    Number((await inside(program, "--version")).stdout.match(/\d+/)[0]);
  expect(await major("bazel")).toBeGreaterThanOrEqual(7);
  expect(await major("cmake")).toBeGreaterThanOrEqual(4);
});

test.each([
  ["Bazel", [...VITEST, "test/bazel/"]],
  ["Bazel's other modes", ["CESTER_MATRIX=1", ...VITEST, "test/matrix/bazel.test.ts"]],
  ["CMake's conformance", [...VITEST, "test/cmake/conformance.test.ts"]],
  // Only a ctest of 3.30 or later lists DEF_SOURCE_LINE.
  ["CMake's listing for IDEs", [...VITEST, "test/cmake/example.test.ts", "-t", "an IDE gets"]],
])("%s", { timeout: HOUR }, async (_, command) => {
  expect((await inside(...command)).stdout).toMatch(/Tests +[1-9]\d* passed/);
});
