// Finds functions and variables in an object's DWARF, and gives their types and places.
import type { ObjectFile } from "../model.ts";
import { Attribute, Tag } from "./codes.ts";
import { type Entry, isSkeleton, readEntries } from "./entries.ts";
import { readFiles } from "./files.ts";
import type { Declaration } from "./model.ts";
import { TypeReader } from "./types.ts";

/**
 * `label` names the object in errors. Only the types of the wanted names are read. `openSplit` gives
 * the file that holds the rest of the object's DWARF, if that is split.
 */
export function readDeclarations(
  object: ObjectFile,
  label: string,
  isWanted: (name: string) => boolean,
  openSplit = (): ObjectFile => object,
): Declaration[] {
  const own = readEntries(object, label);
  const [first] = own.values();
  const skeleton = first && isSkeleton(first) ? first : undefined;
  const entries = skeleton ? readEntries(openSplit(), label, ".dwo") : own;
  const types = new TypeReader(entries, object.isLittleEndian, label);
  const filesByUnit = new Map<Entry, string[]>();
  const declarations: Declaration[] = [];
  for (const entry of entries.values()) {
    const name = entry.tag === Tag.Variable || entry.tag === Tag.Function ? entry.name : undefined;
    if (name === undefined || !isWanted(name)) continue;
    const files = filesByUnit.get(entry.root) ?? readFiles(skeleton ?? entry.root);
    filesByUnit.set(entry.root, files);
    const file = files[entry.number(Attribute.File) ?? 0] || label;
    declarations.push({
      name,
      type: types.declaredBy(entry),
      place: { file, line: entry.number(Attribute.Line) },
      isAtFileScope: entry.parent === entry.root,
    });
  }
  return declarations;
}
