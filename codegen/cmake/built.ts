// Whether a suite counts as built. The mark is a file that lists the reports its tests write.
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent, writeWhole } from "../support/files.ts";
import type { CMakeSuite } from "./settings.ts";

export function markBuilt({ folder }: CMakeSuite, reports: readonly string[]): void {
  writeWhole(join(folder, "built"), reports.join("\n"));
}

/**
 * Removes the binary and its reports, so that neither can pass for the sources as they are now.
 * The list of tests stays: they fail, where `ctest -R` would pass if it found none.
 */
export function markUnbuilt({ folder, binary, resultsFolder }: CMakeSuite): void {
  const mark = join(folder, "built");
  const reports = new Set(readIfPresent(mark)?.toString().split("\n"));
  rmSync(binary, { force: true });
  if (resultsFolder !== undefined && existsSync(resultsFolder)) {
    for (const name of readdirSync(resultsFolder)) {
      if (reports.has(name)) rmSync(join(resultsFolder, name), { force: true });
    }
  }
  rmSync(mark, { force: true });
}
