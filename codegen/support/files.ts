import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Writes a file whole or not at all, making its folder. */
export function writeWhole(path: string, contents: string | Uint8Array, mode = 0o644): void {
  mkdirSync(dirname(path), { recursive: true });
  const partial = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(partial, contents, { mode });
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** Leaves an equal file alone, so that build systems see no change. Says whether it wrote. */
export function writeIfChanged(path: string, contents: string | Uint8Array, mode = 0o644): boolean {
  if (readIfPresent(path)?.equals(Buffer.from(contents))) return false;
  writeWhole(path, contents, mode);
  return true;
}
