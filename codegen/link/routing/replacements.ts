// Lists the functions that a suite replaces: its mocks and fakes, and the stubs that take the place of
// a definition which is linked as well.
import type { Diagnostic, Place } from "../../support/diagnostic.ts";
import { groupBy } from "../../support/groups.ts";
import { nameInSource } from "../gather/mangling.ts";
import { isCallable, isUsedInside, stubsOf, usersOf } from "../resolve/bindings.ts";
import { isForPlugins } from "../resolve/contested.ts";
import { spellingsOf } from "../resolve/libc-names.ts";
import type { Mock } from "../resolve/mocks.ts";
import type { Program } from "../resolve/programs.ts";
import type { Resolved } from "../resolve/resolve.ts";

export interface Replacement
  extends Pick<Mock, "name" | "symbol" | "file" | "isOfHeader" | "isInline"> {
  readonly place: Place;
  readonly isStub: boolean;
  /** The programs in which it holds, apart from those that accept that calls may miss it. */
  readonly programs: readonly Program[];
}

export function replacementsOf({ mocks, contested, linked, names }: Resolved): Replacement[] {
  const accepting = groupBy(
    [...linked.keys()].flatMap((input) => input.marks.bypassed.map((name) => ({ name, input }))),
    ({ name }) => name,
  );
  const accepts = ({ inputs }: Program, name: string): boolean =>
    accepting.get(name)?.some(({ input }) => inputs.has(input)) ?? false;
  const ofMocks = mocks.map((mock) => ({
    ...mock,
    place: mock.mark.place,
    isStub: false,
    programs: (linked.get(mock.file) ?? []).filter(({ mockOf }) => mockOf(mock.symbol) === mock),
  }));
  const ofStubs = contested
    .filter(
      ({ inSharedCode, text }) =>
        inSharedCode.length > 0 || names.libraryOf(text)?.isSystem === false,
    )
    .flatMap(stubsOf)
    .filter(isCallable)
    .map(({ input, symbol }) => ({
      name: nameInSource(symbol.name),
      symbol: symbol.name,
      file: input,
      isOfHeader: false,
      isInline: false,
      place: { file: input.label },
      isStub: true,
      programs: linked.get(input) ?? [],
    }));
  return [...ofMocks, ...ofStubs]
    .map((one) => ({
      ...one,
      programs: one.programs.filter((program) => !accepts(program, one.name)),
    }))
    .filter(({ programs }) => programs.length > 0);
}

/** One warning for each function that is mocked and never called, which catches a misspelt name. */
export function uncalledWarnings(resolved: Resolved): Diagnostic[] {
  const { names, mocks, linked } = resolved;
  const accepted = new Set([...linked.keys()].flatMap(({ marks }) => marks.bypassed));
  const isCalled = (symbol: string): boolean =>
    names.importersOf(symbol).length > 0 ||
    isForPlugins(resolved, names.get(symbol)) ||
    usersOf(resolved, names.get(symbol)).some(
      (user) => !user.skipsMock && (user.symbol.state !== "defined" || isUsedInside(user)),
    );
  const written = mocks.filter(({ isOfHeader, name }) => !isOfHeader && !accepted.has(name));
  return [...groupBy(written, ({ symbol }) => symbol)].flatMap(([symbol, [mock]]) => {
    if (mock === undefined || spellingsOf(symbol).some(isCalled)) return [];
    const exists =
      mock.isInline || names.get(symbol).definitions.length > 0 || names.libraryOf(symbol);
    return {
      message: `nothing in the binary calls the mock of \`${mock.name}\``,
      place: mock.mark.place,
      help: exists
        ? "remove the mock, unless it is there to forbid calls"
        : "check its spelling, since no external function has that name",
    };
  });
}
