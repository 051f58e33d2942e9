// Reads the libraries that the link step cannot edit: shared libraries, and the system's archives.
import { basename, dirname, join } from "node:path";
import { readArchiveIndex } from "../../objects/archive.ts";
import type { ObjectSymbol } from "../../objects/model.ts";
import { readCompiled } from "../../objects/read.ts";
import { isSharedLibrary, readSharedLibrary } from "../../objects/shared-library.ts";
import { UserError } from "../../support/diagnostic.ts";
import type { Disk } from "../../support/disk.ts";
import { lazy } from "../../support/lazy.ts";
import type { LinkFile } from "./files.ts";
import { objectsIn } from "./inputs.ts";
import { isCaseRecord, readMarks } from "./marks.ts";

export interface Library {
  readonly file: LinkFile;
  /** The place of the file among the files of the link. Those that it does not name come last. */
  readonly position: number;
  readonly isSystem: boolean;
  /** The names that a link can take from it. An archive's index does not say which are weak. */
  readonly definitions: ReadonlyMap<string, ObjectSymbol["binding"]>;
  /** The names that it looks up when it is loaded, so that the program's own definitions win. */
  imports(): ReadonlyMap<string, ObjectSymbol>;
}

function definitionsOf(symbols: readonly ObjectSymbol[]): Library["definitions"] {
  const definitions = new Map<string, ObjectSymbol["binding"]>();
  for (const { name, state, binding } of symbols) {
    if (state !== "undefined") definitions.set(name, binding);
  }
  return definitions;
}

function archiveDefinitions(file: LinkFile): Library["definitions"] {
  const { path } = file;
  const index = readArchiveIndex(file.bytes, path);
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

export function readLibraries(
  files: readonly LinkFile[],
  system: ReadonlySet<LinkFile>,
  searchFolders: readonly string[],
  disk: Disk,
): Library[] {
  const libraries = new Map<string, Library>();
  const add = (file: LinkFile, position: number): void => {
    if (libraries.has(file.path)) return;
    const isSystem = system.has(file);
    const shared = file.kind === "shared" ? readSharedLibrary(file.bytes, file.path) : undefined;
    libraries.set(file.path, {
      file,
      position,
      isSystem,
      definitions: shared ? definitionsOf(shared.globals) : archiveDefinitions(file),
      imports: lazy(() => new Map(shared?.imports().map((symbol) => [symbol.name, symbol]))),
    });
    if (isSystem || shared === undefined) return;
    refuseTestCode(file);
    // A library that this one loads can call into the program too.
    const folders = [...shared.searchFolders, ...searchFolders, dirname(file.path)];
    const isKnown = (name: string): boolean => files.some(({ path }) => basename(path) === name);
    for (const name of shared.needs.filter((needed) => !isKnown(needed))) {
      const path = folders.map((folder) => join(folder, name)).find(disk.has);
      const bytes = path === undefined ? undefined : disk.read(path);
      if (path && bytes && isSharedLibrary(bytes)) add({ ...file, path, bytes }, files.length);
    }
  };
  for (const [position, file] of files.entries()) {
    if (file.kind === "shared" || (file.kind === "archive" && system.has(file))) {
      add(file, position);
    }
  }
  return [...libraries.values()];
}
