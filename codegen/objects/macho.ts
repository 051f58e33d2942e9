// Reads and edits 64-bit Mach-O files.
import { lazy } from "../support/lazy.ts";
import { Bytes, damaged, GrowingNames, padded } from "./bytes.ts";
import type { Edits, ObjectFile, ObjectSymbol, Relocation, Section } from "./model.ts";
import { symbolsToAdd } from "./uses.ts";

const command = { symbols: 0x2, symbolRanges: 0xb, segment: 0x19 } as const;
const size = { header: 32, segment: 72, section: 80, symbol: 16, relocation: 8 } as const;
const symbolFlag = {
  external: 0x1,
  inSection: 0xe,
  hidden: 0x10,
  debugging: 0xe0,
  weak: 0xc0,
} as const;
const sectionFlag = { code: 0x80000000, debugging: 0x02000000 } as const;
const zeroFilledTypes = [0x1, 0xc, 0x12];
const constructorTypes = [0x9, 0x16];
const namesSymbol = 1 << 27;
/** Both processors give their branch relocation this number. */
const branch = 2;
const machines = new Map([
  [0x01000007, "x86-64"],
  [0x0100000c, "aarch64"],
]);

export const isMachO = (bytes: Buffer): boolean => bytes.toString("hex", 0, 4) === "cffaedfe";

/** The positions of the load commands of one kind. */
export function commandsOf(file: Bytes, kind: number): number[] {
  const found: number[] = [];
  for (let at = size.header, left = file.u32(16); left > 0; left--, at += file.u32(at + 4)) {
    if (file.u32(at + 4) < 8) throw damaged(file.label);
    if (file.u32(at) === kind) found.push(at);
  }
  return found;
}

function roleOf(name: string, flags: number): Section["role"] {
  if (flags & sectionFlag.debugging || /^__(eh_frame|compact_unwind)$/.test(name)) {
    return "metadata";
  }
  if (constructorTypes.includes(flags & 0xff)) return "constructors";
  return flags & sectionFlag.code ? "code" : "data";
}

function readRelocation(file: Bytes, at: number, symbols: readonly ObjectSymbol[]): Relocation {
  const info = file.u32(at + 4);
  return {
    position: at,
    offset: file.u32(at),
    symbol: info & namesSymbol ? file.entry(symbols, info & 0xffffff) : undefined,
    addend: undefined,
    isCall: info >>> 28 === branch,
  };
}

/** The symbols that are defined come before the undefined ones, so an alias goes between them. */
function editMachO(file: Bytes, table: number, object: ObjectFile, edits: Edits): Buffer {
  const out = file.with(padded(file.buffer));
  const count = file.u32(table + 12);
  const [ranges] = commandsOf(file, command.symbolRanges);
  const firstUndefined = ranges === undefined ? count : file.u32(ranges + 24);
  const names = new GrowingNames(file.slice(file.u32(table + 16), file.u32(table + 20)));
  const symbols = file.records(file.u32(table + 8), count, size.symbol, (at) =>
    file.with(Buffer.from(file.slice(at, size.symbol))),
  );
  for (const { name, index } of object.globals) {
    const newName = edits.renames.get(name);
    if (newName) file.entry(symbols, index).write(0, 4, names.add(`_${newName}`));
  }

  const added = symbolsToAdd(object, edits);
  const aliases = added.filter(({ aliasOf }) => aliasOf).length;
  const point = ({ position }: Relocation, index: number): void =>
    out.write(position + 4, 4, (file.u32(position + 4) & 0xff000000) | index);
  for (const relocation of object.sections.flatMap((section) => section.relocations())) {
    const index = relocation.symbol?.index ?? -1;
    if (index >= firstUndefined) point(relocation, index + aliases);
  }
  for (const [step, { name, aliasOf, relocations }] of added.entries()) {
    const index = (aliasOf ? firstUndefined : count) + step;
    const original = aliasOf ? [file.entry(symbols, aliasOf.index).buffer] : [Buffer.alloc(1)];
    const symbol = file.with(Buffer.concat(original, size.symbol));
    symbol.write(0, 4, names.add(`_${name}`));
    symbol.write(4, 1, symbol.u8(4) | symbolFlag.external);
    symbols.splice(index, 0, symbol);
    for (const relocation of relocations) point(relocation, index);
  }

  const strings = padded(names.finish());
  out.write(table + 8, 4, out.buffer.length);
  out.write(table + 12, 4, symbols.length);
  out.write(table + 16, 4, out.buffer.length + symbols.length * size.symbol);
  out.write(table + 20, 4, strings.length);
  if (ranges !== undefined) {
    out.write(ranges + 20, 4, file.u32(ranges + 20) + aliases);
    out.write(ranges + 24, 4, firstUndefined + aliases);
    out.write(ranges + 28, 4, file.u32(ranges + 28) + added.length - aliases);
  }
  return Buffer.concat([out.buffer, ...symbols.map(({ buffer }) => buffer), strings]);
}

