// Checks a test file's declarations against the static definitions of an exposed source.
//
// An object's DWARF need not describe what the file only declares, so the probe finds those types
// and they travel to the link step as text in the object.
import { areCompatible } from "../objects/dwarf/compatible.ts";
import { readDeclarations } from "../objects/dwarf/declarations.ts";
import { type CType, type Declaration, plain } from "../objects/dwarf/model.ts";
import { spell } from "../objects/dwarf/spell.ts";
import type { ObjectFile } from "../objects/model.ts";
import { type Place, UserError } from "../support/diagnostic.ts";
import { cString } from "../support/quote.ts";
import { type DeclaredName, findDeclaredNames } from "./file-scope.ts";
import type { Preprocessed } from "./preprocessed.ts";

interface Declared {
  readonly name: string;
  readonly place: Place;
  readonly type: CType;
}

interface FileRecord {
  readonly source: string;
  readonly declared: readonly Declared[];
}

const variablePrefix = "cester__declared_";
const recordMagic = "\x02cester declarations\x1f";

/** The declarations that the file goes on to use, mock or fake. */
export function findUsedDeclarations(file: Preprocessed): DeclaredName[] {
  const counts = new Map<string, number>();
  for (const { text } of file.tokens) {
    const name = text.replace(/^__(real|wrap)_/, "");
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const used = findDeclaredNames(file).filter(
    ({ name, index }) => (counts.get(name) ?? 0) > 1 && !file.isInSystemHeader(index),
  );
  return [...new Map(used.map((each) => [each.name, each])).values()];
}

/** Text for the end of the probe, which makes the compiler describe each name. */
export function declarationProbe(names: readonly DeclaredName[]): string {
  const lines = names.map(({ name }) => `__typeof__(${name}) *${variablePrefix}${name};\n`);
  return Buffer.from(`\n\n${lines.join("")}`).toString("latin1");
}

/** JSON cannot hold a cycle, so a struct has its members only where it first appears. */
function toJson(declared: Declared): string {
  const seen = new Set<unknown>();
  return JSON.stringify(declared, (key, value: unknown) => {
    if (typeof value !== "object" || value === null) return value;
    if (key === "members" && seen.has(value)) return undefined;
    seen.add(value);
    // `JSON.stringify` refuses to meet an object inside itself, so it is given copies.
    return Array.isArray(value) ? value : { ...value };
  });
}

/** Text for the end of the real file, which keeps the declarations in its object. */
export function declarationRecord(
  source: string,
  file: Preprocessed,
  names: readonly DeclaredName[],
  probe: ObjectFile,
): string {
  const variables = readDeclarations(probe, "the probe", (name) => name.startsWith(variablePrefix));
  const declared = names.flatMap(({ name, index }) => {
    const variable = variables.find((each) => each.name === variablePrefix + name);
    const pointer = variable && plain(variable.type);
    if (pointer?.kind !== "pointer") return [];
    const place = file.placeOf(index);
    return [toJson({ name, place, type: pointer.target })];
  });
  const json = `{"source":${JSON.stringify(source)},"declared":[${declared.join(",")}]}`;
  const variable = "static const char cester__declarations[] __attribute__((__used__))";
  return `\n\n__extension__ ${variable} = ${cString(recordMagic + json)};\n`;
}

function readRecord({ bytes }: ObjectFile): FileRecord | undefined {
  const start = bytes.indexOf(recordMagic);
  if (start < 0) return undefined;
  return JSON.parse(bytes.toString("utf8", start + recordMagic.length, bytes.indexOf(0, start)));
}

function checkUse(record: FileRecord, definition: Declaration): void {
  const { name } = definition;
  const declaration = record.declared.find((each) => each.name === name);
  const defined = spell(definition.type, name);
  const notes = [{ message: `it is defined as \`${defined}\``, place: definition.place }];
  if (declaration === undefined) {
    throw new UserError({
      message: `this file uses the exposed \`${name}\`, and does not declare it at file scope`,
      place: { file: record.source },
      notes,
      help: `write \`extern ${defined};\` outside any function, where its type can be checked`,
    });
  }
  if (areCompatible(declaration.type, definition.type)) return;
  const declared = spell(declaration.type, name);
  throw new UserError({
    message: `\`${name}\` is declared as \`${declared}\`, which disagrees with its definition`,
    place: declaration.place,
    notes,
    help:
      declared === defined
        ? "a struct, an enum or a typedef in it differs between the two files; make them agree"
        : `declare it as \`extern ${defined};\``,
  });
}

/** Each of `uses` is a static of `exposed`, with an object that uses, mocks or fakes it. */
export function checkExposedTypes(
  exposed: ObjectFile,
  label: string,
  uses: readonly { readonly user: ObjectFile; readonly name: string }[],
): void {
  const names = new Set(uses.map(({ name }) => name));
  const definitions = readDeclarations(exposed, label, (name) => names.has(name));
  for (const { user, name } of uses) {
    // An object that was built outside the suite was not probed.
    const record = readRecord(user);
    if (record === undefined) continue;
    const definition = definitions.find((each) => each.name === name && each.isAtFileScope);
    if (definition === undefined) {
      throw new UserError({
        message: `the type of \`${name}\` cannot be checked without debugging information`,
        place: { file: label },
        help: "take away the flag that turns off `-g` for this exposed source",
      });
    }
    checkUse(record, definition);
  }
}
