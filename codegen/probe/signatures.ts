// Finds the type of each function that a file fakes.
//
// The file cannot be compiled as it stands, because `cester_allow(f)->returns` needs the very type
// that we are looking for. So the probe is the preprocessed file up to its last fake, less the bodies
// of the functions that use expectations.
import { readDeclarations } from "../objects/dwarf/declarations.ts";
import { type FunctionType, plain } from "../objects/dwarf/model.ts";
import { spell } from "../objects/dwarf/spell.ts";
import type { ObjectFile, Relocation } from "../objects/model.ts";
import { type Place, UserError } from "../support/diagnostic.ts";
import type { Interest, Preprocessed } from "./preprocessed.ts";

export interface Signature {
  readonly name: string;
  /** The name that calls have in an object, which an `asm` label may change. */
  readonly symbol: string;
  readonly type: FunctionType;
  /** The place of its `CESTER_FAKE`, and its offset in the preprocessed text. */
  readonly place: Place;
  readonly start: number;
  readonly neverReturns: boolean;
  /** It is defined as `static` in a header, so each source that includes the header has a copy. */
  readonly isStatic: boolean;
  /** It is faked by `CESTER_FAKE_HEADER`, and not by name. */
  readonly isImplied: boolean;
}

/** The names that fakes.h leaves in the preprocessed file. */
const signaturePrefix = "cester__signature_";
export const expectedCall = "cester__expected_call";
export const endOfFake = "cester__end_of_fake";
/** headers.ts leaves this one. */
export const impliedPrefix = "cester__implied_";
const prefixes = `(?:${signaturePrefix}|${impliedPrefix})`;
const startsWithPrefix = new RegExp(`^${prefixes}`);

const fields = new Set(["returns", "times", "sets_errno", "calls", "jumps_out"]);
const noReturnWords = new Set(["_Noreturn", "noreturn", "__noreturn__"]);
const beforeBody = new Set([")", "const", "noexcept", "override"]);

export function cannotFake(name: string, place: Place, reason: string, help: string): UserError {
  return new UserError({ message: `\`${name}\` cannot be faked: ${reason}`, place, help });
}

/** The parts of the text that `probeText` and `readSignatures` must read. */
export function interestOfFakes(preprocessed: string): Interest {
  const anyOf = (words: Iterable<string>): string => `\\b(?:${[...words].join("|")})\\b`;
  const ours = new RegExp(`${prefixes}|${expectedCall}|(?:->|\\.)\\s*${anyOf(fields)}`);
  const noReturn = new RegExp(anyOf(noReturnWords));
  const names = preprocessed.match(new RegExp(`(?<=${prefixes})\\w*`, "g")) ?? [];
  const faked = new RegExp(anyOf(names));
  const last = preprocessed.lastIndexOf(endOfFake);
  return {
    end: last < 0 ? 0 : last + endOfFake.length,
    inHeader: (header) => ours.test(header) || (noReturn.test(header) && faked.test(header)),
  };
}

/** The tokens before the body at `open`, back to the start of its declaration. */
function headOf(file: Preprocessed, open: number): string {
  let start = open;
  while (!/^[;{}]?$/.test(file.at(start - 1))) start--;
  return file.tokens
    .slice(start, open)
    .map(({ text }) => text)
    .join(" ");
}

function usesExpectations(file: Preprocessed, open: number, close: number): boolean {
  let usesField = false;
  for (let index = open; index < close; index++) {
    if (file.at(index) === expectedCall) return true;
    usesField ||= fields.has(file.at(index)) && /^(->|\.)$/.test(file.at(index - 1));
  }
  if (!usesField) return false;
  // The field may be of the user's own struct, and other declarations may need such a body.
  const head = headOf(file, open);
  return head.includes("cester__expectation_") || !/\b(constexpr|consteval|auto)\b/.test(head);
}

