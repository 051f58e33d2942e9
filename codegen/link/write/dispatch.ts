// Writes the C code that ties a suite together: `main`, the slots and the allocation hooks.
import render from "../../../templates/link/dispatch.c.hbs";
import { cString } from "../../support/quote.ts";
import { nameInSource } from "../gather/mangling.ts";
import type { SuiteSettings } from "../model.ts";
import type { Adapter } from "../routing/dispatch.ts";
import type { Routing } from "../routing/routing.ts";

/** The root is left out when no path needs it, so that a build with mapped paths is reproducible. */
function rootOf({ root }: SuiteSettings, { files }: Routing): string {
  const folder = root.replace(/\/+$/, "");
  const isUsed = files.some(({ cases }) => cases.some(({ file }) => file.startsWith(`${folder}/`)));
  return isUsed ? folder : "";
}

function adapterValues({ pattern }: Adapter): Record<string, string | boolean> {
  const names = [...pattern.replace(".", "")].map((_, index) => `a${index}`);
  const kept = names.filter((_, index) => pattern[index] === "+");
  const declared = (some: readonly string[]): string =>
    some.map((name) => `void *${name}`).join(", ");
  return {
    isVariadic: pattern.endsWith("."),
    parameters: declared(names),
    kept: declared(kept),
    arguments: kept.join(", "),
    last: names.at(-1) ?? "",
  };
}

export function renderDispatch(routing: Routing, suite: SuiteSettings): string {
  const { dispatch, resolved } = routing;
  // Symbols get C names of our own, so that none needs its true type or can clash with a builtin.
  const identifiers = new Map<string, string>();
  const adapted = new Set(dispatch.adapters.map(({ symbol }) => symbol));
  const refer = (symbol: string | undefined): string => {
    if (symbol === undefined) return "0";
    if (adapted.has(symbol)) return `(cester__function)${symbol}`;
    const identifier = identifiers.get(symbol) ?? `cester__function_${identifiers.size}`;
    identifiers.set(symbol, identifier);
    return identifier;
  };
  const slots = dispatch.slots.map(({ symbol, initial, routes }, index) => ({
    variable: `cester__slot_${index}`,
    symbol: cString(symbol),
    initial: refer(initial),
    routes: routes.map(({ source, name, mock, real, early }) => ({
      source: cString(source),
      name: cString(name),
      mock: refer(mock),
      real: refer(real),
      early: refer(early),
    })),
  }));
  const lookups = [...dispatch.lookups].map(([name, { symbol }], index) => ({
    variable: `cester__found_${index}`,
    symbol: cString(symbol),
    name: cString(name),
    initial: refer(dispatch.missing(name)),
  }));
  const missing = [...dispatch.missingFunctions].map(([symbol, name]) => ({
    alias: refer(symbol),
    name: cString(nameInSource(name)),
  }));
  const unexpected = [...dispatch.unexpectedCalls].map(([{ name, mark }, symbol]) => ({
    alias: refer(symbol),
    name: cString(name),
    file: cString(mark.place.file),
    line: mark.place.line,
  }));
  const adapters = dispatch.adapters.map((one) => ({
    ...adapterValues(one),
    function: one.symbol,
    mock: refer(one.mock),
  }));
  const imports = [...dispatch.imports].map(([name, slot]) => ({
    name: cString(name),
    slot: refer(slot),
  }));
  const starts = [...dispatch.starts].map(([source, start], index) => ({
    ...start,
    source: cString(source),
    run: `start_${index}`,
  }));
  const runs = new Map(starts.map(({ source, run }) => [source, run]));
  const hooks = [...dispatch.hooks.values()].map((hook) => ({ ...hook, next: refer(hook.next) }));
  const pointers = [...dispatch.pointers].map(([to, symbol]) => ({ symbol, target: refer(to) }));
  const coverage = resolved.inputs.find((input) => input.coverage)?.coverage;
  return render({
    name: cString(suite.name),
    root: cString(rootOf(suite, routing)),
    timeout: suite.timeout,
    isolate: Number(suite.isolate),
    hooksAllocations: Number(routing.hooksAllocations),
    files: routing.files.map(({ source, id, sharesState }) => ({
      source: cString(source),
      id: cString(id),
      sharesState: Number(sharesState),
      start: runs.get(cString(source)) ?? 0,
      hasOwnAllocator: Number(routing.heap?.ownAllocators.has(source) ?? false),
    })),
    symbols: [...identifiers].map(([symbol, alias]) => ({ symbol: cString(symbol), alias })),
    hasTrampolines: slots.length + lookups.length > 0,
    jumps: routing.heap?.jumps ?? [],
    // A static C library must be able to win, and a sanitizer's weak definitions must not.
    binding: routing.heap?.isStatic ? ".weak" : ".globl",
    slots,
    lookups,
    hooks,
    pointers,
    missing,
    unexpected,
    adapters,
    imports,
    hasPlugins: dispatch.hasPlugins,
    importers: [...dispatch.importers].map(({ loadedName }) => cString(loadedName)),
    starts,
    tables: [
      ...new Map(starts.flatMap(({ tables }) => tables.map((one) => [one.symbol, one]))).values(),
    ],
    mainSource: routing.main.input ? cString(routing.main.input.label) : false,
    wrappedMain: routing.main.wrapped ? cString(routing.main.wrapped) : false,
    gcov: coverage === "gcov",
    llvm: coverage === "llvm",
  });
}
