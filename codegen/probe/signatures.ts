// Finds the type of each function that a file fakes.
//
// The file cannot be compiled as it stands, because `cester_allow(f)->returns` needs the very type
// that we are looking for. So the probe is the preprocessed file up to its last fake, less the bodies
// of the functions that use expectations.
import type { Edit } from "../expand/edits.ts";
import { readDeclarations } from "../objects/dwarf/declarations.ts";
import { type FunctionType, plain } from "../objects/dwarf/model.ts";
import { spell } from "../objects/dwarf/spell.ts";
import type { ObjectFile, Relocation } from "../objects/model.ts";
import { type Place, UserError } from "../support/diagnostic.ts";
import type { Preprocessed } from "./preprocessed.ts";

/** A function that the file asks to fake. */
export interface Request {
  readonly name: string;
  /** The index of a token of the macro that asks. */
  readonly index: number;
  /** That macro is `CESTER_FAKE_HEADER`. */
  readonly isImplied: boolean;
}

export interface Signature extends Request {
  /** The name that calls have in an object, which an `asm` label may change. */
  readonly symbol: string;
  readonly type: FunctionType;
  /** The place of the macro that asks for it. */
  readonly place: Place;
  readonly neverReturns: boolean;
  /** It is defined as `static` in a header, so each source that includes the header has a copy. */
  readonly isStatic: boolean;
  /** No header declares it, so it may be a `static` function of the code under test. */
  readonly isPrivate: boolean;
}

/** The names that fakes.h leaves in the preprocessed file. */
const signaturePrefix = "cester__signature_";
export const expectedCall = "cester__expected_call";
export const endOfFake = "cester__end_of_fake";

/** The probe has a variable of this name, which points at the function. */
export const variableOf = ({ name, isImplied }: Request): string =>
  (isImplied ? "cester__implied_" : signaturePrefix) + name;

const fields = new Set(["returns", "times", "sets_errno", "calls", "jumps_out"]);
const noReturnWords = ["_Noreturn", "noreturn", "__noreturn__"];
const beforeBody = new Set([")", "const", "noexcept", "override"]);

export function cannotFake(name: string, place: Place, reason: string, help: string): UserError {
  return new UserError({ message: `\`${name}\` cannot be faked: ${reason}`, place, help });
}

export function findRequests(file: Preprocessed): Request[] {
  return file.tokens.flatMap(({ text }, index) =>
    text.startsWith(signaturePrefix)
      ? { name: text.slice(signaturePrefix.length), index, isImplied: false }
      : [],
  );
}

function usesExpectations(file: Preprocessed, open: number, close: number): boolean {
  let usesField = false;
  for (let index = open; index < close; index++) {
    if (file.at(index) === expectedCall) return true;
    usesField ||= fields.has(file.at(index)) && /^(->|\.)$/.test(file.at(index - 1));
  }
  if (!usesField) return false;
  // The field may be of the user's own struct, and other declarations may need such a body.
  const head = file.text.slice(file.startOf(file.declarationAround(open)), file.startOf(open));
  return head.includes("cester__expectation_") || !/\b(constexpr|consteval|auto)\b/.test(head);
}

/** The text to compile. It stops at the token `last`, which ends a fake, or else with the file. */
export function probeText(file: Preprocessed, given: readonly Edit[], last: number): string {
  const edits = [...given];
  let openBraces = 0;
  for (let index = 0; index < last; index++) {
    openBraces += Number(file.at(index) === "{") - Number(file.at(index) === "}");
    if (file.at(index) !== "{" || !beforeBody.has(file.at(index - 1))) continue;
    const close = file.closing(index);
    if (close > last) continue;
    if (usesExpectations(file, index, close)) {
      const [start, end] = [file.startOf(index + 1), file.startOf(close)];
      // The line markers and the line breaks stay, so that errors further on keep their lines.
      edits.push({ start, end, text: file.text.slice(start, end).replace(/^(?!# \d).+/gm, "") });
    }
    index = close - 1;
  }
  if (last < file.tokens.length) {
    const text = `${endOfFake};${"}".repeat(Math.max(openBraces, 0))}\n`;
    edits.push({ start: file.startOf(last), end: file.text.length, text });
  }
  return edits
    .sort((a, b) => b.start - a.start)
    .reduce((all, { start, end, text }) => all.slice(0, start) + text + all.slice(end), file.text);
}

/** DWARF describes only the function's type, which under gcc does not include this. */
function findNoReturn(file: Preprocessed): Set<string> {
  const names = new Set<string>();
  for (const index of noReturnWords.flatMap((word) => file.usesOf(word))) {
    for (let at = file.declarationAround(index); !/^[;{}]?$/.test(file.at(at)); at++) {
      if (file.at(at) !== "(") continue;
      const close = file.closing(at);
      // Inside a function's own parentheses, the word belongs to one of its parameters.
      if (index < at || index > close) names.add(file.at(at - 1));
      at = close;
    }
  }
  return names;
}

/** The probe's variable points at the function, so its relocation shows what a call would name. */
function targetOf(object: ObjectFile, variableName: string): Relocation | undefined {
  const variable = object.globals.find(({ name }) => name === variableName);
  return variable?.section?.relocations().find(({ offset }) => offset === variable.offset);
}

/** `object` is the compiled probe. */
export function readSignatures(
  file: Preprocessed,
  requests: readonly Request[],
  object: ObjectFile,
): Signature[] {
  const wanted = new Set(requests.flatMap((request) => [request.name, variableOf(request)]));
  const found = readDeclarations(object, "the probe", (name) => wanted.has(name));
  const declared = new Map(found.filter((each) => each.isAtFileScope).map((d) => [d.name, d]));
  const noReturn = findNoReturn(file);
  return requests.flatMap((request) => {
    const { name, index, isImplied } = request;
    const place = file.placeOf(index);
    const variable = declared.get(variableOf(request));
    const pointer = variable && plain(variable.type);
    if (pointer?.kind !== "pointer") {
      const help = "move it outside every function and namespace";
      throw cannotFake(name, place, "this `CESTER_FAKE` is not at file scope", help);
    }
    const type = plain(pointer.target);
    const target = targetOf(object, variableOf(request));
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
    const isPrivate =
      !isImplied && !file.isInHeader(file.tokens.findIndex(({ text }) => text === name));
    return [{ ...request, symbol, type, place, neverReturns, isStatic, isPrivate }];
  });
}
