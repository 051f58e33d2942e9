// Edits the symbols of an ELF object. The tables that grow are written again at the end of the
// file, so nothing else moves and no symbol changes its index.
import { type Bytes, GrowingNames, padded } from "./bytes.ts";
import {
  contentsOf,
  type Elf,
  extendedIndex,
  type SectionHeader,
  sectionFlag,
  sectionType,
} from "./elf-layout.ts";
import type { Edits, ObjectFile, ObjectSymbol } from "./model.ts";
import { symbolsToAdd } from "./uses.ts";

const globalBinding = 0x10;
const firstReservedIndex = 0xff00;

/**
 * The linker keeps one section group of each name and discards the rest. A group that holds a
 * renamed symbol must be kept, so it takes that symbol's name.
 */
function renameGroups(
  elf: Elf,
  object: ObjectFile,
  renamed: readonly ObjectSymbol[],
  out: Bytes,
): void {
  const bySection = new Map(renamed.map((symbol) => [symbol.section, symbol]));
  for (const group of elf.headers.filter(({ type }) => type === sectionType.group)) {
    const members = out.records(group.offset + 4, group.size / 4 - 1, 4, (at) => out.u32(at));
    const symbol = members
      .map((member) => bySection.get(out.entry(object.sections, member)))
      .find((found) => found !== undefined);
    if (symbol) out.write(group.position + elf.layout.header.info, 4, symbol.index);
  }
}

/** Makes a relocation's record refer to the symbol at `index`. */
function pointRelocation({ addressSize }: Elf, bytes: Bytes, at: number, index: number): void {
  const types = addressSize === 8 ? 2 ** 32 : 2 ** 8;
  const type = bytes.unsigned(at + addressSize, addressSize) % types;
  bytes.write(at + addressSize, addressSize, index * types + type);
}

/**
 * Priorities up to 100 belong to the compiler, which uses them for coverage and sanitizers. A table in
 * a group initialises an inline variable, and the linker may keep another object's copy of it.
 */
export function startTables({ headers }: Elf): SectionHeader[] {
  return headers.filter(
    (header) =>
      (header.type === sectionType.constructors || header.type === sectionType.destructors) &&
      !(header.flags & sectionFlag.inGroup) &&
      !(Number(header.name.split(".")[2]) <= 100),
  );
}

function appendSections(elf: Elf, out: Bytes, contents: Map<SectionHeader, Buffer>): Buffer {
  const { addressSize, layout } = elf;
  let end = out.buffer.length;
  const tail = [...contents].map(([header, bytes]) => {
    const part = padded(bytes);
    out.write(header.position + layout.header.offset, addressSize, end);
    out.write(header.position + layout.header.size, addressSize, bytes.length);
    end += part.length;
    return part;
  });
  return Buffer.concat([out.buffer, ...tail]);
}

export function editElf(elf: Elf, table: SectionHeader, object: ObjectFile, edits: Edits): Buffer {
  const { file, headers } = elf;
  const { length, info } = elf.layout.symbol;
  const tables = edits.tablePrefix === undefined ? [] : startTables(elf);
  const added = [
    ...tables.map((_, index) => ({
      name: `${edits.tablePrefix}${index}`,
      aliasOf: undefined,
      relocations: [],
    })),
    ...symbolsToAdd(object, edits),
  ];
  const count = Math.floor(table.size / length);
  const grown = (header: SectionHeader, size: number): Buffer =>
    Buffer.concat([contentsOf(elf, header)], (count + added.length) * size);
  const out = file.with(padded(file.buffer));
  const symbols = file.with(grown(table, length));
  const namesHeader = file.entry(headers, table.link);
  const names = new GrowingNames(contentsOf(elf, namesHeader));
  const extendedHeader = headers.find(({ type }) => type === sectionType.extendedIndices);
  const extended = extendedHeader && grown(extendedHeader, 4);

  const renamed = object.globals.filter(({ name }) => edits.renames.has(name));
  const oldNames = file.names(contentsOf(elf, namesHeader));
  for (const { name, index, state } of renamed) {
    // An object may define both `f` and `f@@V2`, which must not get the same new name.
    const version =
      state === "defined" ? oldNames.at(symbols.u32(index * length)).slice(name.length) : "";
    symbols.write(index * length, 4, names.add(`${edits.renames.get(name)}${version}`));
  }
  renameGroups(elf, object, renamed, out);

  for (const [step, { name, aliasOf, relocations }] of added.entries()) {
    const index = count + step;
    const at = index * length;
    if (aliasOf) {
      symbols.buffer.copyWithin(at, aliasOf.index * length, (aliasOf.index + 1) * length);
      extended?.copyWithin(index * 4, aliasOf.index * 4, (aliasOf.index + 1) * 4);
    }
    symbols.write(at, 4, names.add(name));
    symbols.write(at + info, 1, symbols.u8(at + info) | globalBinding);
    for (const { position } of relocations) pointRelocation(elf, out, position, index);
  }

  const contents = new Map([[table, symbols.buffer]]);
  // clang keeps the names of sections in the same table as those of symbols.
  const sectionNamesHeader = file.entry(headers, elf.sectionNamesIndex);
  const sectionNames =
    sectionNamesHeader === namesHeader
      ? names
      : new GrowingNames(contentsOf(elf, sectionNamesHeader));
  for (const [step, header] of tables.entries()) {
    const section = headers.indexOf(header);
    const short = section < firstReservedIndex ? section : extendedIndex;
    symbols.write((count + step) * length + elf.layout.symbol.section, 2, short);
    if (extended && short === extendedIndex)
      file.with(extended).write((count + step) * 4, 4, section);
    out.write(header.position, 4, sectionNames.add(".data"));
    out.write(header.position + 4, 4, sectionType.data);
    contents.set(header, Buffer.concat([contentsOf(elf, header)], header.size + elf.addressSize));
  }
  // The linker could take clang's intermediate code in place of the machine code that was edited.
  const bitcode =
    elf.sectionNames.mentions(".llvm.lto") && headers.find(({ name }) => name === ".llvm.lto");
  if (bitcode) out.write(bitcode.position, 4, sectionNames.add(".llvm.unused"));
  if (bitcode || tables.length > 0) contents.set(sectionNamesHeader, sectionNames.finish());
  contents.set(namesHeader, names.finish());
  if (extendedHeader && extended) contents.set(extendedHeader, extended);
  return appendSections(elf, out, contents);
}
