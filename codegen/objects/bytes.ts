// Reads numbers and names from a binary file, and turns any read past its end into one clear error.
import { isAscii } from "node:buffer";
import { UserError } from "../support/diagnostic.ts";

export function damaged(label: string): UserError {
  return new UserError({
    message: "this file is cut short or damaged, so its symbols cannot be read",
    place: { file: label },
    help: "delete it and build it again",
  });
}

export function unsupported(label: string, feature: string, help: string): UserError {
  return new UserError({
    message: `the calls in this file cannot be read, because it has ${feature}`,
    place: { file: label },
    help,
  });
}

/** A table of NUL-terminated names. */
export class NameTable {
  private readonly table: Buffer;
  private readonly label: string;
  /** Cutting one decoded string is several times quicker than decoding each name. */
  private readonly text: string;
  private readonly isPlain: boolean;

  constructor(table: Buffer, label: string) {
    this.table = table;
    this.label = label;
    this.text = table.toString("latin1");
    this.isPlain = isAscii(table);
  }

  at(offset: number): string {
    const end = this.text.indexOf("\0", offset);
    if (end < 0) throw damaged(this.label);
    return this.isPlain ? this.text.slice(offset, end) : this.table.toString("utf8", offset, end);
  }

  /** Whether any name has this ASCII text in it. */
  mentions(text: string): boolean {
    return this.text.includes(text);
  }
}

export class Bytes {
  readonly buffer: Buffer;
  readonly label: string;
  readonly isLittleEndian: boolean;
  private readonly view: DataView;

  constructor(buffer: Buffer, label: string, isLittleEndian = true) {
    this.buffer = buffer;
    this.label = label;
    this.isLittleEndian = isLittleEndian;
    this.view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  }

  /** Gives `at` back if `size` bytes from there are inside the file. */
  check(at: number, size: number): number {
    if (at >= 0 && size >= 0 && at + size <= this.buffer.length) return at;
    throw damaged(this.label);
  }

  /** Gives an entry of a table that the file itself refers to by number. */
  entry<Entry>(table: readonly Entry[], index: number): Entry {
    const entry = table[index];
    if (entry === undefined) throw damaged(this.label);
    return entry;
  }

  u8(at: number): number {
    return this.view.getUint8(this.check(at, 1));
  }

  u16(at: number): number {
    return this.view.getUint16(this.check(at, 2), this.isLittleEndian);
  }

  u32(at: number): number {
    return this.view.getUint32(this.check(at, 4), this.isLittleEndian);
  }

  unsigned(at: number, size: 4 | 8): number {
    if (size === 4) return this.u32(at);
    const [low, high] = this.isLittleEndian ? [at, at + 4] : [at + 4, at];
    return this.u32(high) * 2 ** 32 + this.u32(low);
  }

  signed(at: number, size: 4 | 8): number {
    if (size === 4) return this.u32(at) | 0;
    return Number(this.view.getBigInt64(this.check(at, 8), this.isLittleEndian));
  }

  write(at: number, size: 1 | 2 | 4 | 8, value: number): void {
    this.check(at, size);
    if (size === 1) this.view.setUint8(at, value);
    else if (size === 2) this.view.setUint16(at, value, this.isLittleEndian);
    else if (size === 4) this.view.setUint32(at, value, this.isLittleEndian);
    else this.view.setBigUint64(at, BigInt(value), this.isLittleEndian);
  }

  slice(at: number, size: number): Buffer {
    return this.buffer.subarray(this.check(at, size), at + size);
  }

  /** The text in a field of fixed size, which may be padded with NULs. */
  field(at: number, size: number): string {
    return this.slice(at, size).toString().split("\0", 1)[0] ?? "";
  }

  /** Reads each of `count` records of equal size. */
  records<Item>(
    start: number,
    count: number,
    size: number,
    read: (at: number, index: number) => Item,
  ): Item[] {
    this.check(start, count * size);
    const items: Item[] = [];
    for (let index = 0; index < count; index++) items.push(read(start + index * size, index));
    return items;
  }

  names(table: Buffer): NameTable {
    return new NameTable(table, this.label);
  }

  /** A copy that may be written to, or a reader of other bytes in the same byte order. */
  with(buffer: Buffer): Bytes {
    return new Bytes(buffer, this.label, this.isLittleEndian);
  }
}

/** A table of NUL-terminated names that grows at its end, so that existing offsets stay valid. */
export class GrowingNames {
  private readonly parts: Buffer[];
  private size: number;

  constructor(existing: Buffer) {
    this.parts = [existing];
    this.size = existing.length;
  }

  /** Gives the offset of the new name. */
  add(name: string): number {
    const part = Buffer.from(`${name}\0`);
    this.parts.push(part);
    this.size += part.length;
    return this.size - part.length;
  }

  finish(): Buffer {
    return Buffer.concat(this.parts);
  }
}

/** The bytes with NULs added, so that whatever follows them starts on a multiple of eight. */
export function padded(bytes: Buffer): Buffer {
  return Buffer.concat([bytes], Math.ceil(bytes.length / 8) * 8);
}
