// An index of the names in a link: which inputs define each one, and which refer to it.
import { groupBy } from "../../support/groups.ts";
import type { Gathered } from "../gather/gather.ts";
import { type Global, type Input, isTestFile } from "../gather/inputs.ts";
import type { Library } from "../gather/libraries.ts";
import { renamedFunction } from "../gather/mangling.ts";
import { spellingsOf } from "./libc-names.ts";
import { type Mock, mocksBySymbol } from "./mocks.ts";

export interface Definition {
  readonly input: Input;
  readonly symbol: Global;
}

export const isStrong = ({ symbol }: Definition): boolean =>
  symbol.binding === "global" && symbol.state === "defined" && !symbol.isInline;

export interface Reference extends Definition {
  /** What the symbol stands for, which is not always what it says. */
  readonly name: Name;
  /** The reference asks for the real function, as `__real_f` does. */
  readonly skipsMock: boolean;
  /** The symbol is the pointer through which Windows code calls a function of a DLL. */
  readonly isPointer: boolean;
}

export interface Name {
  readonly text: string;
  /** In the order of the link. */
  readonly definitions: Definition[];
  /** The same definitions, divided between the test files and all other code. */
  readonly inTestFiles: Map<Input, Definition>;
  readonly inSharedCode: Definition[];
  readonly references: Reference[];
  /** The mocks that get its calls. */
  readonly mocks: Mock[];
}

/** For each input, the names that its undefined symbols stand for, where the two differ. */
export type Aliases = ReadonlyMap<Input, ReadonlyMap<string, string>>;

type Meaning = Partial<Pick<Reference, "skipsMock" | "isPointer">> & { readonly text: string };

/** The symbols that stand for another name in every input. */
function sharedMeanings(
  mocked: ReadonlyMap<string, Mock>,
  wrapped: ReadonlySet<string>,
): Map<string, Meaning> {
  const meanings = new Map<string, Meaning>();
  for (const text of mocked.keys()) meanings.set(`__imp_${text}`, { text, isPointer: true });
  for (const text of [...mocked.keys(), ...wrapped]) {
    meanings.set(`__real_${text}`, { text, skipsMock: true });
    // A `--wrap` flag for a function that has a mock is left over from libcester, and has no effect.
    if (!mocked.has(text)) meanings.set(text, { text: `__wrap_${text}` });
  }
  return meanings;
}

export class Names {
  readonly libraries: readonly Library[];
  /** For each symbol that any file mocks, one of those mocks. */
  readonly mocked: ReadonlyMap<string, Mock>;
  private readonly byText = new Map<string, Name>();
  private readonly byInput = new Map<Input, Reference[]>();
  private readonly wrapped: ReadonlySet<string>;
  private readonly meanings: ReadonlyMap<string, Meaning>;
  private readonly mocks: ReadonlyMap<Input, readonly Mock[]>;
  private readonly aliases: Aliases;

  constructor(gathered: Gathered, mocks: readonly Mock[], aliases: Aliases) {
    this.libraries = gathered.libraries;
    this.wrapped = gathered.wrapped;
    this.mocks = groupBy(mocks, ({ file }) => file);
    this.mocked = mocksBySymbol(mocks);
    this.meanings = sharedMeanings(this.mocked, gathered.wrapped);
    this.aliases = aliases;
    for (const mock of mocks)
      for (const text of spellingsOf(mock.symbol)) this.get(text).mocks.push(mock);
    // The runtime is a program of its own, so its names take no part.
    for (const input of gathered.inputs) if (!input.marks.isRuntime) this.add(input);
  }

  /** `original` is the input that a private copy was made from, and whose aliases it shares. */
  add(input: Input, original = input): void {
    const references: Reference[] = [];
    const own = this.ownMeanings(original);
    const hasCases = isTestFile(input);
    for (const symbol of input.globals) {
      if (symbol.state !== "undefined") {
        const { definitions, inTestFiles, inSharedCode } = this.get(symbol.name);
        // An object may define both `f` and `f@@V2`.
        if (definitions.at(-1)?.input === input) continue;
        const definition = { input, symbol };
        definitions.push(definition);
        if (hasCases) inTestFiles.set(input, definition);
        else inSharedCode.push(definition);
        continue;
      }
      const meaning = own.get(symbol.name) ?? this.meanings.get(symbol.name);
      const name = this.get(meaning?.text ?? symbol.name);
      const reference = {
        input,
        symbol,
        name,
        skipsMock: meaning?.skipsMock ?? false,
        isPointer: meaning?.isPointer ?? false,
      };
      name.references.push(reference);
      references.push(reference);
    }
    this.byInput.set(input, references);
  }

  /** The symbols that stand for another name in one input alone. */
  private ownMeanings(input: Input): Map<string, Meaning> {
    const meanings = new Map<string, Meaning>();
    for (const [symbol, text] of this.aliases.get(input) ?? []) meanings.set(symbol, { text });
    for (const { name, replacement, declared, symbol: text } of this.mocks.get(input) ?? []) {
      if (replacement === undefined) continue;
      meanings.set(declared, { text });
      meanings.set(renamedFunction(replacement, `__wrap_${name}`, `__real_${name}`), {
        text,
        skipsMock: true,
      });
    }
    return meanings;
  }

  get(text: string): Name {
    let name = this.byText.get(text);
    if (name === undefined) {
      name = {
        text,
        definitions: [],
        inTestFiles: new Map(),
        inSharedCode: [],
        references: [],
        mocks: [],
      };
      this.byText.set(text, name);
    }
    return name;
  }

  all(): Iterable<Name> {
    return this.byText.values();
  }

  referencesOf(input: Input): readonly Reference[] {
    return this.byInput.get(input) ?? [];
  }

  /** The first library that defines a name. */
  libraryOf(text: string): Library | undefined {
    return this.libraries.find(({ definitions }) => definitions.has(text));
  }

  /** The user's shared libraries that refer to a name. */
  importersOf(text: string): Library[] {
    return this.libraries.filter(({ isSystem, imports }) => !isSystem && imports().has(text));
  }

  /** How an object has to spell a symbol so that the user's `--wrap` flags leave it alone. */
  unwrapped(symbol: string): string {
    return this.wrapped.has(symbol) ? `__real_${symbol}` : symbol;
  }
}
