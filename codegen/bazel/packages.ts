// Relates files to Bazel's packages and labels. The current folder is the workspace root.
import { posix } from "node:path";
import { readIfPresent } from "../support/files.ts";
import { disk } from "./cache.ts";
import { stringsGivenTo } from "./starlark-calls.ts";

/** Where a folder has both, Bazel reads the first. */
export const BUILD_FILES = ["BUILD.bazel", "BUILD"];

/** Gives the BUILD file of the package that holds `path`, if it is in one. */
export function buildFileOf(path: string): string | undefined {
  const folder = posix.dirname(path);
  const own = BUILD_FILES.map((name) => posix.join(folder, name)).find(disk.has);
  return own ?? (folder === "." ? undefined : buildFileOf(folder));
}

function packageOf(path: string): string {
  return posix.dirname(buildFileOf(path) ?? "").replace(/^\.$/, "");
}

/** Gives the labels of those `files` that are in the same package as `source`. */
export function labelsInPackageOf(source: string, files: readonly string[]): string[] {
  const home = packageOf(source);
  return files
    .map((path) => posix.normalize(path))
    .filter((path) => !/^(\.\.)?\/|[:\\]/.test(path) && packageOf(path) === home)
    .map((path) => `//${home}:${posix.relative(home, path)}`);
}

function absoluteLabel(written: string, home: string): string {
  const label = written.replace(/^@@?\/\//, "//");
  if (!/^(\/\/|@)/.test(label)) return `//${home}:${label.replace(/^:/, "")}`;
  return label.includes(":") ? label : `${label}:${posix.basename(label)}`;
}

/** Gives the labels that the `test_suite` calls of a BUILD file name. */
export function labelsInTestSuites(buildFile: string): string[] {
  const text = readIfPresent(buildFile)?.toString() ?? "";
  const home = packageOf(buildFile);
  return stringsGivenTo(text, "test_suite", "tests").map((label) => absoluteLabel(label, home));
}
