// Works out what each `CESTER_FAKE_HEADER` stands for.
//
// Compiling a fake for each of a header's functions would slow down every edit. So only those that
// the file expects calls of get one. The rest are listed for the link step, which makes a call of any
// of them an unexpected call.
import { UserError } from "../support/diagnostic.ts";
import { cString } from "../support/quote.ts";
import { findDeclaredNames } from "./file-scope.ts";
import { Preprocessed } from "./preprocessed.ts";
import { expectedCall, impliedPrefix, type Signature } from "./signatures.ts";

/** fake_header.h leaves this in the preprocessed file, with the header's name in parentheses. */
const marker = "cester__faked_header";

/** The names of a long header are spread over several marks, since C limits a literal's length. */
const namesInMark = 50;

interface Header {
  readonly name: string;
  /** What it declares, apart from whatever an earlier faked header declares too. */
  readonly declared: readonly string[];
}

/** The values that templates/probe/prelude.h.hbs puts in a header's macro. */
interface FakedHeader {
  /** The functions that get a fake. */
  readonly faked: readonly string[];
  /** `name` and `text` are C strings. */
  readonly marks: readonly { kind: string; name: string; text: string }[];
}

/** Of several files whose paths end in `name`, one that this file itself includes is preferred. */
function findHeader(file: Preprocessed, name: string, offset: number): string {
  const ending = `/${name.replace(/^(\.\.?\/)+/, "")}`;
  const fitting = file.includedBefore(offset).filter(({ path }) => `/${path}`.endsWith(ending));
  const here = file.placeAt(offset);
  const direct = fitting.filter(({ includer }) => includer === here.file);
  const paths = [...new Set((direct.length > 0 ? direct : fitting).map(({ path }) => path))];
  if (paths[0] !== undefined && paths.length === 1) return paths[0];
  throw new UserError({
    message: `\`CESTER_FAKE_HEADER\` needs one header that is included above as \`${name}\`, and there are ${paths.length}`,
    place: here,
    notes: paths.map((path) => ({ message: "this is one of them", place: { file: path } })),
    help: "put the `#include` first, and give as much of the header's path as tells it apart",
  });
}

/** Makes the probe describe each name that a faked header declares. */
export function withHeaderFunctions(whole: string): { text: string; headers: Header[] } {
  if (!whole.includes(marker)) return { text: whole, headers: [] };
  const file = new Preprocessed(whole);
  const all = findDeclaredNames(file).map(({ name, index }) => ({
    name,
    index,
    ...file.placeOf(index),
  }));
  const real = new Set(whole.match(/(?<=\b__real_)\w+/g));
  const taken = new Set<string>();
  const headers: Header[] = [];
  let [text, copied] = ["", 0];
  for (const [at, token] of file.tokens.entries()) {
    if (token.text !== marker) continue;
    const name = Buffer.from(file.at(at + 2).slice(1, -1), "latin1").toString();
    const path = findHeader(file, name, token.start);
    const own = all.filter((each) => each.file === path && each.index < at).map(({ name }) => name);
    if (own.length === 0) {
      throw new UserError({
        message: `\`${name}\` declares no function that has C linkage and is not \`static\``,
        place: file.placeOf(at),
        help: "name the header that holds the prototypes, and not one that only includes it",
      });
    }
    const declared = [...new Set(own)].filter((each) => !taken.has(each));
    for (const each of declared) taken.add(each);
    headers.push({ name, declared });
    const linkage = file.compiler.language === "c++" ? 'extern "C"' : "extern";
    const lines = declared.flatMap((f) => [
      `__attribute__((__used__)) __typeof__(&${f}) ${impliedPrefix}${f} = &${f};`,
      ...(real.has(f) ? [`${linkage} __typeof__(${f}) __real_${f};`] : []),
    ]);
    text += whole.slice(copied, token.start) + Buffer.from(lines.join(" ")).toString("latin1");
    copied = file.startOf(file.closing(at + 1) + 1);
  }
  return { text: text + whole.slice(copied), headers };
}

/** The functions that the file needs a whole fake of, because it names them to one of our macros. */
function namedFunctions(file: Preprocessed): Set<string> {
  const named = new Set(file.callsOf(expectedCall).map(({ heads }) => heads[1] ?? ""));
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
  if (headers.length === 0) return { signatures: found, fakedHeaders: [] };
  const named = namedFunctions(file);
  // A function that is faked both by name and with its header has its fake at the first of the two.
  const first = new Map(found.toReversed().map((each) => [each.name, each]));
  const fakedHeaders = headers.map(({ name, declared }): FakedHeader => {
    const own = declared.flatMap((each) => first.get(each) ?? []).filter((each) => each.isImplied);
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
    return { faked, marks: [...marksOf("header", others), ...marksOf("quiet", faked)] };
  });
  const signatures = found.filter(
    (each) => first.get(each.name) === each && (!each.isImplied || named.has(each.name)),
  );
  return { signatures, fakedHeaders: fakedHeaders.reverse() };
}
