// Says what a name would be bound to in each test file's own program.
import { type Input, isTestFile } from "../gather/inputs.ts";
import type { LinkerRules } from "./linkers.ts";
import { type Definition, isStrong, type Name, type Names, type Reference } from "./names.ts";
import type { Program } from "./programs.ts";

/** "library" is a shared or system library. "absent" means that nothing defines the name. */
export type Target = Definition | "library" | "absent";

export interface Resolution {
  readonly names: Names;
  readonly rules: LinkerRules;
  readonly programs: readonly Program[];
  /** The inputs of all the programs, each with the programs that have it. */
  readonly linked: Map<Input, readonly Program[]>;
  /** The functions that are called, and that nothing defines. */
  readonly missing: ReadonlySet<Name>;
}

/** The linker prefers a strong definition to a common one, and a common one to a weak one. */
export function preferred(definitions: readonly Definition[]): Definition | undefined {
  // Common symbols merge into one variable, so any of them can stand for it.
  const commons = definitions.filter(({ symbol }) => symbol.state === "common");
  return (
    definitions.find(isStrong) ??
    commons.find(({ input }) => !isTestFile(input)) ??
    commons[0] ??
    definitions[0]
  );
}

/** The linked inputs that refer to one of the runtime's functions. */
export function callersOf({ names, linked }: Resolution, symbol: string): Input[] {
  return names
    .get(symbol)
    .references.map(({ input }) => input)
    .filter((input) => linked.has(input));
}

export function linkedDefinitions({ linked }: Resolution, name: Name): Definition[] {
  return name.definitions.filter(({ input }) => linked.has(input));
}

/**
 * The programs that may bind a name in a way of their own, and one that stands for all the others.
 * Asking only these keeps the work from growing with the number of files times the number of names.
 */
export function programsFor(
  { programs, linked }: Resolution,
  name: Name,
): { own: Program[]; usual: Program | undefined } {
  const mockers = name.mocks.map(({ file }) => file).filter(isTestFile);
  const own = new Set<Program>();
  for (const input of [...name.definitions.map((one) => one.input), ...mockers]) {
    const holders = linked.get(input) ?? [];
    // The order in which members are taken can differ between programs that all have them.
    const isAlike =
      holders.length === programs.length &&
      !isTestFile(input) &&
      (!input.isLazy || name.definitions.length === 1);
    if (!isAlike) for (const program of holders) own.add(program);
  }
  return { own: [...own], usual: programs.find((program) => !own.has(program)) };
}

/** Enough of the programs that have `user` to show each way in which they bind a name. */
export function samplePrograms(
  resolution: Resolution,
  name: Name,
  user?: Input,
): readonly Program[] {
  const holders = user && resolution.linked.get(user);
  if (holders && (holders.length === 1 || holders.length < resolution.programs.length))
    return holders;
  const { own, usual } = programsFor(resolution, name);
  return usual ? [...own, usual] : own;
}

/** A test file's definition is a stub, so it wins even where a plain link would find two. */
export function bind({ names, rules }: Resolution, program: Program, name: Name): Target {
  const own = program.file && name.inTestFiles.get(program.file);
  if (own && isStrong(own)) return own;
  const rankOf = ({ input }: Definition): number => program.inputs.get(input) ?? -1;
  const present = [...name.inSharedCode, ...(own ? [own] : [])]
    .filter((definition) => rankOf(definition) >= 0)
    .sort((a, b) => rankOf(a) - rankOf(b));
  // Unlike the others, mold prefers a weak definition to a common one.
  const defined = present.filter(({ symbol }) => symbol.state === "defined");
  const candidates = rules.search === "ranked" && defined.length > 0 ? defined : present;
  return preferred(candidates) ?? (names.libraryOf(name.text) ? "library" : "absent");
}

/** The definitions in test files that need not be alike, as inline and common ones are. */
export const stubsOf = (name: Name): Definition[] =>
  [...name.inTestFiles.values()].filter(
    ({ symbol }) => !symbol.isInline && symbol.state === "defined",
  );

/** A program that lacks a name takes it from another test file, unless several have a function of that name. */
export function bindOrBorrow(resolution: Resolution, program: Program, name: Name): Target {
  const target = bind(resolution, program, name);
  if (target !== "absent") return target;
  const stubs = stubsOf(name);
  if (stubs.length > 1 && stubs.every(isCallable)) return target;
  return preferred(linkedDefinitions(resolution, name)) ?? target;
}

/** Whether an input's own code or data refers to its symbol. */
export const isUsedInside = ({ input, symbol }: Definition): boolean =>
  input.contents.ask("use", symbol.name) !== "none";

/** Whether an input keeps the address of its symbol, which a call does not do. */
export const keepsAddress = ({ input, symbol }: Definition): boolean =>
  input.contents.ask("use", symbol.name) === "address";

/**
 * Every use of a name by a linked input, including uses by the inputs that define it. A test file is
 * taken to use whatever it defines, which changes no decision and spares reading its relocations.
 */
export function usersOf(resolution: Resolution, name: Name): Reference[] {
  const definers = linkedDefinitions(resolution, name)
    .filter(
      ({ input, symbol }) =>
        isTestFile(input) || symbol.state === "common" || isUsedInside({ input, symbol }),
    )
    .map((definition) => ({ ...definition, name, skipsMock: false, isPointer: false }));
  return [...name.references.filter(({ input }) => resolution.linked.has(input)), ...definers];
}

/** A weak reference may be left with nothing to refer to, and the code can test for that. */
export const isOptional = ({ symbol }: Pick<Definition, "symbol">): boolean =>
  symbol.binding === "weak" && symbol.state === "undefined";

export const isCallable = (target: Target): boolean =>
  typeof target === "string" || target.symbol.kind === "function";

/** Whether a jump through a pointer can stand in for what a user is bound to in a program. */
export function canRedirect(program: Program, user: Reference, target: Target): boolean {
  if (target !== "absent") return isCallable(target);
  return !isOptional(user) || program.mockOf(user.name.text) !== undefined;
}

/** What one user of a name gets in a program. */
export function bindUser(resolution: Resolution, program: Program, user: Reference): Target {
  return (isOptional(user) ? bind : bindOrBorrow)(resolution, program, user.name);
}
