// Finds out what the last `ctest` ran, from the files that it left in the build folder.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent } from "../support/files.ts";
import { isNewer, writtenAt } from "./age.ts";
import { readTestLog, type TestRecord } from "./ctest-log.ts";

export interface RanTest extends TestRecord {
  /** The path of the run's log. */
  readonly log: string;
  /** When the whole run began, or 0 if that is not known. */
  readonly began: number;
}

const TEMPORARY = "Testing/Temporary";

/** A dashboard run adds a tag to the name, and a run that was killed leaves its log as `.tmp`. */
function newestLog(build: string): string | undefined {
  const folder = join(build, TEMPORARY);
  if (writtenAt(folder) === undefined) return undefined;
  return readdirSync(folder)
    .filter((name) => /^LastTest(_.*)?\.log(\.tmp\w*)?$/.test(name))
    .map((name) => join(folder, name))
    .sort((a, b) => Number(isNewer(b, a)) - Number(isNewer(a, b)))[0];
}

/** The birth time is of no use if the file system keeps none, or if the log is a copy. */
function startOf(log: string): number {
  const { birthtimeMs, mtimeMs } = statSync(log);
  return birthtimeMs < mtimeMs ? birthtimeMs : 0;
}

/** Reads a file that an earlier run may have left behind, unless it is older than `time`. */
function readSince(path: string, time: number): string {
  return (writtenAt(path) ?? -1) >= time ? (readIfPresent(path)?.toString() ?? "") : "";
}

/** CTest's lists of failed and of skipped tests have a line `NUMBER:NAME` for each. */
function namesIn(list: string): Set<string> {
  return new Set(list.split(/\r?\n/).map((line) => line.replace(/^\d+:/, "")));
}

function recordsOf(log: string): TestRecord[] {
  const skipped = readSince(log.replace(/LastTest(?=[^/]*$)/, "LastTestsDisabled"), startOf(log));
  return readTestLog(readFileSync(log, "utf8"), namesIn(skipped));
}

/** The tests by name. Gives undefined if the log is empty, as it is after `ctest -N`. */
export function lastCTestRun(build: string): Map<string, RanTest> | undefined {
  const log = newestLog(build);
  if (log === undefined) return new Map();
  const records = recordsOf(log);
  if (records.length === 0 && log.endsWith(".log")) return undefined;
  const began = startOf(log);
  return new Map(records.map((record) => [record.name, { ...record, log, began }]));
}

/** Says whether ctest listed a test as failed after it wrote `report`. This outlives the log. */
export function isListedAsFailed(build: string, name: string, report: string): boolean {
  const list = join(build, TEMPORARY, "LastTestsFailed.log");
  return namesIn(readSince(list, writtenAt(report) ?? 0)).has(name);
}
