// Records whether a suite is built. If it is, the file `built` lists the reports that its tests write.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent, removeFile, writeWhole } from "../support/files.ts";
import { type CMakeSuite, readSettings } from "./settings.ts";
import type { CTestTest } from "./tests.ts";

export function markBuilt({ folder }: CMakeSuite, tests: readonly CTestTest[]): void {
  writeWhole(join(folder, "built"), tests.map(({ report }) => report).join("\n"));
}

/**
 * Removes the binary, the record and the reports, so that they cannot pass for the sources as they are now.
 * The list of tests stays so that they fail, since `ctest -R` passes when it finds none.
 */
export function markUnbuilt({ binary, folder, resultsFolder }: CMakeSuite): void {
  removeFile(binary);
  const record = join(folder, "built");
  const reports = new Set(readIfPresent(record)?.toString().split("\n"));
  if (resultsFolder !== undefined && existsSync(resultsFolder)) {
    for (const name of readdirSync(resultsFolder)) {
      if (reports.has(name)) removeFile(join(resultsFolder, name));
    }
  }
  removeFile(record);
}

/** `list` is a file that names the folder of each suite that links a library which failed to build. */
export function markUsersUnbuilt(list: string): void {
  for (const suiteFolder of readFileSync(list, "utf8").split("\n").filter(Boolean)) {
    for (const variant of readdirSync(suiteFolder)) {
      const folder = join(suiteFolder, variant);
      if (existsSync(join(folder, "settings"))) markUnbuilt(readSettings(folder));
    }
  }
}
