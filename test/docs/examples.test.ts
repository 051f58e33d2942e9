// Each example passes when a copy of it is built as its README says.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cmakeIn } from "../support/cmake.ts";
import { checkout, scratch } from "../support/shell.ts";
import { follow } from "./follow.ts";

test.for([
  ["shop", 15],
  ["zlib", 20],
])("examples/%s has %i cases, which pass", async ([name, count]) => {
  const cwd = scratch();
  const filter = (path) => !/examples\/\w+\/(build|bazel-|third_party)/.test(path);
  cpSync(join(checkout, "examples", name), cwd, { recursive: true, filter });
  await follow(`examples/${name}/README.md`, { cwd });
  expect(Object.values((await cmakeIn(cwd).ctest()).verdicts)).toEqual(Array(count).fill("pass"));
});
