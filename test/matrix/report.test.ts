import { expect, test } from "vitest";
import { report } from "../report/support.ts";
import { builtProject, PASSES, preamble, testFile } from "../support/cmake.ts";
import { cester } from "../support/shell.ts";

test("a multi-config build takes only the configuration that ran", async () => {
  const files = {
    "CMakeLists.txt": `${preamble()}cester_test(s SOURCES a.c)`,
    "a.c": testFile({ first: PASSES }),
  };
  const multi = await builtProject(files, { generator: "Ninja Multi-Config" });
  await multi.ctest("-C", "Debug");
  expect((await cester(["report", multi.folder])).stderr).toContain("-C Debug");
  expect((await report(multi.source, "build", "-C", "Debug")).verdicts).toEqual({
    "s.a.first": "pass",
  });
  await multi.build("--config", "Release");
  await multi.ctest("-C", "Debug");
  expect((await report(multi.source, "build", "-C", "Release")).verdicts).toEqual({
    "s.a.first": "error",
  });
});
