// Reads the libraries that the link step cannot edit: shared libraries, and the system's archives.
import { basename, dirname, join } from "node:path";
import { readArchiveIndex } from "../../objects/archive.ts";
import { isElf } from "../../objects/elf-layout.ts";
import type { ObjectSymbol } from "../../objects/model.ts";
import { readCompiled, readObject } from "../../objects/read.ts";
import { isSharedLibrary, readSharedLibrary } from "../../objects/shared-library.ts";
import { UserError } from "../../support/diagnostic.ts";
import { lazy } from "../../support/lazy.ts";
import { Contents } from "./contents.ts";
import { isInstalled, type LinkFile, originOf, type Search } from "./files.ts";
import { objectsIn } from "./inputs.ts";
import { isCaseRecord, readMarks } from "./marks.ts";

export interface Library {
  readonly file: LinkFile;
  /** The place of the file among the files of the link. Those that it does not name come last. */
  readonly position: number;
  readonly isSystem: boolean;
  /** Only another library loads it, so the linker refuses the program's own references to it. */
  readonly isIndirect: boolean;
  /** It is one of the machine's own packages, or is in a format whose code is not read. */
  isOpaque(): boolean;
  /** The names that a link can take from it. An archive's index does not say which are weak. */
  readonly definitions: ReadonlyMap<string, ObjectSymbol["binding"]>;
  /** The names that it looks up when it is loaded, so that the program's own definitions win. */
  imports(): ReadonlyMap<string, ObjectSymbol>;
  /** Those of them that it calls. */
  calls(): ReadonlySet<string>;
  /** The name of the file from which it will be loaded. */
  readonly loadedName: string;
  /** Its code, if it is an ELF shared library. */
  contents(): Contents;
}

function definitionsOf(symbols: readonly ObjectSymbol[]): Library["definitions"] {
  const definitions = new Map<string, ObjectSymbol["binding"]>();
  for (const { name, state, binding } of symbols) {
    if (state !== "undefined") definitions.set(name, binding);
  }
  return definitions;
}

export function definitionsIn(file: LinkFile): Library["definitions"] {
  const { path, kind } = file;
  if (kind === "shared") return definitionsOf(readSharedLibrary(file.bytes, path).globals);
  const index = kind === "archive" && readArchiveIndex(file.bytes, path);
  if (index) return new Map(index.map((name) => [name, "global"]));
  return definitionsOf(objectsIn(file).flatMap(({ bytes }) => readCompiled(bytes, path).globals));
}

/** The records of a shared library are in a section of its own, which the suite cannot find. */
function refuseTestCode({ bytes, path }: LinkFile): void {
  const { records, isRuntime } = readMarks(bytes);
  const record = records.find(isCaseRecord) ?? records[0];
  if (record) {
    const what = record.name ? `\`${record.name}\`` : "this block";
    throw new UserError({
      message: `${what} is in the shared library ${path}, where the suite cannot run it`,
      place: record.place,
      help: "list its source in the suite, or make the library static",
    });
  }
  if (isRuntime) {
    throw new UserError({
      message:
        "this shared library has its own copy of the runtime, so its assertions would be lost",
      place: { file: path },
      help: "link it without the runtime, or make the library static",
    });
  }
}

/** `hasAll` says that every library which one of the user's loads has been found. */
export function readLibraries(
  files: readonly LinkFile[],
  system: ReadonlySet<LinkFile>,
  searchFolders: readonly string[],
  search: Search,
): { libraries: Library[]; hasAll: boolean } {
  const libraries = new Map<string, Library>();
  const needs: [user: LinkFile, name: string, folders: readonly string[]][] = [];
  const add = (file: LinkFile, position: number, isSystem: boolean): void => {
    const { path, bytes, kind } = file;
    if (libraries.has(path)) return;
    const shared = kind === "shared" ? readSharedLibrary(bytes, path) : undefined;
    libraries.set(path, {
      file,
      position,
      isSystem,
      isIndirect: position === files.length,
      isOpaque: () => !isElf(bytes) || isInstalled(path, search),
      definitions: shared ? definitionsOf(shared.globals) : definitionsIn(file),
      imports: lazy(() => new Map(shared?.imports().map((symbol) => [symbol.name, symbol]))),
      calls: () => shared?.calls() ?? new Set(),
      loadedName: basename(shared?.soname ?? path),
      contents: lazy(() => new Contents(bytes, isElf(bytes) ? readObject(bytes, path) : undefined)),
    });
    if (isSystem || shared === undefined) return;
    refuseTestCode(file);
    const folders = [...shared.searchFolders, ...searchFolders, dirname(path), ...search.folders];
    for (const name of shared.needs) needs.push([file, name, folders]);
  };
  for (const [position, file] of files.entries()) {
    if (file.kind === "shared" || (file.kind === "archive" && system.has(file))) {
      add(file, position, system.has(file));
    }
  }
  // A library that one of these loads can call into the program too. The list grows as it is read.
  let hasAll = true;
  for (const [user, name, folders] of needs) {
    if ([...libraries.values()].some(({ loadedName }) => loadedName === basename(name))) continue;
    // A library with no soname is recorded by the path that it was linked with.
    const places = folders.map((folder) => join(folder, basename(name)));
    const path = [...(name.includes("/") ? [name] : []), ...places].find(search.disk.has);
    const origin = path && originOf(path, search);
    if (origin === "support") continue;
    const bytes = path && search.disk.read(path);
    if (path && bytes && isSharedLibrary(bytes))
      add({ ...user, path, bytes }, files.length, origin === "system");
    else hasAll = false;
  }
  return { libraries: [...libraries.values()], hasAll };
}
