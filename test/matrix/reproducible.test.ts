import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cester, must, scratch } from "../support/shell.ts";

async function buildScaffold() {
  const cwd = scratch();
  const env = { CFLAGS: `-g -ffile-prefix-map=${cwd}=.` };
  await cester(["init"], { cwd });
  await must("cmake", ["-S", ".", "-B", "build", "-G", "Ninja"], { cwd, env });
  await must("cmake", ["--build", "build"], { cwd });
  await must("ctest", ["--test-dir", "build", "--no-tests=error"], { cwd });
  return readFileSync(join(cwd, "build/greeting"));
}

test("with mapped paths, CMake builds the same bytes in two folders", async () => {
  const [first, second] = await Promise.all([buildScaffold(), buildScaffold()]);
  expect(first.equals(second)).toBe(true);
});
