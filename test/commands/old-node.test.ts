// Each program answers an old Node with one sentence, before it can meet a function that is missing.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkout, run, scratch } from "../support/shell.ts";

const pretence = 'Object.defineProperty(process.versions, "node", { value: "18.20.0" });';
const old = join(scratch({ "old.cjs": pretence }), "old.cjs");

test.for(readdirSync(join(checkout, "codegen/bin")))("%s", async (name) => {
  const program = join(checkout, "dist", name.replace(/ts$/, "cjs"));
  const { status, output } = await run(process.execPath, ["--require", old, program]);
  expect(output).toMatch(/^cester: error: Node 20 or later is needed, and .*\n$/);
  expect(status).toBe(1);
});
