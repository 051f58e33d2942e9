// Reads one attribute's value in any of the forms of DWARF 2 to 5.
import type { ObjectFile } from "../model.ts";
import { Cursor, unreadable } from "./cursor.ts";

/** Text is looked up only when it is wanted, and a reference is an offset in `.debug_info`. */
export type Value = number | bigint | Buffer | (() => string) | { readonly reference: number };

export interface Sections {
  readonly info: Cursor;
  readonly abbreviations: Cursor;
  readonly lines: Cursor;
  readonly strings: Cursor;
  readonly lineStrings: Cursor;
  readonly stringOffsets: Cursor;
}

/** What the size and the meaning of a form depend on. */
export interface Unit {
  readonly sections: Sections;
  readonly start: number;
  readonly version: number;
  readonly offsetSize: 4 | 8;
  readonly addressSize: number;
  /** Known once the unit's first entry has been read. */
  stringOffsetsBase: number;
}

/** The form whose value stands in the abbreviation, and takes no room in the entry. */
export const implicitConstant = 0x21;

export function openSections(object: ObjectFile, label: string, suffix: string): Sections {
  const open = (name: string): Cursor => new Cursor(object, name + suffix, label);
  return {
    info: open("debug_info"),
    abbreviations: open("debug_abbrev"),
    lines: open("debug_line"),
    strings: open("debug_str"),
    lineStrings: open("debug_line_str"),
    stringOffsets: open("debug_str_offsets"),
  };
}

function textAt(section: Cursor, offset: number): Value {
  return () => section.seek(offset).text();
}

function indexedText(unit: Unit, index: number): Value {
  const { strings, stringOffsets } = unit.sections;
  return () => {
    stringOffsets.seek(unit.stringOffsetsBase + index * unit.offsetSize);
    return strings.seek(stringOffsets.offset(unit.offsetSize)).text();
  };
}

function inlineText(cursor: Cursor): Value {
  const text = cursor.text();
  return () => text;
}

type Reader = (cursor: Cursor, unit: Unit) => Value;

/** Each form has its name from the standard beside it, less the prefix `DW_FORM_`. */
const readers: Readonly<Record<number, Reader>> = {
  1: (cursor, unit) => cursor.block(unit.addressSize), // addr
  3: (cursor) => cursor.block(cursor.unsigned(2)), // block2
  4: (cursor) => cursor.block(cursor.unsigned(4)), // block4
  5: (cursor) => cursor.unsigned(2), // data2
  6: (cursor) => cursor.offset(4), // data4, which held section offsets before DWARF 4
  7: (cursor) => cursor.unsigned64(), // data8
  8: inlineText, // string
  9: (cursor) => cursor.block(cursor.varying()), // block
  10: (cursor) => cursor.block(cursor.byte()), // block1
  11: (cursor) => cursor.byte(), // data1
  12: (cursor) => cursor.byte(), // flag
  13: (cursor) => cursor.varyingConstant(true), // sdata
  14: (cursor, unit) => textAt(unit.sections.strings, cursor.offset(unit.offsetSize)), // strp
  15: (cursor) => cursor.varyingConstant(false), // udata
  16: (cursor, { version, addressSize, offsetSize }) => ({
    reference: cursor.offset(version === 2 && addressSize === 8 ? 8 : offsetSize), // ref_addr
  }),
  17: (cursor, unit) => ({ reference: unit.start + cursor.byte() }), // ref1
  18: (cursor, unit) => ({ reference: unit.start + cursor.unsigned(2) }), // ref2
  19: (cursor, unit) => ({ reference: unit.start + cursor.unsigned(4) }), // ref4
  20: (cursor, unit) => ({ reference: unit.start + Number(cursor.unsigned64()) }), // ref8
  21: (cursor, unit) => ({ reference: unit.start + cursor.varying() }), // ref_udata
  23: (cursor, unit) => cursor.offset(unit.offsetSize), // sec_offset
  24: (cursor) => cursor.block(cursor.varying()), // exprloc
  25: () => 1, // flag_present
  26: (cursor, unit) => indexedText(unit, cursor.varying()), // strx
  27: (cursor) => cursor.varying(), // addrx
  30: (cursor) => cursor.block(16), // data16
  31: (cursor, unit) => textAt(unit.sections.lineStrings, cursor.offset(unit.offsetSize)), // line_strp
  34: (cursor) => cursor.varying(), // loclistx
  35: (cursor) => cursor.varying(), // rnglistx
  37: (cursor, unit) => indexedText(unit, cursor.byte()), // strx1
  38: (cursor, unit) => indexedText(unit, cursor.unsigned(2)), // strx2
  39: (cursor, unit) => indexedText(unit, cursor.unsigned(3)), // strx3
  40: (cursor, unit) => indexedText(unit, cursor.unsigned(4)), // strx4
  41: (cursor) => cursor.byte(), // addrx1
  42: (cursor) => cursor.unsigned(2), // addrx2
  43: (cursor) => cursor.unsigned(3), // addrx3
  44: (cursor) => cursor.unsigned(4), // addrx4
  7937: (cursor) => cursor.varying(), // GNU_addr_index
  7938: (cursor, unit) => indexedText(unit, cursor.varying()), // GNU_str_index
};

export function readForm(form: number, cursor: Cursor, unit: Unit): Value {
  const read = readers[form];
  if (read === undefined) throw unreadable(cursor.label, `it uses form ${form}`);
  return read(cursor, unit);
}
