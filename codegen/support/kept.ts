// Keeps a result in a file from one run to the next. Every cache stores its results in this way.
import { readIfPresent, writeWhole } from "./files.ts";
import { programStamp } from "./stamps.ts";

const headerOf = (key: unknown): string => `${JSON.stringify([programStamp(), key])}\n`;

export function keep(path: string, key: unknown, value: unknown): void {
  writeWhole(path, headerOf(key) + JSON.stringify(value));
}

/** Gives undefined unless this very program kept a value there under an equal key. */
export function readKept<Value>(path: string, key: unknown): Value | undefined {
  const [header, text] = [headerOf(key), readIfPresent(path)?.toString()];
  try {
    return text?.startsWith(header) ? JSON.parse(text.slice(header.length)) : undefined;
  } catch {
    // A crash of the system can cut a file short.
    return undefined;
  }
}
