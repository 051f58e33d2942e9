// Scans a workspace for rules/bazel/private/scan.bzl. The current folder is the workspace root.
import { resolve } from "node:path";
import { type DependOn, disk, ScanResults } from "./cache.ts";
import { buildFileOf, labelsInTestSuites } from "./packages.ts";
import { survey, type TestFile } from "./survey.ts";
import { renderTable } from "./table.ts";
import { walk } from "./walk.ts";

export interface Request {
  readonly root: string;
  /** The file in which results are kept between runs. */
  readonly cache: string;
  readonly patterns: readonly string[];
  readonly exclude: readonly string[];
  readonly includes: readonly string[];
}

export interface Answer {
  readonly table: string;
  /** Bazel runs the scan again when one of these files changes, or a folder's entries do. */
  readonly watched: { readonly files: readonly string[]; readonly folders: readonly string[] };
}

/** Watching every source would slow each command, so one with no case is watched only if it may get one. */
function mayGetCases(path: string): boolean {
  return /test[^/]*$/i.test(path) || disk.stamp(path)?.size === 0;
}

export async function scanWorkspace(request: Request): Promise<Answer> {
  const found = await walk(request.patterns, request.exclude);
  const sources = found.sources.filter(disk.has);
  const includeDirs = [".", ...request.includes];
  const results = new ScanResults(request.cache, [request.root, includeDirs]);

  const read = (path: string, dependOn: DependOn): TestFile | null =>
    survey(path, includeDirs, dependOn);
  const testFiles = sources
    .map((path) => results.of(path, read))
    .filter((file) => file !== null)
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const testPaths = testFiles.map(({ path }) => path);
  const ownPackages = testPaths.flatMap((path) => buildFileOf(path) ?? []);
  const buildFiles = [...new Set([...found.buildFiles, ...ownPackages])].filter(disk.has);
  const inTestSuites = buildFiles.flatMap((path) => results.of(path, labelsInTestSuites));
  results.save();

  const files = [
    results.inputsOf(testPaths),
    sources.filter(mayGetCases),
    buildFiles,
    found.awaited,
  ];
  const absolute = (paths: readonly string[]): string[] =>
    [...new Set(paths)].map((path) => resolve(request.root, path));
  return {
    table: renderTable(testFiles, inTestSuites),
    watched: { files: absolute(files.flat()), folders: absolute(found.folders) },
  };
}
