// Reads and edits the COFF objects of 64-bit Windows.
import { lazy } from "../support/lazy.ts";
import { Bytes, GrowingNames } from "./bytes.ts";
import type { Edits, ObjectFile, ObjectSymbol, Relocation, Section } from "./model.ts";
import { symbolsToAdd } from "./uses.ts";

const size = { header: 20, section: 40, symbol: 18, relocation: 10 } as const;
const storage = { external: 2, weak: 105 } as const;
const sectionFlag = { code: 0x20, comdat: 0x1000, manyRelocations: 0x01000000 } as const;
const absoluteSection = 0xffff;
const functionType = 0x20;
const machines = new Map([
  ["6486", "x86-64"],
  ["64aa", "aarch64"],
]);

export const isCoff = (bytes: Buffer): boolean => machines.has(bytes.toString("hex", 0, 2));

interface Coff {
  readonly file: Bytes;
  readonly symbolsStart: number;
  readonly symbolCount: number;
  readonly names: Buffer;
  /** The position of each section's header. */
  readonly headers: readonly number[];
}

function roleOf(name: string, flags: number): Section["role"] {
  if (/^\.(debug|[px]data|eh_frame|llvm_addrsig)/.test(name)) return "metadata";
  if (/^\.(ctors|CRT\$XCU)$/.test(name)) return "constructors";
  return flags & sectionFlag.code ? "code" : "data";
}

function readRelocations(
  file: Bytes,
  header: number,
  symbols: readonly ObjectSymbol[],
): Relocation[] {
  const start = file.u32(header + 24);
  // A count that does not fit in the header is kept in a first record of its own.
  const hasMany = (file.u32(header + 36) & sectionFlag.manyRelocations) !== 0;
  const count = hasMany ? file.u32(start) - 1 : file.u16(header + 32);
  // On x86-64 a call and an address have the same type of relocation, so the opcode decides.
  const isCall = (offset: number, type: number): boolean =>
    file.u16(0) === 0x8664
      ? type === 4 && (file.u8(file.u32(header + 20) + offset - 1) & 0xfe) === 0xe8
      : type === 3;
  return file.records(start + (hasMany ? size.relocation : 0), count, size.relocation, (at) => ({
    position: at,
    offset: file.u32(at),
    symbol: file.entry(symbols, file.u32(at + 4)),
    addend: undefined,
    isCall: isCall(file.u32(at), file.u16(at + 8)),
  }));
}

/** The result has a gap wherever the table has an auxiliary record. */
function readSymbols(coff: Coff, sections: readonly Section[]): ObjectSymbol[] {
  const { file, symbolsStart, symbolCount, headers } = coff;
  const nameTable = file.names(coff.names);
  const positionOf = (index: number): number => symbolsStart + index * size.symbol;
  const symbols: ObjectSymbol[] = [];
  for (let index = 0; index < symbolCount; index += 1 + file.u8(positionOf(index) + 17)) {
    const at = positionOf(index);
    const name = file.u32(at) === 0 ? nameTable.at(file.u32(at + 4)) : file.field(at, 8);
    const [isExternal, isWeak] = [storage.external, storage.weak].map(
      (c) => c === file.u8(at + 16),
    );
    // A weak symbol names another, which holds its definition or is the absolute address zero.
    const definition = isWeak ? positionOf(file.u32(at + size.symbol)) : at;
    const [offset, place] = [file.u32(definition + 8), file.u16(definition + 12)];
    const section = sections[place - 1];
    const isDefined = section !== undefined || (place === absoluteSection && !isWeak);
    const isGlobal = isExternal || isWeak;
    const isFunction = isGlobal ? section?.role === "code" : file.u16(at + 14) === functionType;
    symbols[index] = {
      name,
      index,
      binding: isWeak ? "weak" : isExternal ? "global" : "local",
      state: isDefined ? "defined" : offset > 0 && isExternal ? "common" : "undefined",
      kind: name === section?.name ? "section" : isFunction ? "function" : "variable",
      isInline:
        section !== undefined &&
        /^(_Z|\.refptr\.)/.test(name) &&
        (file.u32(file.entry(headers, place - 1) + 36) & sectionFlag.comdat) !== 0,
      isHidden: false,
      section,
      offset,
    };
  }
  return symbols;
}

