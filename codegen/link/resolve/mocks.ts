// Finds the mocks of a suite, and the symbols that each of them replaces.
import { UserError } from "../../support/diagnostic.ts";
import { groupBy } from "../../support/groups.ts";
import { lazy } from "../../support/lazy.ts";
import { type Input, isTestFile } from "../gather/inputs.ts";
import type { Library } from "../gather/libraries.ts";
import { isSymbolOf, renamedFunction } from "../gather/mangling.ts";
import type { Mark } from "../gather/marks.ts";
import { spellingsOf } from "./libc-names.ts";

export interface Mock {
  /** The function's name in the source. */
  readonly name: string;
  readonly file: Input;
  readonly mark: Mark;
  /** The symbol of the function that runs in its place. A fake that its file never mentions has none. */
  readonly replacement: string | undefined;
  /** It is one of the fakes of a whole header, so it may well have no calls. */
  readonly isOfHeader: boolean;
  /** The function is `static inline`, so each source that calls it has a copy. */
  readonly isInline: boolean;
  /** The symbol by which the mock's own file knows the function. */
  readonly declared: string;
  /** The symbol by which the rest of the program knows it. */
  readonly symbol: string;
}

/** A mock's mark holds its name, or its whole signature if the expander did not see it. */
const nameOf = (mark: Mark): string => mark.name.split(/[ (]/)[0] ?? "";

/** The words of an input's records of one kind, each with its record. */
function listed({ marks }: Input, kind: string): [word: string, mark: Mark][] {
  return marks.records
    .filter((mark) => mark.kind === kind)
    .flatMap((mark) =>
      (mark.texts[0]?.match(/\S+/g) ?? []).map((word): [string, Mark] => [word, mark]),
    );
}

/** A fake's mark has the symbol that an `asm` label in its declaration gives the function. */
const labelled = (name: string, label = ""): string | undefined =>
  label === "" || spellingsOf(name).includes(label) ? undefined : label;

/** The functions of `CESTER_FAKE_HEADER` that their file never mentions, so that any call is unexpected. */
export function unmentionedFakes(file: Input): Mock[] {
  return listed(file, "header").map(([word, mark]) => {
    const [name = "", label] = word.split("=");
    const symbol = labelled(name, label) ?? name;
    return {
      name,
      file,
      mark,
      replacement: undefined,
      isOfHeader: true,
      isInline: false,
      declared: symbol,
      symbol,
    };
  });
}

/** Leaves out those that nothing has, and those that their file or the whole suite has a better stand-in for. */
function neededFakes(
  inputs: readonly Input[],
  libraries: readonly Library[],
  written: readonly Mock[],
): Mock[] {
  const fakes = inputs.flatMap(unmentionedFakes);
  if (fakes.length === 0) return [];
  const known = new Set([
    ...inputs.flatMap(({ globals }) => globals.map(({ name }) => name)),
    ...libraries.flatMap(({ isSystem, imports }) => (isSystem ? [] : [...imports().keys()])),
  ]);
  const ownerOf = (file: Input): number | "suite" => (isTestFile(file) ? file.index : "suite");
  const taken = new Set(written.map(({ file, symbol }) => `${ownerOf(file)} ${symbol}`));
  for (const input of inputs.filter(({ marks }) => marks.sources.length > 0)) {
    for (const { name, state } of input.globals)
      if (state === "defined") taken.add(`${ownerOf(input)} ${name}`);
  }
  return fakes.filter(({ file, symbol }) => {
    const key = `${ownerOf(file)} ${symbol}`;
    if (taken.has(key) || taken.has(`suite ${symbol}`)) return false;
    taken.add(key);
    return spellingsOf(symbol).some((spelling) => known.has(spelling));
  });
}

export function findMocks(inputs: readonly Input[], libraries: readonly Library[]): Mock[] {
  // A C++ file that mocks a C function without declaring it gives it C++ linkage. So a symbol is
  // that of a C++ function only if it is defined, or if a file with no mock of it refers to it.
  const cxxSymbols = lazy(() => {
    const symbols = new Set<string>();
    for (const { globals, marks } of inputs) {
      const mocked = marks.records.filter(({ kind }) => kind === "mock").map(nameOf);
      for (const { name, state } of globals) {
        if (state !== "undefined" || !mocked.some((one) => isSymbolOf(name, one)))
          symbols.add(name);
      }
    }
    return symbols;
  });
  const isCxx = (symbol: string): boolean =>
    cxxSymbols().has(symbol) || libraries.some(({ definitions }) => definitions.has(symbol));

  const written = inputs.flatMap((file) => {
    const { records } = file.marks;
    const marks = records.filter(({ kind }) => kind === "mock");
    if (marks.length === 0) return [];
    const ofHeader = new Set(listed(file, "quiet").map(([name]) => name));
    const inline = new Set(records.filter(({ kind }) => kind === "inline").map(nameOf));
    const wrappers = groupBy(
      file.globals.filter(({ name, state }) => state === "defined" && name.includes("__wrap_")),
      ({ name }) => (name.startsWith("_Z") ? "C++" : name),
    );
    // Overloads have one name and several marks, and each has a function of its own.
    const byName = new Map(marks.toReversed().map((mark) => [nameOf(mark), mark]));
    return [...byName].reverse().flatMap(([name, mark]) =>
      [...(wrappers.get(`__wrap_${name}`) ?? []), ...(wrappers.get("C++") ?? [])]
        .filter((symbol) => isSymbolOf(symbol.name, `__wrap_${name}`))
        .map(({ name: replacement }): Mock => {
          const label = labelled(name, mark.texts[0]);
          const declared = label ?? renamedFunction(replacement, `__wrap_${name}`, name);
          const symbol = label ?? (declared !== name && isCxx(declared) ? declared : name);
          return {
            name,
            file,
            mark,
            replacement,
            isOfHeader: ofHeader.has(name),
            isInline: inline.has(name),
            declared,
            symbol,
          };
        }),
    );
  });
  return [...neededFakes(inputs, libraries, written), ...written];
}

/** The mocks by the symbols that they replace. A later mock takes the place of an earlier one. */
export function mocksBySymbol(mocks: readonly Mock[]): Map<string, Mock> {
  const renames = mocks.flatMap((mock) =>
    spellingsOf(mock.symbol).map((symbol) => [symbol, mock] as const),
  );
  return new Map([...renames, ...mocks.map((mock) => [mock.symbol, mock] as const)]);
}

/** The mocks of the sources that have no cases, which hold for every file of the suite. */
export function suiteMocks(mocks: readonly Mock[]): Mock[] {
  const shared = mocks.filter(({ file }) => !isTestFile(file));
  for (const [first, mock] of groupBy(shared, ({ symbol }) => symbol).values()) {
    if (first === undefined || mock === undefined) continue;
    throw new UserError({
      message: `two sources with no cases mock \`${mock.name}\`, and each mock would hold for the whole suite`,
      place: mock.mark.place,
      notes: [{ message: "the other mock is here", place: first.mark.place }],
      help: "keep one, or move each into the test files that need it",
    });
  }
  return shared;
}
