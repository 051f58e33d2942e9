// Where ELF keeps its fields, which differs between 32-bit and 64-bit files.
import { Bytes, type NameTable, unsupported } from "./bytes.ts";

export const sectionType = {
  data: 1,
  symbols: 2,
  relocationsWithAddends: 4,
  dynamic: 6,
  noBits: 8,
  relocations: 9,
  dynamicSymbols: 11,
  constructors: 14,
  destructors: 15,
  group: 17,
  extendedIndices: 18,
  versions: 0x6fffffff,
} as const;

export const sectionFlag = { allocated: 0x2, executable: 0x4, inGroup: 0x200 } as const;

/** Offsets in the file header, a section header and a symbol, and the sizes of the last two. */
const layouts = {
  4: {
    file: { sections: 32, count: 48, names: 50 },
    header: { length: 40, flags: 8, address: 12, offset: 16, size: 20, link: 24, info: 28 },
    symbol: { length: 16, value: 4, info: 12, section: 14 },
  },
  8: {
    file: { sections: 40, count: 60, names: 62 },
    header: { length: 64, flags: 8, address: 16, offset: 24, size: 32, link: 40, info: 44 },
    symbol: { length: 24, value: 8, info: 4, section: 6 },
  },
} as const;

/** A section number that does not fit in 16 bits is kept elsewhere, and this stands in its place. */
export const extendedIndex = 0xffff;

/** A link reads thousands of these and looks into few, so each field is read when it is asked for. */
export class SectionHeader {
  /** Where the header itself starts in the file. */
  readonly position: number;
  private readonly elf: Elf;

  constructor(elf: Elf, position: number) {
    this.elf = elf;
    this.position = position;
  }

  private word(field: "flags" | "address" | "offset" | "size"): number {
    const { file, layout, addressSize } = this.elf;
    return file.unsigned(this.position + layout.header[field], addressSize);
  }

  get name(): string {
    return this.elf.sectionNames.at(this.elf.file.u32(this.position));
  }
  get type(): number {
    return this.elf.file.u32(this.position + 4);
  }
  get flags(): number {
    return this.word("flags") % 2 ** 32;
  }
  get address(): number {
    return this.word("address");
  }
  get offset(): number {
    return this.word("offset");
  }
  get size(): number {
    return this.word("size");
  }
  get link(): number {
    return this.elf.file.u32(this.position + this.elf.layout.header.link);
  }
  get info(): number {
    return this.elf.file.u32(this.position + this.elf.layout.header.info);
  }
}

export interface Elf {
  readonly file: Bytes;
  readonly addressSize: 4 | 8;
  readonly layout: (typeof layouts)[4 | 8];
  readonly headers: readonly SectionHeader[];
  readonly sectionNames: NameTable;
  /** The number of the section that holds those names. */
  readonly sectionNamesIndex: number;
}

export const isElf = (bytes: Buffer): boolean => bytes.toString("latin1", 0, 4) === "\x7fELF";

export function openElf(bytes: Buffer, label: string): Elf {
  const file = new Bytes(bytes, label, bytes[5] !== 2);
  const addressSize = bytes[4] === 2 ? 8 : 4;
  const layout = layouts[addressSize];
  const { header } = layout;
  const start = file.unsigned(layout.file.sections, addressSize);
  const word = (index: number, field: number): number =>
    file.unsigned(start + index * header.length + field, addressSize);
  const headers: SectionHeader[] = [];
  if (start === 0)
    throw unsupported(label, "no section headers", "use a copy that has not been through `sstrip`");

  // Counts that do not fit in the file header are kept in the first section header.
  const count = file.u16(layout.file.count) || word(0, header.size);
  const shortIndex = file.u16(layout.file.names);
  const names = shortIndex === extendedIndex ? file.u32(start + header.link) : shortIndex;
  const sectionNames = file.names(file.slice(word(names, header.offset), word(names, header.size)));
  const elf: Elf = { file, addressSize, layout, headers, sectionNames, sectionNamesIndex: names };
  file.records(start, count, header.length, (at) => headers.push(new SectionHeader(elf, at)));
  return elf;
}

export function contentsOf({ file }: Elf, header: SectionHeader): Buffer {
  const isEmpty = header.type === sectionType.noBits || header.type === 0;
  return isEmpty ? Buffer.alloc(0) : file.slice(header.offset, header.size);
}

export interface RelocationRecord {
  readonly position: number;
  readonly offset: number;
  readonly symbol: number;
  readonly type: number;
  readonly addend: number | undefined;
}

/** The section types of relocations that cannot be read, each with the flag that asks for it. */
const packedRelocations = new Map([
  [0x40000014, ["compact relocations (CREL)", "-Wa,--crel"]],
  [0x60000001, ["Android's packed relocations", "--pack-dyn-relocs=android"]],
  [0x60000002, ["Android's packed relocations", "--pack-dyn-relocs=android"]],
]);

export function relocationTables({ headers, file }: Elf): SectionHeader[] {
  return headers.filter(({ type }) => {
    const [feature, flag] = packedRelocations.get(type) ?? [];
    if (feature) throw unsupported(file.label, feature, `build it without ${flag}`);
    return type === sectionType.relocations || type === sectionType.relocationsWithAddends;
  });
}

export function relocationRecords(elf: Elf, header: SectionHeader): RelocationRecord[] {
  const { file, addressSize } = elf;
  const hasAddend = header.type === sectionType.relocationsWithAddends;
  const length = addressSize * (hasAddend ? 3 : 2);
  const types = addressSize === 8 ? 2 ** 32 : 2 ** 8;
  return file.records(header.offset, Math.floor(header.size / length), length, (position) => {
    const info = file.unsigned(position + addressSize, addressSize);
    return {
      position,
      offset: file.unsigned(position, addressSize),
      symbol: Math.floor(info / types),
      type: info % types,
      addend: hasAddend ? file.signed(position + 2 * addressSize, addressSize) : undefined,
    };
  });
}
