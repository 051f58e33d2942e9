// Reads the user's objects and archive members, each of which is an input to the link step.
import { basename } from "node:path";
import { type Member, readArchive } from "../../objects/archive.ts";
import type { Format, ObjectSymbol } from "../../objects/model.ts";
import { isCompiled, readCompiled } from "../../objects/read.ts";
import { UserError } from "../../support/diagnostic.ts";
import { Contents } from "./contents.ts";
import type { LinkFile } from "./files.ts";
import { hasMarks, isCaseRecord, type Marks, readMarks } from "./marks.ts";

/** A symbol that is not local, with only those facts that decide how a linker binds it. */
export type Global = Omit<ObjectSymbol, "index" | "section" | "offset">;

/** What is read from an object's bytes. */
export interface Description {
  readonly globals: readonly Global[];
  readonly marks: Marks;
  /** Undefined if it holds intermediate code for link-time optimisation. */
  readonly target: { readonly format: Format; readonly machine: string } | undefined;
  readonly hasConstructor: boolean;
  /** The coverage runtime that it counts lines with. */
  readonly coverage: "gcov" | "llvm" | undefined;
  readonly contents: Contents;
}

export interface Input extends Description {
  /** Its place in the order of the link. New names for its symbols are made from this. */
  readonly index: number;
  /** For messages: its source if that is known, and otherwise its path or `archive(member)`. */
  readonly label: string;
  readonly fileName: string;
  /** The object or the archive that it came from. */
  readonly file: LinkFile;
  /** The place of that file among the files of the link. */
  readonly position: number;
  /** It is an archive member that the linker takes only if something needs it. */
  readonly isLazy: boolean;
  /** The compile step built it, so its calls have been kept where mocks can reach them. */
  readonly isOwn: boolean;
  /** Its contents are no longer what the file holds. */
  readonly isChanged: boolean;
}

/** Gives the source of an object that the compile step built, and undefined for any other object. */
export type SourceOf = (object: string) => string | undefined;

/**
 * Gives the commands that compiled an object or a library, or one member of an archive. It gives
 * undefined for a file that the project did not build.
 */
export type CommandsOf = (
  path: string,
  member?: string,
) => readonly (readonly string[])[] | undefined;

/** A test file is a source with cases. Any other source is part of every test file's program. */
export const isTestFile = ({ marks }: Input): boolean => marks.records.some(isCaseRecord);

export const mentions = ({ globals }: Description, symbol: string): boolean =>
  globals.some(({ name }) => name === symbol);

/** Intermediate code has no marks to read until it has been compiled the rest of the way. */
export const hidesMarks = ({ target, contents: { bytes }, globals }: Input): boolean =>
  target === undefined &&
  (hasMarks(bytes) ||
    bytes.includes("cester__") ||
    globals.some(({ name }) => /^cester_/.test(name)));

function coverageOf(bytes: Buffer): Description["coverage"] {
  if (bytes.includes("_gcov_init\0")) return "gcov";
  return bytes.includes("__llvm_prf_cnts") ? "llvm" : undefined;
}

/** `label` names the object in errors. */
export function describe(bytes: Buffer, label: string): Description {
  const { globals, object } = readCompiled(bytes, label);
  return {
    globals,
    marks: readMarks(object ? bytes : Buffer.alloc(0)),
    target: object && { format: object.format, machine: object.machine },
    hasConstructor: object?.hasConstructor ?? false,
    coverage: coverageOf(bytes),
    contents: new Contents(bytes, object),
  };
}

function labelled(bytes: Buffer, label: string): Description & Pick<Input, "label"> {
  const description = describe(bytes, label);
  return { ...description, label: description.marks.sources[0] || label };
}

export function withBytes(input: Input, bytes: Buffer): Input {
  return { ...input, ...labelled(bytes, input.label), isChanged: true };
}

/** The objects in a file: the members of an archive, or else the file itself. */
export function objectsIn({ kind, path, bytes }: Omit<LinkFile, "named">): Member[] {
  if (kind !== "archive") return [{ name: path, bytes }];
  return readArchive(bytes, path).filter((member) => isCompiled(member.bytes));
}

function refuseForeign(inputs: readonly Input[]): void {
  const targetOf = ({ target }: Input): string | undefined =>
    target && `${target.machine} in ${target.format} format`;
  const model = inputs.find(({ marks }) => marks.isRuntime) ?? inputs.find(targetOf);
  // The linker passes over a `-l` library that is for another processor, and goes on searching.
  const foreign = inputs.find(
    (input) =>
      model && input.target && targetOf(input) !== targetOf(model) && !input.file.named.isLibrary,
  );
  if (model === undefined || foreign === undefined) return;
  throw new UserError({
    message: `this object is for ${targetOf(foreign)}, but the suite is for ${targetOf(model)}`,
    place: { file: foreign.label },
    help: "build it again with the suite's compiler",
  });
}

export function readInputs(files: readonly LinkFile[], sourceOf: SourceOf): Input[] {
  const inputs: Input[] = [];
  const archives = new Set<string>();
  for (const [position, file] of files.entries()) {
    const { path, kind, named } = file;
    // A command may name an archive several times, so that its members can need each other.
    if (kind === "shared" || (archives.has(path) && !named.isWhole)) continue;
    if (kind === "archive") archives.add(path);
    const source = kind === "object" ? sourceOf(path) : undefined;
    for (const { name, bytes } of objectsIn(file)) {
      inputs.push({
        ...labelled(bytes, kind === "archive" ? `${path}(${name})` : (source ?? path)),
        index: inputs.length,
        fileName: basename(name),
        file,
        position,
        isLazy: kind === "archive" && !named.isWhole,
        isOwn: source !== undefined,
        isChanged: false,
      });
    }
  }
  refuseForeign(inputs);
  return inputs;
}
