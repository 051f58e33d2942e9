// Makes the edited copies of an object from the edits that a saved routing gives for it.
import { join } from "node:path";
import type { Edits } from "../../objects/model.ts";
import { writeIfChanged } from "../../support/files.ts";
import type { Contents } from "../gather/contents.ts";

type Pairs = readonly [string, string][];

/** A file in the work folder that is made from an input. */
export interface SavedCopy {
  readonly name: string;
  readonly edits?: Record<"renames" | "redirects" | "exports", Pairs> & Pick<Edits, "tablePrefix">;
}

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

export function writeCopies(
  copies: readonly SavedCopy[],
  contents: Contents,
  workFolder: string,
): void {
  for (const copy of copies)
    writeIfChanged(join(workFolder, copy.name), contents.edited(editsOf(copy)));
}
