// The layout of bazel-testlogs: a folder for each target, which may hold one for each shard or run.
import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { globbySync } from "globby";
import { readIfPresent } from "../support/files.ts";
import { writtenAt } from "./age.ts";
import { combine, failedAnyway, fault, type Results, single } from "./model.ts";
import { readJunit } from "./read-junit.ts";

const PART = /^(?=.)(?:shard_\d+_of_(\d+))?(?:_?run_\d+_of_(\d+))?$/;
const PASSING = ["PASSED", "FLAKY"];
const RAN = [...PASSING, "FAILED", "TIMEOUT"];

/** The folder of each target that has left anything under `folder`, from there. */
export function targetsUnder(folder: string): string[] {
  const ignore = ["**/test.outputs/**", "**/test_attempts/**"];
  const folders = globbySync("**/test.{xml,log}", { cwd: folder, ignore, dot: true }).map(dirname);
  return [
    ...new Set(folders.map((path) => (PART.test(basename(path)) ? dirname(path) : path))),
  ].sort();
}

/** Every part that belongs with the part `name`, whether or not it was written. */
function layoutOf(name: string): string[] {
  const [, shards, runs] = PART.exec(name) ?? [];
  const numbered = (word: string, count: string | undefined): string[][] =>
    count
      ? Array.from({ length: Number(count) }, (_, at) => [`${word}_${at + 1}_of_${count}`])
      : [[]];
  return numbered("shard", shards).flatMap((shard) =>
    numbered("run", runs).map((run) => [...shard, ...run].join("_")),
  );
}

/**
 * The folders of a target's latest run. Bazel leaves those of other shard counts in place, and may
 * take older ones from its cache, so the `count` that it printed goes before their age.
 */
export function partsOf(target: string, count?: number): string[] {
  const names = writtenAt(target) === undefined ? [] : readdirSync(target);
  const age = (name: string): number =>
    Math.max(...["test.xml", "test.log"].map((file) => writtenAt(join(target, name, file)) ?? -1));
  const layouts = ["", ...names.filter((name) => PART.test(name))]
    .filter((name) => age(name) >= 0)
    .sort((a, b) => age(b) - age(a))
    .map(layoutOf);
  const layout = layouts.find(({ length }) => length === count) ?? layouts[0] ?? [""];
  return layout.map((name) => join(target, name));
}

function logOf(part: string): string | undefined {
  return readIfPresent(join(part, "test.log"))?.toString().trim();
}

export function readParts(label: string, parts: readonly string[]): Results {
  return combine(parts.map((part) => readJunit(join(part, "test.xml"), label, () => logOf(part))));
}

/** A target's results, given Bazel's word for it. One that did not run may still have old files. */
export function readTarget(label: string, status: string, parts: readonly string[]): Results {
  if (status === "SKIPPED") return single(label, { verdict: "skip", message: "Bazel skipped it" });
  if (!RAN.includes(status)) return fault(label, `it did not run to its end: Bazel says ${status}`);
  if (parts.length === 0) return fault(label, "its results are not on this machine");
  const results = readParts(label, parts);
  if (PASSING.includes(status)) return results;
  const log = parts.map(logOf).join("\n");
  return failedAnyway(results, label, `Bazel says ${status}, though no case failed`, log);
}
