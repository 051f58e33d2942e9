// Finds the type of each function that a file fakes.
//
// The file cannot be compiled as it stands, because `cester_allow(f)->returns` needs the very type
// that we are looking for. So the probe is the preprocessed file up to its last fake, less the bodies
// of the functions that use expectations.
import { readDeclarations } from "../objects/dwarf/declarations.ts";
import { type FunctionType, plain } from "../objects/dwarf/model.ts";
import { spell } from "../objects/dwarf/spell.ts";
import type { ObjectFile } from "../objects/model.ts";
import { type Place, UserError } from "../support/diagnostic.ts";
import type { ProbeCompiler } from "./compiler.ts";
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
}

/** The names that fakes.h leaves in the preprocessed file. */
const signaturePrefix = "cester__signature_";
export const expectedCall = "cester__expected_call";
const endOfFake = "cester__end_of_fake";

const fields = new Set(["returns", "times", "sets_errno", "calls", "jumps_out"]);
const noReturnWords = new Set(["_Noreturn", "noreturn", "__noreturn__"]);
const beforeBody = new Set([")", "const", "noexcept", "override"]);

export function cannotFake(name: string, place: Place, reason: string, help: string): UserError {
  return new UserError({ message: `\`${name}\` cannot be faked: ${reason}`, place, help });
}

/** The parts of the text that `findSignatures` must read. */
export function interestOfFakes(preprocessed: string): Interest {
  const anyOf = (words: Iterable<string>): string => `\\b(?:${[...words].join("|")})\\b`;
  const ours = new RegExp(`${signaturePrefix}|${expectedCall}|(?:->|\\.)\\s*${anyOf(fields)}`);
  const noReturn = new RegExp(anyOf(noReturnWords));
  const names = preprocessed.match(new RegExp(`(?<=${signaturePrefix})\\w*`, "g")) ?? [];
  const faked = new RegExp(anyOf(names));
  const last = preprocessed.lastIndexOf(endOfFake);
  return {
    end: last < 0 ? 0 : last + endOfFake.length,
    inHeader: (header) => ours.test(header) || (noReturn.test(header) && faked.test(header)),
  };
}

function usesExpectations(file: Preprocessed, from: number, to: number): boolean {
  for (let index = from; index < to; index++) {
    const isField = fields.has(file.at(index)) && /^(->|\.)$/.test(file.at(index - 1));
    if (isField || file.at(index) === expectedCall) return true;
  }
  return false;
}

function probeText(file: Preprocessed, last: number): string {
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
  const ending = `${endOfFake};${"}".repeat(Math.max(openBraces, 0))}\n`;
  return parts.join("") + file.text.slice(copied, file.startOf(last)) + ending;
}

/** DWARF describes only the function's type, which under gcc does not include this. */
function findNoReturn(file: Preprocessed, end: number): Set<string> {
  const names = new Set<string>();
  const endsDeclaration = (index: number): boolean => /^[;{}]?$/.test(file.at(index));
  for (let index = 0; index < end; index++) {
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
function symbolOf(object: ObjectFile, name: string, place: Place): string {
  const variable = object.globals.find((symbol) => symbol.name === signaturePrefix + name);
  const pointer = variable?.section?.relocations().find(({ offset }) => offset === variable.offset);
  if (pointer === undefined) return name;
  if (pointer.symbol === undefined || pointer.symbol.binding === "local") {
    const help = "only calls that reach the linker can be replaced; fake what it calls instead";
    throw cannotFake(name, place, "it is `static` in this file", help);
  }
  if (pointer.symbol.name.startsWith("_Z")) {
    const help = 'if it is written in C, include its header inside `extern "C" { }`';
    throw cannotFake(name, place, "it has C++ linkage", help);
  }
  return pointer.symbol.name;
}

/** In the order of the file. */
export async function findSignatures(
  file: Preprocessed,
  compiler: ProbeCompiler,
): Promise<Signature[]> {
  const last = file.tokens.findLastIndex(({ text }) => text === endOfFake);
  if (last < 0) return [];
  const object = await compiler.compilePreprocessed(probeText(file, last), file.compiler);
  const found = readDeclarations(object, "the probe", (name) => name.startsWith(signaturePrefix));
  const noReturn = findNoReturn(file, last);
  return file.tokens.flatMap(({ text, start }) => {
    if (!text.startsWith(signaturePrefix)) return [];
    const [name, place] = [text.slice(signaturePrefix.length), file.placeAt(start)];
    const declaration = found.find((each) => each.name === text && each.isAtFileScope);
    const pointer = declaration && plain(declaration.type);
    if (pointer?.kind !== "pointer") {
      const help = "move it outside every function and namespace";
      throw cannotFake(name, place, "this `CESTER_FAKE` is not at file scope", help);
    }
    const type = plain(pointer.target);
    if (type.kind !== "function") {
      const reason = `it is a variable, of type \`${spell(pointer.target)}\``;
      throw cannotFake(name, place, reason, "fake a function, and assign that to the variable");
    }
    const symbol = symbolOf(object, name, place);
    return [{ name, symbol, type, place, start, neverReturns: noReturn.has(name) }];
  });
}
