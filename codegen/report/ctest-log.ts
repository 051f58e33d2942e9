// What the last `ctest` ran, from its log.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent } from "../support/files.ts";
import { isNewer, writtenAt } from "./age.ts";

export interface LoggedTest {
  /** The path of the log. */
  readonly log: string;
  /** When the whole run began, or 0 if that is not known. */
  readonly began: number;
  readonly command: string;
  readonly state: "passed" | "failed" | "skipped" | "not started";
  readonly output: string;
  readonly seconds: number;
}

/** The end is matched by the test's own name, so that its output cannot easily pose as one. */
const ENTRY = new RegExp(
  [
    String.raw`^\d+/\d+ Test: (?<name>.*)`,
    String.raw`Command: (?<command>[\s\S]*?)`,
    "Directory: .*",
    String.raw`"\k<name>" start time: (?<start>.*)`,
    "Output:",
    "-+",
    String.raw`(?<output>[\s\S]*?)<end of output>`,
    String.raw`Test time = +(?<seconds>\S+) sec`,
    "-+",
    String.raw`Test (?<verdict>Pass|Fail)(?:ed\.| Reason:[\s\S]*?)`,
    String.raw`"\k<name>" end time: `,
  ].join("\n"),
  "gm",
);

/** A dashboard run tags the name, and a run that was killed leaves its log as `.tmp`. */
function newestLog(folder: string): string | undefined {
  if (writtenAt(folder) === undefined) return undefined;
  return readdirSync(folder)
    .filter((name) => /^LastTest(_.*)?\.log(\.tmp\w*)?$/.test(name))
    .map((name) => join(folder, name))
    .sort((a, b) => Number(isNewer(b, a)) - Number(isNewer(a, b)))[0];
}

/** Where a file system keeps no birth time, or the log is a copy, that time is not the earlier one. */
function startOf(log: string): number {
  const { birthtimeMs, mtimeMs } = statSync(log);
  return birthtimeMs < mtimeMs ? birthtimeMs : 0;
}

/** The log calls a skipped test passed. The list of them stays behind when a later run has none. */
function skippedIn(log: string): Set<string> {
  const list = log.replace(/LastTest(?=[^/]*$)/, "LastTestsDisabled");
  const current = (writtenAt(list) ?? -1) >= startOf(log);
  const text = current ? (readIfPresent(list)?.toString() ?? "") : "";
  return new Set(text.split("\n").map((line) => line.replace(/^\d+:/, "")));
}

/** The tests by name. Undefined if the log tells of no run, as after `ctest -N`, which empties it. */
export function lastCTestRun(build: string): Map<string, LoggedTest> | undefined {
  const log = newestLog(join(build, "Testing/Temporary"));
  if (log === undefined) return new Map();
  const skipped = skippedIn(log);
  const began = startOf(log);
  const tests = new Map<string, LoggedTest>();
  for (const { groups = {} } of readFileSync(log, "utf8")
    .replaceAll("\r\n", "\n")
    .matchAll(ENTRY)) {
    const { name = "", command = "", start, output = "", seconds, verdict } = groups;
    const ending = verdict === "Fail" ? "failed" : skipped.has(name) ? "skipped" : "passed";
    const state = start ? ending : "not started";
    tests.set(name, {
      log,
      began,
      command,
      state,
      output: output.trim(),
      seconds: Number(seconds) || 0,
    });
  }
  return tests.size === 0 && log.endsWith(".log") ? undefined : tests;
}
