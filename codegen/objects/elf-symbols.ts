// Reads an ELF symbol table. Most symbols matter only for their names, so the rest is read on demand.
import type { NameTable } from "./bytes.ts";
import {
  contentsOf,
  type Elf,
  extendedIndex,
  type SectionHeader,
  sectionFlag,
  sectionType,
} from "./elf-layout.ts";
import type { ObjectSymbol, Section } from "./model.ts";

const symbolType = { none: 0, function: 2, section: 3, indirectFunction: 10 } as const;
const commonIndex = 0xfff2;
const firstReservedIndex = 0xff00;
const weakBinding = 2;
const visibilityBits = 0x3;
const armMachine = 40;

export class ElfSymbols {
  readonly elf: Elf;
  readonly count: number;
  readonly start: number;
  readonly names: NameTable;
  readonly sections: () => readonly Section[];

  constructor(elf: Elf, table: SectionHeader, sections: () => readonly Section[]) {
    const { file, headers, layout } = elf;
    this.elf = elf;
    this.count = Math.floor(table.size / layout.symbol.length);
    this.start = file.check(table.offset, table.size);
    this.names = file.names(contentsOf(elf, file.entry(headers, table.link)));
    this.sections = sections;
  }

  range(first: number, end: number): ObjectSymbol[] {
    const symbols: ObjectSymbol[] = [];
    for (let index = first; index < end; index++) symbols.push(new ElfSymbol(this, index));
    return symbols;
  }
}

class ElfSymbol implements ObjectSymbol {
  readonly name: string;
  readonly index: number;
  readonly binding: ObjectSymbol["binding"];
  readonly state: ObjectSymbol["state"];
  private readonly table: ElfSymbols;
  private readonly position: number;

  constructor(table: ElfSymbols, index: number) {
    const { file, layout } = table.elf;
    const position = table.start + index * layout.symbol.length;
    const binding = file.u8(position + layout.symbol.info) >> 4;
    const section = file.u16(position + layout.symbol.section);
    // `f@@V2` defines `f`, and an undefined `f@V1` refers to it. A defined `f@V1` is an old version.
    const spelling = table.names.at(file.u32(position));
    const version = spelling.indexOf(section === 0 ? "@" : "@@");
    this.name = version > 0 ? spelling.slice(0, version) : spelling;
    this.index = index;
    this.binding = binding === 0 ? "local" : binding === weakBinding ? "weak" : "global";
    this.state = section === 0 ? "undefined" : section === commonIndex ? "common" : "defined";
    this.table = table;
    this.position = position;
  }

  /** Zero stands for no section. */
  private get sectionIndex(): number {
    const { file, layout, headers } = this.table.elf;
    const short = file.u16(this.position + layout.symbol.section);
    if (short !== extendedIndex) return short < firstReservedIndex ? short : 0;
    const extended = headers.findLast(({ type }) => type === sectionType.extendedIndices);
    return extended ? file.u32(extended.offset + this.index * 4) : 0;
  }

  private hasFlag(flag: number): boolean {
    return ((this.table.elf.headers[this.sectionIndex]?.flags ?? 0) & flag) !== 0;
  }

  get kind(): ObjectSymbol["kind"] {
    const { file, layout } = this.table.elf;
    const type = file.u8(this.position + layout.symbol.info) & 0xf;
    if (type === symbolType.section) return "section";
    if (type === symbolType.function || type === symbolType.indirectFunction) return "function";
    // Assembly code often leaves its functions with no type. A local symbol with none is a label.
    const isUntyped = type === symbolType.none && this.binding !== "local";
    return isUntyped && this.hasFlag(sectionFlag.executable) ? "function" : "variable";
  }

  get isInline(): boolean {
    return this.state === "defined" && this.hasFlag(sectionFlag.inGroup);
  }

  get isHidden(): boolean {
    const { file, layout } = this.table.elf;
    return (file.u8(this.position + layout.symbol.info + 1) & visibilityBits) !== 0;
  }

  get section(): Section | undefined {
    const index = this.sectionIndex;
    return index === 0 ? undefined : this.table.sections()[index];
  }

  get offset(): number {
    const { file, layout, addressSize, headers } = this.table.elf;
    const start = headers[this.sectionIndex]?.address ?? 0;
    const value = file.unsigned(this.position + layout.symbol.value, addressSize) - start;
    // On Arm, the lowest bit of a function's address says that it is Thumb code.
    return file.u16(18) === armMachine && this.kind === "function" ? value - (value % 2) : value;
  }
}
