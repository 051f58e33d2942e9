// Runs the runtime's unit tests, which are C files written with the product itself.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildIn } from "../support/suite.ts";
import { sourceFolder } from "./sources.ts";

test("plan/, report/, assert/ and search/ pass their unit tests", async () => {
  const folder = join(import.meta.dirname, "unit");
  const sources = readdirSync(folder).filter((name) => name.endsWith(".c"));
  const CFLAGS = `-Wall -Wextra -Werror -I '${sourceFolder}'`;
  const { cases, status } = await (await buildIn(folder, sources, { CFLAGS })).json();
  expect(cases.filter(({ verdict }) => verdict !== "pass")).toEqual([]);
  const files = new Set(cases.map(({ id }) => id.split(".")[0]));
  expect([status, ...files]).toEqual([0, "assert_test", "plan_test", "report_test", "search_test"]);
});
