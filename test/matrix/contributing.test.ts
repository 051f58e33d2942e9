// The worked changes of CONTRIBUTING.md apply to a copy of the repository, and do what they say.
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { follow } from "../docs/follow.ts";
import { committedCopy } from "../support/repository.ts";
import { cacheEnv, checkout, must } from "../support/shell.ts";

test("an assertion and an option can be added as the page shows", async () => {
  const cwd = await committedCopy();
  symlinkSync(join(checkout, "node_modules"), join(cwd, "node_modules"));
  await follow("CONTRIBUTING.md", { cwd, env: { CESTER_MATRIX: "" } });
  expect(readFileSync(join(cwd, "docs/reference.md"), "utf8")).toContain("`SHUFFLE`");
  const words = ["dist/cester.cjs", "run", "--shuffle", "test/conformance/dialect/isolation.c"];
  const { output } = await must(process.execPath, words, { cwd, env: cacheEnv });
  expect(output).toContain("Shuffled with --cester-shuffle=");
});
