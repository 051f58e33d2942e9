import { type Dirent, readdirSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { convertPathToPattern, globbySync, type Options } from "globby";
import { readIfPresent } from "../support/files.ts";
import { installRoot } from "../support/install.ts";

export interface Walk {
  /** The files to scan, from the workspace root. */
  readonly sources: readonly string[];
  /** The names in each folder that was read, by its absolute path. */
  readonly listings: ReadonlyMap<string, readonly string[]>;
  /** Paths that would change the walk by appearing or changing. */
  readonly awaited: readonly string[];
}

const SOURCE = /\.(c|cc|cpp|cxx|c\+\+|C)$/;

function ignoredFolders(root: string): string[] {
  const lines = readIfPresent(join(root, ".bazelignore"))?.toString().split(/\r?\n/) ?? [];
  const ownCopy = relative(root, installRoot());
  return [...lines, ownCopy.startsWith("..") ? "" : ownCopy]
    .filter((line) => line !== "" && !line.startsWith("#"))
    .map((folder) => convertPathToPattern(folder.replace(/\/+$/, "")));
}

/** Finds the sources under `root`. Links to folders are not followed, since Bazel's outputs are such. */
export function walk(root: string, patterns: readonly string[], exclude: readonly string[]): Walk {
  const listings = new Map<string, string[]>();
  const awaited = [join(root, ".bazelignore")];
  const readFolder = (path: string): Dirent[] => {
    try {
      const entries = readdirSync(path, { withFileTypes: true });
      listings.set(resolve(path), entries.map(({ name }) => name).sort());
      return entries;
    } catch {
      awaited.push(resolve(path));
      return [];
    }
  };
  const ignore = [...exclude, ...ignoredFolders(root), "**/node_modules", "**/.*"];
  const found = globbySync(patterns.length > 0 ? patterns : ["**"], {
    cwd: root,
    expandDirectories: false,
    followSymbolicLinks: false,
    fs: { readdirSync: readFolder } as unknown as Options["fs"],
    ignore: ignore.flatMap((pattern) => [pattern, `${pattern}/**`]),
    onlyFiles: false,
  });
  // A pattern with no wildcard is looked up without reading its folder.
  const named = patterns
    .map((pattern) => join(root, pattern))
    .filter((path) => !/[*?[{]/.test(path));
  return {
    sources: found.filter((path) => SOURCE.test(path)).sort(),
    listings,
    awaited: [...awaited, ...named],
  };
}
