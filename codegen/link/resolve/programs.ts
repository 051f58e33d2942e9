// Works out which objects each test file would be linked with if it were alone, by taking members
// from archives in the order in which the linker would.
import { groupBy } from "../../support/groups.ts";
import type { Gathered } from "../gather/gather.ts";
import { type Input, isTestFile, mentions } from "../gather/inputs.ts";
import type { Library } from "../gather/libraries.ts";
import type { LinkerRules } from "./linkers.ts";
import { type Mock, mocksBySymbol, suiteMocks } from "./mocks.ts";
import { isStrong, type Names } from "./names.ts";
import { type Need, Needs } from "./needs.ts";

export interface Program {
  /** Undefined for the one program of a suite that has no test files. */
  readonly file: Input | undefined;
  /** Each with its rank, by which the first of two weak definitions is told. The runtime is not here. */
  readonly inputs: Map<Input, number>;
  /** The mock of a symbol that holds while the file runs. */
  mockOf(symbol: string): Mock | undefined;
}

/** When the linker reaches a member: the round of all archives, the archive, its pass, the member. */
type Turn = readonly [round: number, position: number, pass: number, index: number];

interface Queued {
  readonly need: Need;
  readonly turn: Turn;
}

function nextTurn([round, position, pass, index]: Turn, member: Input): Turn {
  if (member.position === position) {
    return [round, position, member.index > index ? pass : pass + 1, member.index];
  }
  return [member.position > position ? round : round + 1, member.position, 0, member.index];
}

/** The latest turn is kept first, so that the next one can be popped. */
function insert(queue: Queued[], item: Queued): void {
  const [round, position, pass, index] = item.turn;
  let [low, high] = [0, queue.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const other = queue[middle]?.turn ?? item.turn;
    const later = other[0] - round || other[1] - position || other[2] - pass || other[3] - index;
    if (later > 0) low = middle + 1;
    else high = middle;
  }
  queue.splice(low, 0, item);
}

function isMet(
  { inputs, mockOf }: Program,
  { name, kind, member }: Need,
  rules: LinkerRules,
): boolean {
  if (kind === "call" && mockOf(name.text)) return true;
  const needsStrong =
    rules.replacesWeak && name.definitions.some((one) => one.input === member && isStrong(one));
  return name.definitions.some((definition) => {
    const { input, symbol } = definition;
    if (!inputs.has(input) || (needsStrong && !isStrong(definition))) return false;
    if (rules.search === "ranked") return !input.isLazy && symbol.state === "defined";
    return kind !== "common" || isStrong(definition);
  });
}

/** Adds to a program the members that `roots` call for, and those that they call for in turn. */
function takeMembers(
  program: Program,
  roots: readonly Need[],
  needs: Needs,
  rules: LinkerRules,
): void {
  const { inputs } = program;
  const isOpen = (need: Need): boolean => !inputs.has(need.member) && !isMet(program, need, rules);
  const queue: Queued[] = [];
  const enqueue = (all: readonly Need[], now: Turn): void => {
    for (const need of all.filter(isOpen).reverse()) {
      const isAtOnce = rules.search === "backward" && need.member.index <= now[3];
      if (isAtOnce) queue.push({ need, turn: now });
      else insert(queue, { need, turn: nextTurn(now, need.member) });
    }
  };
  enqueue(roots, [0, -1, 0, -1]);
  let rank = [...inputs.values()].at(-1) ?? 0;
  for (let next = queue.pop(); next !== undefined; next = queue.pop()) {
    const { need, turn } = next;
    if (!isOpen(need)) continue;
    // lld forgets that a member offers a name once it has read a shared library that defines it.
    const library = rules.search === "backward" ? needs.names.libraryOf(need.name.text) : undefined;
    if (library && library.position < turn[1]) continue;
    inputs.set(need.member, rules.search === "ranked" ? need.member.index : ++rank);
    enqueue(needs.of(need.member), turn);
  }
}

/** A member is linked unasked if it has records, or has the `main` that runs the suite. */
function isAlwaysLinked(input: Input): boolean {
  const { isLazy, marks } = input;
  if (marks.isRuntime) return false;
  if (!isLazy || marks.records.length > 0) return true;
  return marks.sources.length > 0 && mentions(input, "cester__run_all");
}

export function findPrograms(
  gathered: Gathered,
  names: Names,
  mocks: readonly Mock[],
  rules: LinkerRules,
): Program[] {
  const needs = new Needs(names, rules);
  const always = gathered.inputs.filter(isAlwaysLinked);
  const files = new Set(always.filter(isTestFile));
  const shared = always.filter((input) => !files.has(input));
  const sharedMocks = mocksBySymbol(suiteMocks(mocks));
  const mocksByFile = groupBy(mocks, ({ file }) => file);
  const mocksByName = groupBy(mocks, ({ name }) => name);
  // A reference to the system's libraries names a version, which no archive member can supply.
  const libraryNeeds = (library: Library): Need[] =>
    [...library.imports().values()]
      .filter(({ state, binding }) => state === "undefined" && binding !== "weak")
      .filter(({ name }) => rules.search === "ranked" || !names.libraryOf(name)?.isSystem)
      .flatMap(({ name }) => needs.for(names.get(name), library, "real") ?? []);
  const sharedNeeds = [
    ...shared.flatMap((input) => needs.of(input)),
    ...gathered.libraries.filter(({ isSystem }) => !isSystem).flatMap(libraryNeeds),
    ...gathered.required.flatMap((text) => needs.for(names.get(text), undefined, "real") ?? []),
  ];
  const sharedOff = shared.flatMap(({ marks }) => marks.switchedOff);

  return (files.size > 0 ? [...files] : [undefined]).map((file) => {
    const own = mocksBySymbol((file && mocksByFile.get(file)) ?? []);
    const given = file ? [...shared, file].sort((a, b) => a.index - b.index) : shared;
    const inputs = new Map(given.map((input) => [input, input.index]));
    const mockOf = (symbol: string): Mock | undefined => own.get(symbol) ?? sharedMocks.get(symbol);
    const program = { file, inputs, mockOf };
    const switchedOff = [...sharedOff, ...(file?.marks.switchedOff ?? [])]
      .flatMap((name) => mocksByName.get(name) ?? [])
      .filter((mock) => mockOf(mock.symbol) === mock)
      .flatMap(({ symbol }) => needs.for(names.get(symbol), undefined, "real") ?? []);
    takeMembers(
      program,
      [...(file ? needs.of(file) : []), ...sharedNeeds, ...switchedOff],
      needs,
      rules,
    );
    return program;
  });
}
