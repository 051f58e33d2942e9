// The commands of docs/firmware.md pass in a copy of its example, whose cases can fail too.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { follow } from "../docs/follow.ts";
import { cmakeIn } from "../support/cmake.ts";
import { checkout, scratch } from "../support/shell.ts";

test("examples/firmware passes through CTest, Bazel and `cester run`", async () => {
  const cwd = scratch();
  const filter = (path) => !/examples\/firmware\/(build|bazel-|third_party)/.test(path);
  cpSync(join(checkout, "examples/firmware"), cwd, { recursive: true, filter });
  await follow("docs/firmware.md", { cwd });
  expect(readdirSync(cwd)).toContain("bazel-testlogs");

  const project = cmakeIn(cwd);
  const source = readFileSync(join(cwd, "src/lamp.c"), "utf8");
  project.write({ "src/lamp.c": source.replace("gpio_acknowledge(GPIO, BUTTON);", "") });
  await project.build();
  expect((await project.ctest()).verdicts).toEqual({
    "lamp.lamp_test.listens_for_the_falling_edge": "pass",
    "lamp.lamp_test.resets_if_the_driver_is_busy": "pass",
    "lamp.lamp_test.a_press_lights_the_lamp": "fail",
    "lamp.lamp_test.a_low_battery_puts_out_only_the_lamp": "pass",
  });
});
