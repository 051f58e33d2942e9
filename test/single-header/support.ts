import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { checkout, must, run, scratch } from "../support/shell.ts";

export const singleHeader = readFileSync(join(checkout, "dist/cester.h"));

/** A folder that has the header under both of its names, and nothing else of ours. */
export const headerFolder = scratch({ "cester.h": singleHeader, "exotic/cester.h": singleHeader });

/** `command` is a compiler, its flags and its sources. It must build without a word. */
export async function buildPlainly(folder, [compiler, ...words]) {
  const binary = join(scratch(), "suite");
  const built = await must(compiler, [...words, "-I", headerFolder, "-o", binary], { cwd: folder });
  expect(built.output).toBe("");
  return { binary, run: (flags = []) => run(binary, flags, { cwd: folder }) };
}
