// Reads `.debug_info` into a tree of entries, each with a tag and attributes.
import type { ObjectFile } from "../model.ts";
import { Attribute } from "./codes.ts";
import { type Cursor, unreadable } from "./cursor.ts";
import {
  implicitConstant,
  openSections,
  readForm,
  type Sections,
  type Unit,
  type Value,
} from "./forms.ts";

export class Entry {
  readonly tag: number;
  readonly unit: Unit;
  readonly parent: Entry | undefined;
  /** The entry of the whole translation unit. */
  readonly root: Entry;
  readonly attributes = new Map<number, Value>();
  readonly children: Entry[] = [];

  constructor(tag: number, unit: Unit, parent: Entry | undefined) {
    this.tag = tag;
    this.unit = unit;
    this.parent = parent;
    this.root = parent?.root ?? this;
    parent?.children.push(this);
  }

  get name(): string | undefined {
    const value = this.attributes.get(Attribute.Name);
    return typeof value === "function" ? value() : undefined;
  }

  /** Undefined if the attribute is missing, or is computed at run time. */
  constant(attribute: Attribute): bigint | undefined {
    const value = this.attributes.get(attribute);
    const isConstant = typeof value === "bigint" || Number.isSafeInteger(value);
    return isConstant ? BigInt(value as number | bigint) : undefined;
  }

  number(attribute: Attribute): number | undefined {
    const value = this.constant(attribute);
    return value === undefined ? undefined : Number(BigInt.asIntN(64, value));
  }

  flag(attribute: Attribute): boolean {
    return Boolean(this.number(attribute));
  }
}

interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: { attribute: number; form: number; constant: bigint | undefined }[];
}

function readAbbreviations(cursor: Cursor): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  for (let code = cursor.varying(); code !== 0; code = cursor.varying()) {
    const abbreviation: Abbreviation = {
      tag: cursor.varying(),
      hasChildren: cursor.byte() !== 0,
      attributes: [],
    };
    for (;;) {
      const [attribute, form] = [cursor.varying(), cursor.varying()];
      if (attribute === 0 && form === 0) break;
      const constant = form === implicitConstant ? cursor.varyingConstant(true) : undefined;
      abbreviation.attributes.push({ attribute, form, constant });
    }
    table.set(code, abbreviation);
  }
  return table;
}

const unitKind = { whole: 1, skeleton: 4, split: 5 } as const;

function readUnit(sections: Sections, entries: Map<number, Entry>): void {
  const { info } = sections;
  const start = info.at;
  const { end, offsetSize } = info.unitLength();
  const version = info.unsigned(2);
  if (version < 2 || version > 5) throw unreadable(info.label, `it is of version ${version}`);
  const kind = version === 5 ? info.byte() : unitKind.whole;
  if (!Object.values<number>(unitKind).includes(kind)) {
    throw unreadable(info.label, "it keeps its types in units of their own");
  }
  // DWARF 5 swapped these two fields.
  const early = version === 5 ? info.byte() : undefined;
  const abbreviations = readAbbreviations(sections.abbreviations.seek(info.offset(offsetSize)));
  const addressSize = early ?? info.byte();
  // A split unit and its skeleton share an id, and its string offsets start just after their header.
  if (kind !== unitKind.whole) info.skip(8);
  const stringOffsetsBase = kind === unitKind.split ? 2 * offsetSize : 0;
  const unit: Unit = { sections, start, version, offsetSize, addressSize, stringOffsetsBase };

  let parent: Entry | undefined;
  while (info.at < end) {
    const offset = info.at;
    const code = info.varying();
    if (code === 0) {
      parent = parent?.parent;
      continue;
    }
    const abbreviation = abbreviations.get(code);
    if (abbreviation === undefined) throw unreadable(info.label, "an abbreviation is missing");
    const entry = new Entry(abbreviation.tag, unit, parent);
    for (const { attribute, form, constant } of abbreviation.attributes) {
      entry.attributes.set(attribute, constant ?? readForm(form, info, unit));
    }
    if (parent === undefined) {
      unit.stringOffsetsBase = entry.number(Attribute.StringOffsetsBase) ?? stringOffsetsBase;
    }
    entries.set(offset, entry);
    if (abbreviation.hasChildren) parent = entry;
  }
}

/** Under `-gsplit-dwarf` an object has only this entry, and the rest are in a `.dwo` file. */
export const isSkeleton = ({ attributes }: Entry): boolean =>
  attributes.has(Attribute.SplitFile) || attributes.has(Attribute.GnuSplitFile);

/** Every entry of the object, by its offset. `suffix` is ".dwo" for split DWARF. */
export function readEntries(object: ObjectFile, label: string, suffix = ""): Map<number, Entry> {
  const sections = openSections(object, label, suffix);
  const entries = new Map<number, Entry>();
  // COFF pads a section with zeros, which are too few to hold another unit.
  const shortestUnit = 11;
  while (sections.info.size - sections.info.at >= shortestUnit) readUnit(sections, entries);
  return entries;
}
