// Lists the cases of a suite from the marks of its test files.
import { rangeValues } from "../../dialect/records.ts";
import { mayShareState } from "../../dialect/sharing.ts";
import { UserError } from "../../support/diagnostic.ts";
import { fileIds } from "../../support/ids.ts";
import { type Description, type Input, mentions } from "../gather/inputs.ts";
import { isCaseRecord, type Mark } from "../gather/marks.ts";
import type { BuiltCase, BuiltFile, SuiteSettings } from "../model.ts";

function namesOfRange({ name, texts: [first = "", last = ""] }: Mark): string[] {
  return rangeValues(first, last).map((value) => `${name}.${value}`);
}

function casesOf(id: string, records: readonly Mark[]): BuiltCase[] {
  const seen = new Map<string, Mark>();
  for (const mark of records.filter(isCaseRecord)) {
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

function describeCases(
  id: string,
  object: Description,
  { isolate }: SuiteSettings,
): Omit<BuiltFile, "source" | "maySkip"> {
  const { records } = object.marks;
  const refersTo = (symbol: string): boolean => mentions(object, symbol);
  return {
    id,
    sharesState: mayShareState({ records, refersTo, isolate }),
    ownTimeouts: ["cester__timeout", "cester__sweep", "cester__property"].some(refersTo),
    cases: casesOf(id, records),
  };
}

/** Gives the list with the cases of an object's source as they are in that object. */
export function withCasesOf(
  files: readonly BuiltFile[],
  object: Description,
  suite: SuiteSettings,
): BuiltFile[] {
  const { sources, records } = object.marks;
  return files.map((file) =>
    records.length > 0 && file.source === sources[0]
      ? { ...file, ...describeCases(file.id, object, suite) }
      : file,
  );
}

function sourceOf({ marks, file }: Input): string {
  const [source, other] = marks.sources;
  if (source !== undefined && other === undefined) return source;
  throw new UserError({
    message: `${file.path} holds several test files merged into one object`,
    help: "give the suite each test file's own source or object",
  });
}

export function listFiles(
  testFiles: readonly Input[],
  suite: SuiteSettings,
  maySkip: boolean,
): BuiltFile[] {
  const sources = testFiles.map(sourceOf);
  const ids = fileIds(sources).map((id, index) => suite.ids?.[sources[index] ?? ""] ?? id);
  const seen = new Set<string>();
  const files = testFiles.map((input, index): BuiltFile => {
    const [id = "", source = ""] = [ids[index], sources[index]];
    if (seen.has(id)) {
      const help = "list it once, among the sources or in a library";
      throw new UserError({
        message: "this test file is in the suite twice",
        place: { file: source },
        help,
      });
    }
    seen.add(id);
    return { source, maySkip, ...describeCases(id, input, suite) };
  });
  return files.sort((a, b) => Buffer.compare(Buffer.from(a.id), Buffer.from(b.id)));
}
