// Projects that were written for version 0.2.0 keep working. The matrix has the slower routes.
import { expect, test } from "vitest";
import { cmakeIn } from "../support/cmake.ts";
import { must, scratch } from "../support/shell.ts";
import { init, shopTests, upgradedExample, vendorReleased } from "./released.ts";

test.for(["0.1.0", "0.2.0"])(
  "an upgrade from %s leaves the files that a new project gets",
  async (version) => {
    const [old, fresh] = [0, 1].map(() => scratch({ "CMakeLists.txt": "project(mine C)\n" }));
    vendorReleased(old, version);
    await init(old);
    await init(fresh);
    await must("diff", ["-r", old, fresh]);
  },
);

test("the released shop passes under CMake after an upgrade", async () => {
  const project = cmakeIn(await upgradedExample("shop"));
  await project.configure();
  await project.build();
  expect((await project.ctest("-j", "2")).verdicts).toEqual(shopTests("shop.", "pass"));
});
