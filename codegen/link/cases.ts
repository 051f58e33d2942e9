// From the marks of the test files to the list of cases.
import { UserError } from "../support/diagnostic.ts";
import { fileIds } from "../support/ids.ts";
import type { Input } from "./inputs.ts";
import type { Mark } from "./marks.ts";
import type { BuiltCase, BuiltFile, SuiteSettings } from "./model.ts";

const longestRange = 100_000;
const largestInt = 2 ** 31 - 1;

function boundOf(text: string): number {
  const [, signs = "", digits] = /^([( +-]*)(0x[\da-f]+|\d+)[ul) ]*$/i.exec(text) ?? [];
  const size = digits && /^0\d/.test(digits) ? Number.parseInt(digits, 8) : Number(digits);
  return signs.split("-").length % 2 === 0 ? 0 - size : size;
}

function namesOfRange({ name, place, texts: [from = "", to = ""] }: Mark): string[] {
  const [first, last] = [boundOf(from), boundOf(to)];
  if (!(first <= last && last - first < longestRange && Math.max(-first, last) <= largestInt)) {
    throw new UserError({
      message: `the range \`${name}\` goes from \`${from}\` to \`${to}\``,
      place,
      help: `give two \`int\` literals or macros for them, the lower first, and at most ${longestRange} values`,
    });
  }
  return Array.from({ length: last - first + 1 }, (_, index) => `${name}.${first + index}`);
}

function casesOf(id: string, records: readonly Mark[]): BuiltCase[] {
  const seen = new Map<string, Mark>();
  for (const mark of records) {
    if (!["test", "skip", "todo", "row", "range", "table"].includes(mark.kind)) continue;
    for (const name of [mark.name, ...(mark.kind === "range" ? namesOfRange(mark) : [])]) {
      const earlier = seen.get(name);
      if (earlier) {
        throw new UserError({
          message: `two cases of one file are called \`${name}\``,
          place: mark.place,
          notes: [{ message: "the first is here", place: earlier.place }],
          help: "rename one, since each is a test of its own",
        });
      }
      seen.set(name, mark);
    }
  }
  const filled = new Set(
    records.filter(({ kind }) => kind === "row").map(({ name }) => name.split(".")[0]),
  );
  return [...seen].flatMap(([name, mark]): BuiltCase[] => {
    if (mark.kind === "table" && !filled.has(name)) {
      const help = "add a CESTER_ROW or CESTER_TYPE for it below the test";
      throw new UserError({
        message: `\`${name}\` has no rows or types, so it would never run`,
        place: mark.place,
        help,
      });
    }
    if (mark.kind === "table" || (mark.kind === "range" && name === mark.name)) return [];
    const kind = mark.kind === "skip" || mark.kind === "todo" ? mark.kind : "test";
    return [{ id: `${id}.${name}`, name, kind, ...mark.place }];
  });
}

/** The runner has the last word. This errs towards sharing, which costs only some parallelism. */
function mayShareState({ marks, symbols }: Input, suite: SuiteSettings): boolean {
  if (symbols.has("cester__no_isolation")) return true;
  if (suite.isolate || symbols.has("cester__isolation")) return false;
  return marks.records.some(
    ({ kind, texts }) =>
      /^(before|after|shares)/.test(kind) || texts.some((text) => /-> ?arg\b/.test(text)),
  );
}

function sourceOf({ marks, original, label }: Input): string {
  const [source, other] = marks.sources;
  if (source !== undefined && other === undefined) return source;
  throw new UserError({
    message: `${original ?? label} holds several test files merged into one object`,
    help: "give the suite each test file's own source or object",
  });
}

export function listFiles(
  testFiles: readonly Input[],
  suite: SuiteSettings,
  maySkip: boolean,
): BuiltFile[] {
  const sources = testFiles.map(sourceOf);
  const ids = fileIds(sources);
  const files = testFiles.map((input, index): BuiltFile => {
    const [id = "", source = ""] = [ids[index], sources[index]];
    if (ids.indexOf(id) !== index) {
      const help = "list it once, among the sources or in a library";
      throw new UserError({
        message: "this test file is in the suite twice",
        place: { file: source },
        help,
      });
    }
    return {
      id,
      source,
      sharesState: mayShareState(input, suite),
      ownTimeouts: input.symbols.has("cester__timeout"),
      maySkip,
      cases: casesOf(id, input.marks.records),
    };
  });
  return files.sort((a, b) => Buffer.compare(Buffer.from(a.id), Buffer.from(b.id)));
}
