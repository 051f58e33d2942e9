// Redirects a COFF object's calls to its own function. The assembler points them at the function's
// section and not at its name, so no option of `objcopy` can.

const sectionSize = 40;
const symbolSize = 18;
const relocationSize = 10;

class Coff {
  readonly bytes: Buffer;
  readonly symbols: number;
  readonly symbolCount: number;
  readonly strings: number;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.symbols = bytes.readUInt32LE(8);
    this.symbolCount = bytes.readUInt32LE(12);
    this.strings = this.symbols + this.symbolCount * symbolSize;
  }

  private text(start: number, limit: number): string {
    return this.bytes.toString("utf8", start, Math.min(this.bytes.indexOf(0, start), limit));
  }

  symbol(index: number): { name: string; section: number; value: number; extras: number } {
    const at = this.symbols + index * symbolSize;
    const isLong = this.bytes.readUInt32LE(at) === 0;
    return {
      name: isLong
        ? this.text(this.strings + this.bytes.readUInt32LE(at + 4), Infinity)
        : this.text(at, at + 8),
      value: this.bytes.readUInt32LE(at + 8),
      section: this.bytes.readInt16LE(at + 12),
      extras: this.bytes.readUInt8(at + 17),
    };
  }

  sectionOf(name: string): number | undefined {
    for (let index = 0; index < this.symbolCount; index += 1 + this.symbol(index).extras) {
      if (this.symbol(index).name === name) return this.symbol(index).section;
    }
    return undefined;
  }

  /** Where each relocation of the code and data keeps its symbol, and what it adds to that. */
  *relocations(): Generator<{ place: number; addend: number }> {
    const { bytes } = this;
    for (let section = 0; section < bytes.readUInt16LE(2); section++) {
      const header = 20 + section * sectionSize;
      const short = this.text(header, header + 8);
      const name = short.startsWith("/")
        ? this.text(this.strings + Number(short.slice(1)), Infinity)
        : short;
      if (/^\.(debug|[px]data)/.test(name)) continue;
      const first = bytes.readUInt32LE(header + 24);
      // Past 65,534 of them, the first one holds the count.
      const overflows = bytes.readUInt16LE(header + 32) === 0xffff;
      const count = overflows ? bytes.readUInt32LE(first) : bytes.readUInt16LE(header + 32);
      for (let index = Number(overflows); index < count; index++) {
        const at = first + index * relocationSize;
        const addend = bytes.readInt32LE(bytes.readUInt32LE(header + 20) + bytes.readUInt32LE(at));
        yield { place: at + 4, addend };
      }
    }
  }
}

export const isCoff = (bytes: Buffer): boolean => bytes.toString("hex", 0, 2) === "6486";

/** Whether a function in this section has it to itself, as `-ffunction-sections` arranges. */
export const isOwnSection = (section: string): boolean => section.includes("$");

/** The object, with each use of the function `name` turned into one of the undefined `target`. */
export function redirectUses(original: Buffer, name: string, target: string): Buffer {
  const object = new Coff(Buffer.from(original));
  const { bytes, symbolCount, strings } = object;
  const section = object.sectionOf(name);
  for (const { place, addend } of object.relocations()) {
    const used = object.symbol(bytes.readUInt32LE(place));
    if (used.section === section && used.value === 0 && addend === 0) {
      bytes.writeUInt32LE(symbolCount, place);
    }
  }
  const stringsSize = bytes.readUInt32LE(strings);
  const targetName = Buffer.from(`${target}\0`);
  const symbol = Buffer.alloc(symbolSize);
  const external = 2;
  symbol.writeUInt32LE(stringsSize, 4);
  symbol.writeUInt8(external, 16);
  bytes.writeUInt32LE(symbolCount + 1, 12);
  bytes.writeUInt32LE(stringsSize + targetName.length, strings);
  const table = bytes.subarray(strings, strings + stringsSize);
  return Buffer.concat([bytes.subarray(0, strings), symbol, table, targetName]);
}