export function readMachO(bytes: Buffer, label: string): ObjectFile {
  const file = new Bytes(bytes, label);
  const headers = commandsOf(file, command.segment).flatMap((segment) =>
    file.records(segment + size.segment, file.u32(segment + 64), size.section, (at) => at),
  );
  const sections = headers.map((at): Section => {
    const [name, flags] = [file.field(at, 16), file.u32(at + 64)];
    const length = zeroFilledTypes.includes(flags & 0xff) ? 0 : file.unsigned(at + 40, 8);
    const read = (position: number): Relocation => readRelocation(file, position, symbols);
    return {
      name,
      bytes: file.slice(file.u32(at + 48), length),
      role: roleOf(name, flags),
      relocations: lazy(() =>
        file.records(file.u32(at + 56), file.u32(at + 60), size.relocation, read),
      ),
    };
  });

  const readSymbols = (table: number): ObjectSymbol[] => {
    const nameTable = file.names(file.slice(file.u32(table + 16), file.u32(table + 20)));
    return file.records(file.u32(table + 8), file.u32(table + 12), size.symbol, (at, index) => {
      const [type, place, value] = [file.u8(at + 4), file.u8(at + 5) - 1, file.unsigned(at + 8, 8)];
      const name = nameTable.at(file.u32(at));
      const isExternal = type & symbolFlag.external && !(type & symbolFlag.debugging);
      const isWeak = (file.u16(at + 6) & symbolFlag.weak) !== 0;
      const section = sections[place];
      const isDefined = (type & symbolFlag.inSection) !== 0;
      // The assembler's labels for the starts of sections do not have the underscore of C names.
      const isLabel = !isExternal && !name.startsWith("_");
      return {
        name: name.replace(/^_/, ""),
        index,
        binding: isExternal ? (isWeak ? "weak" : "global") : "local",
        state: isDefined ? "defined" : value === 0 ? "undefined" : "common",
        kind: isLabel ? "section" : section?.role === "code" ? "function" : "variable",
        isInline: isWeak && isDefined && name.startsWith("__Z"),
        isHidden: (type & symbolFlag.hidden) !== 0,
        section,
        offset: section ? value - file.unsigned(file.entry(headers, place) + 32, 8) : 0,
      };
    });
  };
  const [table] = commandsOf(file, command.symbols);
  const symbols = table === undefined ? [] : readSymbols(table);

  const object: ObjectFile = {
    format: "macho",
    machine: machines.get(file.u32(4)) ?? `machine ${file.u32(4)}`,
    isLittleEndian: true,
    addressSize: 8,
    bytes,
    sections,
    hasConstructor: sections.some(({ role }) => role === "constructors"),
    hasIntermediateCode: false,
    globals: symbols.filter(({ binding }) => binding !== "local"),
    locals: () => symbols.filter(({ binding }) => binding === "local"),
    startTables: () => [],
    edit: (edits) => (table === undefined ? bytes : editMachO(file, table, object, edits)),
  };
  return object;
}
