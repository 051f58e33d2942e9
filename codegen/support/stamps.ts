// Tells whether a file has changed, without reading it.
import { statSync } from "node:fs";

export interface Stamp {
  readonly text: string;
  readonly size: number;
  /** When the file last changed, in milliseconds. */
  readonly changed: number;
}

/** Gives undefined unless the path is a file. It uses ctime, since `cp -p` can set mtime back. */
export function stampOf(path: string): Stamp | undefined {
  try {
    const about = statSync(path, { throwIfNoEntry: false });
    if (!about?.isFile()) return undefined;
    const { ino, size, ctimeMs } = about;
    return { text: `${ino}:${size}:${ctimeMs}`, size, changed: ctimeMs };
  } catch {
    return undefined;
  }
}

/** Every cache has this in its key, since another version of our program may give another result. */
export const programStamp = (): string | undefined => stampOf(__filename)?.text;
