// Finds and reads sources and included files, for the scanner and the expander.
import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { UserError } from "../support/diagnostic.ts";
import { Disk } from "../support/disk.ts";
import { limits, overLimit } from "./limits.ts";
import { Source } from "./source.ts";

export interface IncludedFile {
  readonly source: Source;
  /** The same for every path that leads to the file. */
  readonly identity: string;
}

/** Included files by path, and undefined where there is none. Valid while no file changes. */
export type ScanCache = Map<string, IncludedFile | undefined>;

function sizeOfFile(path: string): number | undefined {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    return status?.isFile() ? status.size : undefined;
  } catch {
    return undefined;
  }
}

export function readSourceBytes(path: string): Buffer {
  const size = sizeOfFile(path);
  if (size === undefined) {
    const help = "check the spelling, and that it is not a folder";
    throw new UserError({ message: "there is no such file", place: { file: path }, help });
  }
  if (size > limits.fileBytes.most) throw overLimit(limits.fileBytes, { file: path });
  return readFileSync(path);
}

export function readSource(path: string): Source {
  return new Source(path, readSourceBytes(path));
}

export function findInclude(
  name: string,
  from: string,
  folders: readonly string[],
  cache: ScanCache,
  disk = new Disk(),
): IncludedFile | undefined {
  const paths = isAbsolute(name)
    ? [name]
    : [dirname(from), ...folders].map((folder) => join(folder, name));
  for (const path of paths) {
    if (!cache.has(path)) {
      const exists = disk.has(path);
      cache.set(
        path,
        exists ? { source: readSource(path), identity: realpathSync.native(path) } : undefined,
      );
    }
    const file = cache.get(path);
    if (file) return file;
  }
  return undefined;
}
