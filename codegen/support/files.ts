// Reads and writes files so that a build never sees a partial or needlessly touched one.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** The folder in which a build step keeps the files that it makes for an object or a binary. */
export const workFolderOf = (output: string): string => `${output}.cester`;

export async function withTempFolder<Result>(
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "cester-"));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

export function isSameFile(one: string, other: string): boolean {
  return existsSync(one) && existsSync(other) && realpathSync(one) === realpathSync(other);
}

/** Does nothing if there is no such file. `rmSync` would first load a module, in every build step. */
export function removeFile(path: string): void {
  try {
    unlinkSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
  }
}

/** Removes what an earlier build left at an output path, unless that is a device or a folder. */
export function removeOutput(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) removeFile(path);
}

/** Writes a file whole or not at all, making its folder. */
export function writeWhole(path: string, contents: string | Uint8Array, mode = 0o644): void {
  mkdirSync(dirname(path), { recursive: true });
  const partial = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(partial, contents, { mode });
    renameSync(partial, path);
  } catch (error) {
    removeFile(partial);
    throw error;
  }
}

/**
 * Leaves an equal file alone, so that build systems see no change, and says whether it wrote.
 * A failure loses the old file, so this is only for files that a build can make again.
 */
export function writeIfChanged(path: string, contents: string | Uint8Array, mode = 0o644): boolean {
  const bytes = typeof contents === "string" ? Buffer.from(contents) : contents;
  if (readIfPresent(path)?.equals(bytes)) return false;
  // A rename over an old file makes ext4 write the new one to disk first, which takes a millisecond.
  removeOutput(path);
  writeWhole(path, bytes, mode);
  return true;
}
