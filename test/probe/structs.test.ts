// A property of generated struct types: a change to any one field is reported by that field's path,
// and what lies in the padding never is.
import { expect, test } from "vitest";
import { build } from "../support/suite.ts";
import { structSuite } from "./structs.ts";

test.each([
  ["gcc", 1],
  ["clang", 2],
])("%s, with seed %i", async (CC, seed) => {
  const { source, check } = structSuite(seed, 50);
  const suite = await build(source, { env: { CC, CFLAGS: "-w" } });
  const { stdout } = await suite.run();
  expect(check(stdout)).toBeGreaterThan(200);
});