/** The text to compile. It stops at the token `last`, which ends a fake, or else with the file. */
export function probeText(file: Preprocessed, last = file.tokens.length): string {
  const parts: string[] = [];
  let [copied, openBraces] = [0, 0];
  for (let index = 0; index < last; index++) {
    openBraces += Number(file.at(index) === "{") - Number(file.at(index) === "}");
    if (file.at(index) !== "{" || !beforeBody.has(file.at(index - 1))) continue;
    const close = file.closing(index);
    if (close > last) continue;
    if (usesExpectations(file, index, close)) {
      const [start, end] = [file.startOf(index + 1), file.startOf(close)];
      // The line markers and the line breaks stay, so that errors further on keep their lines.
      parts.push(file.text.slice(copied, start));
      parts.push(file.text.slice(start, end).replace(/^(?!# \d).+/gm, ""));
      copied = end;
    }
    index = close - 1;
  }
  if (last === file.tokens.length) return parts.join("") + file.text.slice(copied);
  const ending = `${endOfFake};${"}".repeat(Math.max(openBraces, 0))}\n`;
  return parts.join("") + file.text.slice(copied, file.startOf(last)) + ending;
}

/** DWARF describes only the function's type, which under gcc does not include this. */
function findNoReturn(file: Preprocessed): Set<string> {
  const names = new Set<string>();
  const endsDeclaration = (index: number): boolean => /^[;{}]?$/.test(file.at(index));
  for (let index = 0; index < file.tokens.length; index++) {
    if (!noReturnWords.has(file.at(index))) continue;
    let at = index;
    while (!endsDeclaration(at - 1)) at--;
    for (; !endsDeclaration(at); at++) {
      if (file.at(at) !== "(") continue;
      names.add(file.at(at - 1));
      at = file.closing(at);
    }
  }
  return names;
}

/** The probe's variable points at the function, so its relocation shows what a call would name. */
function targetOf(object: ObjectFile, variableName: string): Relocation | undefined {
  const variable = object.globals.find(({ name }) => name === variableName);
  return variable?.section?.relocations().find(({ offset }) => offset === variable.offset);
}

/** In the order of the file. `object` is the compiled probe. */
export function readSignatures(file: Preprocessed, object: ObjectFile): Signature[] {
  const markers = file.tokens.filter(({ text }) => startsWithPrefix.test(text));
  const wanted = new Set(markers.flatMap(({ text }) => [text, text.replace(startsWithPrefix, "")]));
  const found = readDeclarations(object, "the probe", (name) => wanted.has(name));
  const declared = new Map(found.filter((each) => each.isAtFileScope).map((d) => [d.name, d]));
  const noReturn = findNoReturn(file);
  return markers.flatMap(({ text, start }) => {
    const [name, place] = [text.replace(startsWithPrefix, ""), file.placeAt(start)];
    const isImplied = text.startsWith(impliedPrefix);
    const variable = declared.get(text);
    const pointer = variable && plain(variable.type);
    if (pointer?.kind !== "pointer") {
      const help = "move it outside every function and namespace";
      throw cannotFake(name, place, "this `CESTER_FAKE` is not at file scope", help);
    }
    const type = plain(pointer.target);
    const target = targetOf(object, text);
    const isStatic = target !== undefined && (target.symbol?.binding ?? "local") === "local";
    if (isImplied && (type.kind !== "function" || isStatic)) return [];
    if (type.kind !== "function") {
      const reason = `it is a variable, of type \`${spell(pointer.target)}\``;
      throw cannotFake(name, place, reason, "fake a function, and assign that to the variable");
    }
    if (isStatic && declared.get(name)?.place.file === variable?.place.file) {
      const help = "only calls that reach the linker can be replaced; fake what it calls instead";
      throw cannotFake(name, place, "it is `static` in this file", help);
    }
    const symbol = isStatic ? name : (target?.symbol?.name ?? name);
    if (symbol.startsWith("_Z")) {
      const help = 'if it is written in C, include its header inside `extern "C" { }`';
      throw cannotFake(name, place, "it has C++ linkage", help);
    }
    const neverReturns = noReturn.has(name);
    return [{ name, symbol, type, place, start, neverReturns, isStatic, isImplied }];
  });
}
