// Internal: the program of @cester_scan, in rules/bazel/private/scan.bzl.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { surveyThroughCache } from "../bazel/cache.ts";
import { repositoryFiles } from "../bazel/repository.ts";
import { holdsTests, type Surveyed, stampOf, survey } from "../bazel/survey.ts";
import { walk } from "../bazel/walk.ts";
import { UserError } from "../support/diagnostic.ts";
import { installRoot } from "../support/install.ts";
import { main } from "../support/main.ts";

interface Request {
  readonly bazelMajor: number;
  readonly root: string;
  readonly rules: string;
  readonly patterns: readonly string[];
  readonly exclude: readonly string[];
  readonly includes: readonly string[];
  readonly node?: string;
  readonly cache?: string;
}

/** A file with no case yet is watched only if it looks about to get one. */
function isWatched(surveyed: Surveyed): boolean {
  const { path } = surveyed.finding;
  return holdsTests(surveyed) || /test[^/]*$/i.test(path) || stampOf(path).startsWith("0 ");
}

main(([requestFile]): number => {
  if (requestFile === undefined) {
    throw new UserError({ message: "this step is internal", help: "use `cester_test` in Bazel" });
  }
  const request: Request = JSON.parse(readFileSync(requestFile, "utf8"));
  const folder = dirname(resolve(requestFile));
  const write = (name: string, text: string): void => writeFileSync(join(folder, name), text);
  process.chdir(request.root);

  const found = walk(request.root, request.patterns, request.exclude);
  const sources = found.sources.filter((path) => stampOf(path) !== "");
  const options = { includeDirs: [".", ...request.includes], cache: new Map() };
  const surveyOne = (path: string): Surveyed => survey(path, options);
  // A new file may be one that an include was looking for, or may start a package.
  const conditions = [request, stampOf(__filename), [...found.listings]];
  const surveyed =
    request.cache === undefined
      ? sources.map(surveyOne)
      : surveyThroughCache(request.cache, conditions, sources, surveyOne);

  const findings = surveyed.filter(holdsTests).map(({ finding }) => finding);
  const files = repositoryFiles(findings, request.bazelMajor, request.rules);
  for (const [name, text] of Object.entries(files)) write(`${name}.in`, text);
  const links = {
    "c-runtime": join(installRoot(), "c-runtime"),
    dist: join(installRoot(), "dist"),
    // Not the name on PATH, which may be a version manager's shim that fails in a sandbox.
    node: request.node ?? process.execPath,
  };
  write("links.json", JSON.stringify(links));
  const read = surveyed.filter(isWatched).flatMap(({ stamps }) => Object.keys(stamps));
  const watched = [...new Set([...read.map((path) => resolve(path)), ...found.awaited])];
  write("watched.json", JSON.stringify({ files: watched, folders: [...found.listings.keys()] }));
  return 0;
});
