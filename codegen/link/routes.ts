// Decides, for each function that some file replaces, where its calls go while each file runs.
import { importOf, renamesOf } from "./aliases.ts";
import { type Input, isMachO } from "./inputs.ts";
import { type Mark, mockName } from "./marks.ts";
import type { Patches } from "./patches.ts";
import { isDefined, isUndefined } from "./symbols.ts";

export interface Mock {
  readonly name: string;
  readonly file: Input;
  readonly mark: Mark;
}

/** Every `string` but `name` and `source` is a symbol. */
export interface Slot {
  readonly symbol: string;
  /** The name that the files know it by, which differs from `symbol` for a rename. */
  readonly name: string;
  readonly real: string | undefined;
  readonly routes: readonly {
    readonly source: string;
    readonly mock: string | undefined;
    readonly own: string | undefined;
  }[];
}

export interface Routing {
  readonly linked: readonly Input[];
  /** Archive members that are not linked unless the linker finds a need. */
  readonly others: readonly Input[];
  readonly mocks: readonly Mock[];
  /** Functions that test files define for themselves, with those files. */
  readonly owners: ReadonlyMap<string, readonly Input[]>;
  /** What the linker's own libraries define. */
  readonly inLibraries: ReadonlySet<string>;
}

export function mocksOf(testFiles: readonly Input[]): Mock[] {
  return testFiles.flatMap((file) =>
    file.marks.records
      .filter(({ kind }) => kind === "mock")
      .map((mark) => ({ name: mockName(mark), file, mark })),
  );
}

const mockSymbol = ({ file, name }: Mock): string => `cester__mock_${file.index}_${name}`;
const ownSymbol = (file: Input, name: string): string => `cester__own_${file.index}_${name}`;

function slotsFor(name: string, routing: Routing, patches: Patches): Slot[] {
  const { linked, others, inLibraries } = routing;
  const mocks = routing.mocks.filter((mock) => mock.name === name);
  const owners = routing.owners.get(name) ?? [];
  const shared = [...linked, ...others].filter(
    (input) => isDefined(input.symbols.get(name)) && !owners.includes(input),
  );

  for (const mock of mocks) patches.rename(mock.file, `__wrap_${name}`, mockSymbol(mock));
  for (const owner of owners) {
    patches.divert(owner, name, ownSymbol(owner, name));
    if (owner.symbols.has(`__real_${name}`))
      patches.rename(owner, `__real_${name}`, ownSymbol(owner, name));
  }
  for (const input of shared)
    if (linked.includes(input) && !isMachO(input)) patches.divert(input, name, name);
  // A call into a DLL goes through a pointer. The trampoline comes with one to take its place.
  for (const input of linked) {
    if (input.marks.isRuntime || !isUndefined(input.symbols.get(importOf(name)))) continue;
    patches.rename(input, importOf(name), `cester__import__wrap_${name}`);
  }

  const routes = [...new Set([...mocks.map(({ file }) => file), ...owners])].map((file) => {
    const mock = mocks.find((candidate) => candidate.file === file);
    const own = owners.includes(file) ? ownSymbol(file, name) : undefined;
    return { source: file.label, mock: mock && mockSymbol(mock), own };
  });
  // Static constructors run before any file does, and get the first file's definition.
  const fallback = owners[0] && ownSymbol(owners[0], name);
  const real = shared.length > 0 || inLibraries.has(name) ? `__real_${name}` : fallback;
  const isCalled = (symbol: string): boolean =>
    [...linked, ...others].some(
      (input) => !input.marks.isRuntime && isUndefined(input.symbols.get(symbol)),
    );
  const isMocked = (symbol: string): boolean => routing.mocks.some((mock) => mock.name === symbol);
  const renames = renamesOf(name).filter(
    (symbol) => mocks.length > 0 && isCalled(symbol) && !isMocked(symbol),
  );
  return [
    { symbol: name, name, real, routes },
    ...renames.map((symbol) => ({ symbol, name, real: `__real_${symbol}`, routes })),
  ];
}

export function planSlots(routing: Routing, patches: Patches): Slot[] {
  const names = new Set([...routing.mocks.map(({ name }) => name), ...routing.owners.keys()]);
  return [...names].sort().flatMap((name) => slotsFor(name, routing, patches));
}