/**
 * MinGW reaches a variable through a pointer called `.refptr.NAME`, and the linker keeps one such
 * pointer of each name. So the pointer's name has to change when its target does.
 */
function withPointers({ renames, redirects }: Edits): Map<string, string> {
  const pointers = [...renames, ...redirects].map(
    ([from, to]) => [`.refptr.${from}`, `.refptr.${to}`] as const,
  );
  return new Map([...renames, ...pointers]);
}

function editCoff(coff: Coff, object: ObjectFile, edits: Edits): Buffer {
  const { file, symbolsStart, symbolCount, headers } = coff;
  const added = symbolsToAdd(object, edits);
  const end = symbolsStart + symbolCount * size.symbol;
  const out = file.with(Buffer.concat([file.slice(0, end)], end + added.length * size.symbol));
  const names = new GrowingNames(coff.names);
  const setName = (index: number, name: string): void => {
    out.write(symbolsStart + index * size.symbol, 4, 0);
    out.write(symbolsStart + index * size.symbol + 4, 4, names.add(name));
  };

  const renames = withPointers(edits);
  for (const { name, index } of object.globals) {
    if (renames.has(name)) setName(index, renames.get(name) ?? name);
  }
  // GNU ld tells copies apart by the names of their sections, which end in the symbol's name.
  for (const { kind, name, index, section } of object.locals()) {
    const [, prefix, owner = ""] = /^([^$]*\$)(.*)/.exec(name) ?? [];
    if (kind !== "section" || section === undefined || !renames.has(owner)) continue;
    const newName = `${prefix}${renames.get(owner)}`;
    const header = file.entry(headers, object.sections.indexOf(section));
    setName(index, newName);
    out
      .slice(header, 8)
      .fill(0)
      .write(`/${names.add(newName)}`);
  }

  for (const [step, { name, aliasOf, relocations }] of added.entries()) {
    const at = end + step * size.symbol;
    if (aliasOf) file.slice(symbolsStart + aliasOf.index * size.symbol, 16).copy(out.buffer, at);
    setName(symbolCount + step, name);
    out.write(at + 16, 1, storage.external);
    for (const { position } of relocations) out.write(position + 4, 4, symbolCount + step);
  }
  const table = file.with(names.finish());
  table.write(0, 4, table.buffer.length);
  out.write(12, 4, symbolCount + added.length);
  return Buffer.concat([out.buffer, table.buffer]);
}

export function readCoff(bytes: Buffer, label: string): ObjectFile {
  const file = new Bytes(bytes, label);
  const [symbolsStart, symbolCount] = [file.u32(8), file.u32(12)];
  const namesStart = symbolsStart + symbolCount * size.symbol;
  const names = file.slice(namesStart, file.u32(namesStart));
  const headers = file.records(size.header + file.u16(16), file.u16(2), size.section, (at) => at);
  const coff = { file, symbolsStart, symbolCount, names, headers };
  const nameTable = file.names(names);
  const sections = headers.map((at): Section => {
    const short = file.field(at, 8);
    const name = /^\/\d+$/.test(short) ? nameTable.at(Number(short.slice(1))) : short;
    const start = file.u32(at + 20);
    return {
      name,
      bytes: file.slice(start, start === 0 ? 0 : file.u32(at + 16)),
      role: roleOf(name, file.u32(at + 36)),
      relocations: lazy(() => readRelocations(file, at, symbols)),
    };
  });
  const symbols = readSymbols(coff, sections);
  // The symbols that hold weak definitions are the assembler's own, and no code refers to them.
  const named = symbols.filter(({ name }) => !name.startsWith(".weak."));

  const object: ObjectFile = {
    format: "coff",
    machine: machines.get(bytes.toString("hex", 0, 2)) ?? "",
    isLittleEndian: true,
    addressSize: 8,
    bytes,
    sections,
    hasConstructor: sections.some(({ role }) => role === "constructors"),
    hasIntermediateCode: sections.some(({ name }) => name.startsWith(".gnu.lto_.symtab")),
    globals: named.filter(({ binding }) => binding !== "local"),
    locals: () => named.filter(({ binding }) => binding === "local"),
    startTables: () => [],
    edit: (edits) => editCoff(coff, object, edits),
  };
  return object;
}
