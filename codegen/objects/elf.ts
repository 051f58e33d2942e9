// Reads ELF objects.
import { lazy } from "../support/lazy.ts";
import { editElf, startTables } from "./elf-edit.ts";
import {
  contentsOf,
  type Elf,
  relocationRecords,
  relocationTables,
  type SectionHeader,
  sectionFlag,
  sectionType,
} from "./elf-layout.ts";
import { ElfSymbols } from "./elf-symbols.ts";
import type { Edits, ObjectFile, ObjectSymbol, Relocation, Section } from "./model.ts";

/** Each processor's name, and the relocation types of its calls and jumps. */
const machines = new Map<number, readonly [name: string, calls: readonly number[]]>([
  [3, ["x86", [2, 4]]],
  [40, ["arm", [1, 10, 28, 29, 30, 51]]],
  [62, ["x86-64", [4]]],
  [183, ["aarch64", [282, 283]]],
  [243, ["riscv", [17, 18, 19]]],
]);

/** The relocation types by which x86-64 code reads an address from the global offset table. */
const throughGot = [9, 41];

function roleOf({ name, flags }: SectionHeader): Section["role"] {
  if (
    !(flags & sectionFlag.allocated) ||
    /^\.(eh_frame|sframe|ARM\.exidx)|^__patchable/.test(name)
  ) {
    return "metadata";
  }
  // Priorities up to 100 belong to the compiler, which uses them for coverage and sanitizers.
  const constructors = /^\.(?:(?:pre)?init_array|ctors)(?:\.(\d+))?$/.exec(name);
  if (constructors && !(Number(constructors[1]) <= 100)) return "constructors";
  return flags & sectionFlag.executable ? "code" : "data";
}

class ElfSection implements Section {
  private readonly object: ElfObject;
  private readonly header: SectionHeader;
  private readonly index: number;

  constructor(object: ElfObject, header: SectionHeader, index: number) {
    this.object = object;
    this.header = header;
    this.index = index;
  }

  get name(): string {
    return this.header.name;
  }
  get bytes(): Buffer {
    return contentsOf(this.object.elf, this.header);
  }
  get role(): Section["role"] {
    return roleOf(this.header);
  }
  relocations(): readonly Relocation[] {
    return this.object.relocationsOf(this.index);
  }
}

class ElfObject implements ObjectFile {
  readonly format = "elf";
  readonly elf: Elf;
  readonly machine: string;
  readonly isLittleEndian: boolean;
  readonly addressSize: 4 | 8;
  readonly bytes: Buffer;
  readonly globals: readonly ObjectSymbol[];
  readonly locals: () => readonly ObjectSymbol[];
  private readonly table: SectionHeader | undefined;
  private readonly relocations = new Map<number, Relocation[]>();
  private readonly allSections = lazy(() =>
    this.elf.headers.map((header, index) => new ElfSection(this, header, index)),
  );
  private readonly relocationTables = lazy(
    () => new Map(relocationTables(this.elf).map((header) => [header.info, header])),
  );

  constructor(elf: Elf) {
    const { file } = elf;
    this.elf = elf;
    this.machine = machines.get(file.u16(18))?.[0] ?? `machine ${file.u16(18)}`;
    this.isLittleEndian = file.isLittleEndian;
    this.addressSize = elf.addressSize;
    this.bytes = file.buffer;
    // A shared library that has been stripped keeps only its dynamic symbols.
    this.table =
      elf.headers.findLast(({ type }) => type === sectionType.symbols) ??
      elf.headers.find(({ type }) => type === sectionType.dynamicSymbols);
    const symbols = this.table && new ElfSymbols(elf, this.table, this.allSections);
    const firstGlobal = this.table?.info ?? 0;
    this.globals = symbols?.range(firstGlobal, symbols.count) ?? [];
    this.locals = lazy(() => symbols?.range(0, firstGlobal) ?? []);
  }

  get sections(): readonly Section[] {
    return this.allSections();
  }

  get hasConstructor(): boolean {
    const mayHave = ["init_array", ".ctors"].some((name) => this.elf.sectionNames.mentions(name));
    return mayHave && this.sections.some(({ role }) => role === "constructors");
  }

  get hasIntermediateCode(): boolean {
    return this.elf.sectionNames.mentions(".gnu.lto_.symtab");
  }

  startTables(): string[] {
    return startTables(this.elf).map(({ name }) => name);
  }

  relocationsOf(section: number): Relocation[] {
    const known = this.relocations.get(section);
    if (known) return known;
    const { elf, globals } = this;
    const locals = this.locals();
    const calls = machines.get(elf.file.u16(18))?.[1] ?? [];
    const table = this.relocationTables().get(section);
    // Under -fno-plt, an x86-64 call or jump goes through memory, and its relocation is that of an address.
    const code = this.machine === "x86-64" ? this.sections[section] : undefined;
    const bytes = code?.role === "code" ? code.bytes : undefined;
    const isIndirect = (at: number): boolean =>
      bytes?.[at - 2] === 0xff && (bytes[at - 1] === 0x15 || bytes[at - 1] === 0x25);
    const relocations = (table ? relocationRecords(elf, table) : []).map(
      ({ position, offset, symbol, type, addend }) => ({
        position,
        offset,
        addend,
        symbol: locals[symbol] ?? elf.file.entry(globals, symbol - locals.length),
        isCall: calls.includes(type) || (throughGot.includes(type) && isIndirect(offset)),
      }),
    );
    this.relocations.set(section, relocations);
    return relocations;
  }

  edit(edits: Edits): Buffer {
    return this.table ? editElf(this.elf, this.table, this, edits) : this.bytes;
  }
}

export const readElf = (elf: Elf): ObjectFile => new ElfObject(elf);
