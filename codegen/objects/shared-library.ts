// Reads what a shared library defines, and which of its references the program can take over.
import { dirname } from "node:path";
import { lazy } from "../support/lazy.ts";
import {
  contentsOf,
  type Elf,
  isElf,
  openElf,
  relocationRecords,
  relocationTables,
  type SectionHeader,
  sectionType,
} from "./elf-layout.ts";
import { ElfSymbols } from "./elf-symbols.ts";
import { isMachO, readMachO } from "./macho.ts";
import type { ObjectSymbol, SymbolTable } from "./model.ts";

export interface SharedLibrary extends SymbolTable {
  /** The symbols that it looks up when it is loaded. On ELF, the program's definition wins. */
  imports(): readonly ObjectSymbol[];
  /** The names of those that it calls, which must be functions. */
  calls(): ReadonlySet<string>;
  /** The name by which it is loaded, if it has one of its own. */
  readonly soname: string | undefined;
  /** The file names of the libraries that it loads, and the folders where it looks for them. */
  readonly needs: readonly string[];
  readonly searchFolders: readonly string[];
}

const dynamicTag = { needed: 1, soname: 14, oldSearchPath: 15, searchPath: 29 } as const;
const oldVersion = 0x8000;
const loadsNothing = {
  imports: (): ObjectSymbol[] => [],
  calls: () => new Set<string>(),
  soname: undefined,
  needs: [],
  searchFolders: [],
} as const;

function dynamicTexts(elf: Elf, tags: readonly number[]): string[] {
  const { file, headers, addressSize } = elf;
  const table = headers.find(({ type }) => type === sectionType.dynamic);
  if (table === undefined) return [];
  const names = file.with(contentsOf(elf, file.entry(headers, table.link)));
  const textAt = (start: number): string =>
    names.field(start, names.buffer.indexOf(0, start) - start);
  return file
    .records(table.offset, table.size / addressSize / 2, addressSize * 2, (at) => at)
    .filter((at) => tags.includes(file.unsigned(at, addressSize)))
    .map((at) => textAt(file.unsigned(at + addressSize, addressSize)));
}

function readElfLibrary(elf: Elf): SharedLibrary {
  const { file, headers } = elf;
  const table = headers.find(({ type }) => type === sectionType.dynamicSymbols);
  if (table === undefined) return { ...loadsNothing, globals: [] };
  const reader = new ElfSymbols(elf, table, () => []);
  const symbols = reader.range(0, reader.count);
  const isGlobal = ({ binding }: ObjectSymbol): boolean => binding !== "local";
  // An old version of a function stays in the library for old programs, and no new link can use it.
  const versions = headers.find(({ type }) => type === sectionType.versions)?.offset;
  const isCurrent = ({ index }: ObjectSymbol): boolean =>
    versions === undefined || (file.u16(versions + 2 * index) & oldVersion) === 0;
  const usedIn = (tables: readonly SectionHeader[]): ObjectSymbol[] => {
    const records = tables.flatMap((one) => relocationRecords(elf, one));
    return [...new Set(records.map(({ symbol }) => file.entry(symbols, symbol)))].filter(isGlobal);
  };
  const calls = (): ObjectSymbol[] =>
    usedIn(relocationTables(elf).filter(({ name }) => name.endsWith(".plt")));
  return {
    globals: symbols.filter((symbol) => isGlobal(symbol) && isCurrent(symbol)),
    imports: lazy(() => usedIn(relocationTables(elf))),
    calls: lazy(() => new Set(calls().map(({ name }) => name))),
    soname: dynamicTexts(elf, [dynamicTag.soname])[0],
    needs: dynamicTexts(elf, [dynamicTag.needed]),
    searchFolders: dynamicTexts(elf, [dynamicTag.oldSearchPath, dynamicTag.searchPath])
      .flatMap((path) => path.split(":"))
      .map((folder) => folder.replace(/\$\{?ORIGIN\}?/g, () => dirname(file.label))),
  };
}

/** Apple's SDKs describe each library in a text file. Only C names start with an underscore there. */
function readTextStub(text: string): SharedLibrary {
  const globals = [...text.matchAll(/[[,\s'"]_([\w$]+)/g)].map(
    ([, name = ""], index): ObjectSymbol => ({
      name,
      index,
      binding: "global",
      state: "defined",
      kind: "function",
      isInline: false,
      isHidden: false,
      section: undefined,
      offset: 0,
    }),
  );
  return { ...loadsNothing, globals };
}

const isTextStub = (bytes: Buffer): boolean => bytes.toString("latin1", 0, 9) === "--- !tapi";

/** The header of an ELF or Mach-O file gives its type, and type 1 is an object in both. */
export function isSharedLibrary(bytes: Buffer): boolean {
  if (isElf(bytes)) return bytes[16] === 3 || bytes[17] === 3;
  return isMachO(bytes) ? (bytes[12] ?? 1) !== 1 : isTextStub(bytes);
}

export function readSharedLibrary(bytes: Buffer, path: string): SharedLibrary {
  if (isElf(bytes)) return readElfLibrary(openElf(bytes, path));
  if (isMachO(bytes)) return { ...loadsNothing, globals: readMachO(bytes, path).globals };
  return readTextStub(bytes.toString());
}
