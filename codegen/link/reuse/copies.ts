// Makes the edited copies of an object from the edits that a saved plan gives for it.
import { join } from "node:path";
import type { Edits } from "../../objects/model.ts";
import { readCompiled } from "../../objects/read.ts";
import { readIfPresent, removeFile, writeIfChanged } from "../../support/files.ts";
import { Contents } from "../gather/contents.ts";

type Pairs = readonly [string, string][];

/** A file in the work folder that is made from an input. */
export interface SavedCopy {
  readonly name: string;
  readonly edits?: Record<"renames" | "redirects" | "exports", Pairs> & Pick<Edits, "tablePrefix">;
}

/** The copies of each object that the link command names, by the path that it gives. */
export type CopyIndex = readonly (readonly [path: string, copies: readonly SavedCopy[]])[];

/** This file repeats a small part of the saved plan, so that the compile step need not read it all. */
export const copyIndexIn = (workFolder: string): string => join(workFolder, "copies.json");

export function savedCopy(name: string, edits: Edits | undefined): SavedCopy {
  if (edits === undefined) return { name };
  const { renames, redirects, exports } = edits;
  const lists = { renames: [...renames], redirects: [...redirects], exports: [...exports] };
  return { name, edits: { ...edits, ...lists } };
}

function editsOf({ edits }: SavedCopy): Edits | undefined {
  if (edits === undefined) return undefined;
  const [renames, redirects] = [new Map(edits.renames), new Map(edits.redirects)];
  return { ...edits, renames, redirects, exports: new Map(edits.exports) };
}

/** Says whether any of the copies had to change. */
export function writeCopies(
  copies: readonly SavedCopy[],
  contents: Contents,
  workFolder: string,
): boolean {
  return copies
    .map((copy) => writeIfChanged(join(workFolder, copy.name), contents.edited(editsOf(copy))))
    .includes(true);
}

/**
 * Makes the copies of an object that has just been compiled, in the hope that the last plan still
 * holds. The link step makes them again, so nothing depends on whether they are right.
 */
export function updateCopies(path: string, workFolder: string): void {
  try {
    const index = JSON.parse(readIfPresent(copyIndexIn(workFolder))?.toString() ?? "[]");
    const copies = new Map(index as CopyIndex).get(path);
    const bytes = copies && readIfPresent(path);
    if (copies === undefined || bytes === undefined) return;
    const contents = new Contents(bytes, readCompiled(bytes, path).object);
    // A copy must be newer than its object, even if it has the same bytes as before.
    for (const { name } of copies) removeFile(join(workFolder, name));
    writeCopies(copies, contents, workFolder);
  } catch {
    // The edits may not fit the new object. If something is really wrong, the link step reports it.
  }
}
