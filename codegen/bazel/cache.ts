// Before Bazel 7.1 the scan runs for every command, so it keeps what it found.
import { createHash } from "node:crypto";
import { readIfPresent, writeWhole } from "../support/files.ts";
import { type Surveyed, stampOf } from "./survey.ts";

/** Gives `survey` of each source, calling it only where the file at `path` has no current answer. */
export function surveyThroughCache(
  path: string,
  conditions: unknown,
  sources: readonly string[],
  survey: (source: string) => Surveyed,
): Surveyed[] {
  const key = createHash("sha256").update(JSON.stringify(conditions)).digest("hex");
  const text = readIfPresent(path)?.toString() ?? "";
  const kept: Surveyed[] = text.startsWith(key) ? JSON.parse(text.slice(key.length)) : [];
  const current = new Map(
    kept
      .filter(({ stamps }) => Object.entries(stamps).every(([file, was]) => stampOf(file) === was))
      .map((entry) => [entry.finding.path, entry]),
  );
  const surveyed = sources.map((source) => current.get(source) ?? survey(source));
  if (current.size < sources.length) writeWhole(path, key + JSON.stringify(surveyed));
  return surveyed;
}
