// Reads a DWARF section from front to back, with the object's relocations applied.
import { UserError } from "../../support/diagnostic.ts";
import type { ObjectFile, Relocation } from "../model.ts";

export function unreadable(label: string, reason: string): UserError {
  return new UserError({
    message: `the debugging information in this file cannot be read: ${reason}`,
    place: { file: label },
    help: "build it again with gcc or clang, with uncompressed DWARF",
  });
}

export class Cursor {
  at = 0;
  readonly label: string;
  private readonly bytes: Buffer;
  private readonly isLittleEndian: boolean;
  private readonly relocations: ReadonlyMap<number, Relocation>;

  /** `name` is a section's name without the format's prefix, such as "debug_info". */
  constructor(object: ObjectFile, name: string, label: string) {
    // Mach-O cuts the name of a section to 16 characters.
    const names = [`.${name}`, `__${name}`.slice(0, 16)];
    const section = object.sections.find((each) => names.includes(each.name));
    this.label = label;
    this.bytes = section?.bytes ?? Buffer.alloc(0);
    this.isLittleEndian = object.isLittleEndian;
    this.relocations = new Map(section?.relocations().map((each) => [each.offset, each]));
  }

  get size(): number {
    return this.bytes.length;
  }

  seek(at: number): this {
    this.at = at;
    return this;
  }

  /** Moves past `size` bytes, and gives the offset of the first. */
  skip(size: number): number {
    const start = this.at;
    if (!(start >= 0 && size >= 0 && start + size <= this.bytes.length)) {
      throw unreadable(this.label, "a section is cut short");
    }
    this.at += size;
    return start;
  }

  byte(): number {
    return this.bytes[this.skip(1)] ?? 0;
  }

  block(size: number): Buffer {
    return this.bytes.subarray(this.skip(size), this.at);
  }

  /** An unsigned number of one to four bytes. */
  unsigned(size: number): number {
    const at = this.skip(size);
    return this.isLittleEndian ? this.bytes.readUIntLE(at, size) : this.bytes.readUIntBE(at, size);
  }

  unsigned64(): bigint {
    const at = this.skip(8);
    return this.isLittleEndian ? this.bytes.readBigUInt64LE(at) : this.bytes.readBigUInt64BE(at);
  }

  /** An offset into another section, which an object often leaves for the linker to fill in. */
  offset(size: 4 | 8): number {
    const relocation = this.relocations.get(this.at);
    const written = size === 4 ? this.unsigned(4) : Number(this.unsigned64());
    return (relocation?.addend ?? written) + (relocation?.symbol?.offset ?? 0);
  }

  /** An unsigned LEB128 number that counts or locates something. */
  varying(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
  }

  /** A LEB128 number that may need all of 64 bits. */
  varyingConstant(isSigned: boolean): bigint {
    let value = 0n;
    for (let bits = 0; bits < 140; bits += 7) {
      const byte = this.byte();
      value |= BigInt(byte & 0x7f) << BigInt(bits);
      if (byte < 0x80) return isSigned ? BigInt.asIntN(bits + 7, value) : value;
    }
    throw unreadable(this.label, "a number is too long");
  }

  text(): string {
    const end = this.bytes.indexOf(0, this.skip(0));
    return this.bytes.toString("utf8", this.skip(end < 0 ? -1 : end + 1 - this.at), end);
  }

  /** Reads the length that opens a unit, which also tells how wide the unit's offsets are. */
  unitLength(): { end: number; offsetSize: 4 | 8 } {
    const short = this.unsigned(4);
    const length = short === 0xffffffff ? Number(this.unsigned64()) : short;
    return { end: this.at + length, offsetSize: short === 0xffffffff ? 8 : 4 };
  }
}
