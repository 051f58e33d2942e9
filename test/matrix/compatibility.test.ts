// The examples of version 0.2.0 keep working, by the routes that are too slow for `npm test`.
import { expect, test } from "vitest";
import { shopTests, upgradedExample } from "../compatibility/released.ts";
import { withBazel } from "../support/bazel.ts";
import { cmakeIn } from "../support/cmake.ts";

test("the released shop passes under Bazel after an upgrade", async () => {
  const folder = await upgradedExample("shop");
  const { targets, output } = await withBazel(folder, (bazel) => bazel.test("//..."));
  expect(targets, output).toMatchObject(shopTests("//:shop.", "PASSED"));
});

test("the released board example passes under QEMU after an upgrade", async () => {
  const project = cmakeIn(await upgradedExample("board"));
  await project.configure("--toolchain", "cortex-m3.cmake");
  await project.build();
  expect(Object.values((await project.ctest()).verdicts)).toEqual(["pass", "pass", "pass"]);
});

test("the released zlib example passes after an upgrade, but for the case in the changelog", async () => {
  const project = cmakeIn(await upgradedExample("zlib"));
  await project.configure();
  await project.build();
  // It asks for an allocation to fail that is never made, which no longer passes.
  const name = "zlib.out_of_memory_test.deflate_makes_no_further_allocation";
  const { [name]: changed, ...others } = (await project.ctest()).verdicts;
  expect(changed).toBe("fail");
  expect(Object.values(others)).toEqual(Array(22).fill("pass"));
});
