// Puts the text of each quoted include in its place.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface Piece {
  readonly path: string;
  readonly text: string;
}

/** The pieces of `root` and of all it includes, in order. No file is taken twice. */
export function flatten(root: string, includeFolder: string, seen = new Set<string>()): Piece[] {
  if (seen.has(root)) return [];
  seen.add(root);
  // Splitting at a pattern with one group puts the names at the odd places.
  return readFileSync(root, "utf8")
    .split(/^#include "(.+)"\n/m)
    .flatMap((text, index) => {
      if (index % 2 === 0) return [{ path: root, text }];
      const beside = join(dirname(root), text);
      return flatten(existsSync(beside) ? beside : join(includeFolder, text), includeFolder, seen);
    });
}
