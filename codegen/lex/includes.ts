// Finds and reads sources and included files, for the scanner and the expander.
import { readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { UserError } from "../support/diagnostic.ts";
import { stampOf } from "../support/stamps.ts";
import { limits, overLimit } from "./limits.ts";
import { Source } from "./source.ts";

export interface IncludedFile {
  readonly source: Source;
  /** The same for every path that leads to the file. */
  readonly identity: string;
}

/** Included files by path, and undefined where there is none. Valid while no file changes. */
export type ScanCache = Map<string, IncludedFile | undefined>;

export function readSourceBytes(path: string): Buffer {
  const size = stampOf(path)?.size;
  if (size === undefined) {
    const help = "check the spelling, and that it is not a folder";
    throw new UserError({ message: "there is no such file", place: { file: path }, help });
  }
  if (size > limits.fileBytes.most) throw overLimit(limits.fileBytes, { file: path });
  return readFileSync(path);
}

export function readIncluded(path: string): IncludedFile {
  return { source: new Source(path, readSourceBytes(path)), identity: realpathSync.native(path) };
}

export function findInclude(
  name: string,
  from: string,
  folders: readonly string[],
  cache: ScanCache,
): IncludedFile | undefined {
  const paths = isAbsolute(name)
    ? [name]
    : [dirname(from), ...folders].map((folder) => join(folder, name));
  for (const path of paths) {
    if (!cache.has(path)) {
      cache.set(path, stampOf(path) && readIncluded(path));
    }
    const file = cache.get(path);
    if (file) return file;
  }
  return undefined;
}
