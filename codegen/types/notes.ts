// Completes a compiled object: reads the types that its macros noted in its debugging information,
// and writes their layouts into its table. The notes are those of CESTER__NOTE_TYPES in types.h.
import { readDeclarations } from "../objects/dwarf/declarations.ts";
import { type CType, type Declaration, plain } from "../objects/dwarf/model.ts";
import { spell } from "../objects/dwarf/spell.ts";
import { growSection } from "../objects/grow.ts";
import type { ObjectFile } from "../objects/model.ts";
import { readObject } from "../objects/read.ts";
import { UserError } from "../support/diagnostic.ts";
import { readIfPresent } from "../support/files.ts";
import { adviceFor } from "./operands.ts";
import { TypeTable, UnsupportedType, type Word } from "./table.ts";

const notePrefix = "cester__types_";
/** The runtime's functions that take a note's entry have names that start so. */
const readerPrefix = "cester__noted_";
/** An entry has this, and the distance in words to the note's types. */
const entryTag = 0xf9000000;

/** A note has a pointer to each type. A function stands for its address. */
function typesIn(note: Declaration): CType[] {
  const pointer = plain(note.type);
  const list = pointer.kind === "pointer" ? plain(pointer.target) : pointer;
  return (list.kind === "function" ? list.parameters : []).map((parameter) => {
    const inner = plain(parameter);
    return inner.kind !== "pointer" || plain(inner.target).kind === "function"
      ? inner
      : inner.target;
  });
}

/** Gives the words of a `struct noted_type` for each type of the note. */
function describe(note: Declaration, table: TypeTable): Word[] {
  const types = typesIn(note);
  const [first, second] = types.map((type) => `\`${spell(type)}\``);
  const { place } = note;
  const [a, b] = types.map(plain);
  const help = a && b && adviceFor(a, b);
  if (help !== undefined) {
    throw new UserError({ message: `${first} cannot be compared with ${second}`, place, help });
  }
  try {
    return types.flatMap((type) => {
      const inner = plain(type);
      return [{ to: table.layoutOf(type) }, Number(inner.kind === "array" && !inner.isVector)];
    });
  } catch (error) {
    if (!(error instanceof UnsupportedType)) throw error;
    throw new UserError({
      message: `${first} cannot be compared${second ? ` with ${second}` : ""}: ${error.message}`,
      place,
      help: "compare the parts one by one, or compare the bytes",
    });
  }
}

function tableOf(notes: readonly Declaration[], object: ObjectFile): TypeTable {
  const numberOf = ({ name }: Declaration): number => Number(name.slice(notePrefix.length));
  const count = notes.reduce((most, note) => Math.max(most, numberOf(note) + 1), 0);
  const table = new TypeTable(object.isLittleEndian, count);
  for (const note of notes.toSorted((a, b) => numberOf(a) - numberOf(b))) {
    const number = numberOf(note);
    const entry = entryTag + table.add(describe(note, table)) - number;
    if (table.words[number] && table.words[number] !== entry) {
      throw new UserError({
        message: "this comparison is compiled more than once, with different types",
        place: note.place,
        help: "write it inside the macro that repeats it, and not in that macro's argument or in a template",
      });
    }
    table.words[number] = entry;
  }
  return table;
}

/** `path` is where the compiler wrote the object. An object that has no notes comes back as it is. */
export function withTypeTable(bytes: Buffer, path: string): Buffer {
  if (!bytes.includes(readerPrefix)) return bytes;
  const object = readObject(bytes, path);
  const section = object.sections.findIndex(({ name }) => name.endsWith("cester_types"));
  if (section < 0) return bytes;
  const openSplit = (): ObjectFile => {
    // With `-gsplit-dwarf=single`, clang keeps the split part in the object.
    if (object.sections.some(({ name }) => name.endsWith(".dwo"))) return object;
    return readObject(readIfPresent(path.replace(/\.\w+$/, ".dwo")) ?? bytes, path);
  };
  const notes = readDeclarations(object, path, (name) => name.startsWith(notePrefix), openSplit);
  if (notes.length > 0) return growSection(object, path, section, tableOf(notes, object).toBytes());
  if (!object.globals.some(({ name }) => name.startsWith(readerPrefix))) return bytes;
  throw new UserError({
    message:
      "the types of the values that this object compares are not in its debugging information",
    place: { file: path },
    help: "take away the flag or the wrapper that keeps `-g` from giving DWARF",
  });
}
