// Makes the slots of a contested name, with a route for each file that needs one.
import { isTestFile } from "../gather/inputs.ts";
import {
  bindOrBorrow,
  isCallable,
  isOptional,
  linkedDefinitions,
  preferred,
  programsFor,
  type Target,
} from "../resolve/bindings.ts";
import { isForPlugins, isMocked } from "../resolve/contested.ts";
import { fortifiedArgumentsOf } from "../resolve/libc-names.ts";
import type { Mock } from "../resolve/mocks.ts";
import type { Reference } from "../resolve/names.ts";
import type { Program } from "../resolve/programs.ts";
import type { Destination } from "./destinations.ts";
import type { Route, Slot } from "./dispatch.ts";
import type { Draft } from "./draft.ts";
import { type Routed, type SlotKind, targetSymbol } from "./owners.ts";

function slotSymbol({ name, owner }: Routed, kind: SlotKind): string {
  if (kind === owner) return name.text;
  return `cester__${kind === "mock slot" ? "call" : "real"}_${name.text}`;
}

function replacementOf(
  { resolved, editor, dispatch }: Draft,
  mock: Mock,
  spelling: string,
): string {
  if (mock.replacement === undefined) return dispatch.unexpected(mock);
  const { inTestFiles, inSharedCode } = resolved.names.get(mock.replacement);
  const definition =
    inTestFiles.get(mock.file) ?? inSharedCode.find(({ input }) => input === mock.file);
  const symbol = definition ? editor.symbolOf(definition) : mock.replacement;
  const pattern = spelling === mock.symbol ? undefined : fortifiedArgumentsOf(spelling);
  return pattern ? dispatch.adapter(symbol, pattern) : symbol;
}

function makeSlot(draft: Draft, routed: Routed, kind: SlotKind): Slot {
  const { resolved } = draft;
  const { name } = routed;
  const functionFor = (target: Target): string =>
    targetSymbol(draft, routed, isCallable(target) ? target : "absent");
  const { own, usual } = programsFor(resolved, name);
  const mockIn = (program: Program): Mock | undefined =>
    kind === "mock slot" ? program.mockOf(name.text) : undefined;
  const mocks = [...own, ...(usual ? [usual] : [])].map(mockIn);
  const replacements = new Map(
    [...new Set(mocks)].map((mock) => [mock, mock && replacementOf(draft, mock, name.text)]),
  );

  // A real function that no call can reach is not referred to, so that the linker may discard it.
  // Code gets past a mock by switching it off, or by running in a constructor.
  const isReachable =
    mocks.includes(undefined) ||
    resolved.hasConstructor ||
    resolved.switchedOff.has(mocks[0]?.name ?? "");
  const definitions = isReachable ? linkedDefinitions(resolved, name).filter(isCallable) : [];

  // There is no case yet for a constructor's calls to belong to, so it gets a real function if it can.
  const ofSuite = replacements.get(mocks.find((mock) => mock && !isTestFile(mock.file)));
  const ordinary =
    preferred(definitions.filter(({ input }) => !isTestFile(input))) ??
    (resolved.names.libraryOf(name.text) ? "library" : definitions[0]);
  const anyMock = ordinary ? undefined : replacements.get(mocks.find((mock) => mock));
  const initial = ofSuite ?? anyMock ?? functionFor(ordinary ?? "absent");

  const routeOf = (program: Program, source: string): Route => {
    const target = isReachable ? bindOrBorrow(resolved, program, name) : "absent";
    const [mock, real] = [replacements.get(mockIn(program)), functionFor(target)];
    const early = ofSuite ?? (target === "absent" ? mock : undefined) ?? real;
    return { source, name: mockIn(program)?.name ?? name.text, mock, real, early };
  };
  const common = usual && routeOf(usual, "");
  const differs = ({ mock, real }: Route, from?: Route): boolean =>
    mock !== from?.mock || real !== (from?.real ?? initial);
  const routes = [
    ...(common && differs(common) ? [common] : []),
    ...own
      .map((program) => routeOf(program, program.file?.label ?? ""))
      .filter((route) => differs(route, common)),
  ];
  return { symbol: slotSymbol(routed, kind), initial, routes };
}

/** Adds the slots of a name, and gives the symbol that each of its users is to refer to. */
export function addRoutes(draft: Draft, routed: Routed): Map<Reference, string> {
  const { users, name, owner } = routed;
  const { resolved, dispatch } = draft;
  if (isMocked(resolved, name)) {
    const slot = makeSlot(draft, routed, "mock slot");
    dispatch.slots.push(slot);
    // If the slot took the name, the C library's own calls would reach the mock as well.
    const importers = resolved.names.libraryOf(name.text)
      ? resolved.names.importersOf(name.text)
      : [];
    for (const library of importers) dispatch.importers.add(library);
    if (isForPlugins(resolved, name)) dispatch.hasPlugins = true;
    if (importers.length > 0 || isForPlugins(resolved, name))
      dispatch.imports.set(name.text, slot.symbol);
  }
  if ([owner, ...users.values()].includes("real slot"))
    dispatch.slots.push(makeSlot(draft, routed, "real slot"));
  if (resolved.missing.has(name)) dispatch.missing(name.text, true);
  const symbolFor = (user: Reference, destination: Destination): string => {
    if (destination === "real slot" || destination === "mock slot") {
      return slotSymbol(routed, destination);
    }
    if (destination === "absent" && isOptional(user)) return `${name.text}.absent`;
    return targetSymbol(draft, routed, destination);
  };
  return new Map([...users].map(([user, destination]) => [user, symbolFor(user, destination)]));
}
