// Works out what each `CESTER_FAKE_HEADER` stands for.
//
// Compiling a fake for each of a header's functions would slow down every edit. So only those that
// the file expects calls of get one. The rest are listed for the link step, which makes a call of any
// of them an unexpected call.
import type { Edit } from "../expand/edits.ts";
import { type Place, UserError } from "../support/diagnostic.ts";
import { groupBy } from "../support/groups.ts";
import { cString } from "../support/quote.ts";
import { findExpectations } from "./expectations.ts";
import { findDeclaredNames } from "./file-scope.ts";
import type { Preprocessed } from "./preprocessed.ts";
import { type Request, type Signature, variableOf } from "./signatures.ts";

/** fake_header.h leaves this in the preprocessed file, with the header's name in parentheses. */
const marker = "cester__faked_header";

/** The names of a long header are spread over several marks, since C limits a literal's length. */
const namesInMark = 50;

interface Header {
  readonly name: string;
  readonly place: Place;
  /** What it declares, apart from whatever an earlier faked header declares too. */
  readonly declared: readonly Request[];
  /** Makes the probe describe each of those. */
  readonly edit: Edit;
}

/** The values that templates/probe/prelude.h.hbs puts in a header's macro. */
interface FakedHeader {
  /** Where an error in the macro is to be shown. `file` is a C string. */
  readonly file: string;
  readonly line: number;
  /** The functions that get a fake. */
  readonly faked: readonly string[];
  /** `name` and `text` are C strings. */
  readonly marks: readonly { kind: string; name: string; text: string }[];
}

/**
 * Of several files whose paths end in `name`, one that this file itself includes is preferred.
 * One that its include guard has emptied gives way to one of those in `declaring`.
 */
function findHeader(file: Preprocessed, name: string, index: number, declaring: string[]): string {
  const ending = `/${name.replace(/^(\.\.?\/)+/, "")}`;
  const fitting = file.includedBefore(index).filter(({ path }) => `/${path}`.endsWith(ending));
  const here = file.placeOf(index);
  const filled = fitting.filter(({ path }) => declaring.includes(path));
  const direct = filled.filter(({ includer }) => includer === here.file);
  const best = [direct, filled, fitting].find((some) => some.length > 0) ?? [];
  const paths = [...new Set(best.map(({ path }) => path))];
  if (paths[0] !== undefined && paths.length === 1) return paths[0];
  throw new UserError({
    message: `\`CESTER_FAKE_HEADER\` needs one header that is included above as \`${name}\`, and there are ${paths.length}`,
    place: here,
    notes: paths.map((path) => ({ message: "this is one of them", place: { file: path } })),
    help: "put the `#include` first, and give as much of the header's path as tells it apart",
  });
}

export function findHeaders(file: Preprocessed): Header[] {
  const uses = file.usesOf(marker);
  if (uses.length === 0) return [];
  const byFile = groupBy(findDeclaredNames(file), ({ index }) => file.placeOf(index).file);
  const linkage = file.compiler.language === "c++" ? 'extern "C"' : "extern";
  const taken = new Set<string>();
  return uses.map((index) => {
    const name = Buffer.from(file.at(index + 2).slice(1, -1), "latin1").toString();
    const path = findHeader(file, name, index, [...byFile.keys()]);
    const own = (byFile.get(path) ?? []).filter((each) => each.index < index);
    if (own.length === 0) {
      throw new UserError({
        message: `\`${name}\` declares no function that has C linkage and is not \`static\``,
        place: file.placeOf(index),
        help: "name the header that holds the prototypes, and not one that only includes it",
      });
    }
    const declared = own
      .filter((each) => !taken.has(each.name) && taken.add(each.name))
      .map((each) => ({ name: each.name, index, isImplied: true }));
    const lines = declared.flatMap((each) => [
      `__attribute__((__used__)) __typeof__(&${each.name}) ${variableOf(each)} = &${each.name};`,
      `${linkage} __typeof__(${each.name}) __real_${each.name};`,
    ]);
    const [start, end] = [file.startOf(index), file.startOf(file.closing(index + 1)) + 1];
    const text = Buffer.from(lines.join(" ")).toString("latin1");
    return { name, place: file.placeOf(index), declared, edit: { start, end, text } };
  });
}

/** The functions that the file needs a whole fake of, because it names them to one of our macros. */
function namedFunctions(file: Preprocessed): Set<string> {
  const named = new Set(findExpectations(file).map(({ name }) => name));
  for (const [, name = ""] of file.text.matchAll(/\b(?:cester__expectation_|__real_)(\w+)/g)) {
    named.add(name);
  }
  for (const [, mocked = ""] of file.text.matchAll(/\b__wrap_(\w+)/g)) named.delete(mocked);
  return named;
}

/** Gives the signatures that need a fake, and the headers from the last to the first. */
export function describeHeaders(
  file: Preprocessed,
  found: readonly Signature[],
  headers: readonly Header[],
): { signatures: readonly Signature[]; fakedHeaders: FakedHeader[] } {
  const named = namedFunctions(file);
  // A function that is faked both by name and with its header has its fake at the first of the two.
  const first = new Map(found.toReversed().map((each) => [each.name, each]));
  const fakedHeaders = headers.map(({ name, place, declared }): FakedHeader => {
    const own = declared
      .flatMap((each) => first.get(each.name) ?? [])
      .filter((each) => each.isImplied);
    const faked = own.map((each) => each.name).filter((each) => named.has(each));
    const others = own
      .filter((each) => !named.has(each.name))
      .map(({ name, symbol }) => (symbol === name ? name : `${name}=${symbol}`));
    const marksOf = (kind: string, words: readonly string[]): FakedHeader["marks"] =>
      Array.from({ length: Math.ceil(words.length / namesInMark) }, (_, part) => ({
        kind,
        name: cString(name),
        text: cString(words.slice(part * namesInMark, (part + 1) * namesInMark).join(" ")),
      }));
    const marks = [...marksOf("header", others), ...marksOf("quiet", faked)];
    return { file: cString(place.file), line: place.line ?? 1, faked, marks };
  });
  const signatures = found.filter(
    (each) => first.get(each.name) === each && (!each.isImplied || named.has(each.name)),
  );
  return { signatures, fakedHeaders: fakedHeaders.reverse() };
}
