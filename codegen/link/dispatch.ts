// Renders the code that ties a suite together: `main`, the slots and the allocation hooks.
import render from "../../templates/link/dispatch.c.hbs";
import { cString } from "../support/quote.ts";
import type { BuiltFile, SuiteSettings } from "./model.ts";
import type { Slot } from "./routes.ts";

export interface Dispatch {
  readonly suite: SuiteSettings;
  readonly files: readonly BuiltFile[];
  readonly slots: readonly Slot[];
  /** The allocation functions that pass through the leak tracker. */
  readonly hooks: readonly string[];
  /** The source of the user's `main`; undefined if we supply one. */
  readonly mainSource: string | undefined;
  readonly coverage: "gcov" | "llvm" | undefined;
}

export const releasingFunctions = ["free", "realloc"];
export const allocatingFunctions = ["malloc", "calloc", "strdup", "strndup"];

export function renderDispatch({
  suite,
  files,
  slots,
  hooks,
  mainSource,
  coverage,
}: Dispatch): string {
  // Symbols get C names of our own, so that none needs its true type or can clash with a builtin.
  const symbols = new Map<string, string>();
  const refer = (symbol: string | undefined, otherwise = "0"): string => {
    if (symbol === undefined) return otherwise;
    if (!symbols.has(symbol)) symbols.set(symbol, `cester__function_${symbols.size}`);
    return symbols.get(symbol) ?? otherwise;
  };
  const rendered = slots.map(({ symbol, name, real, routes }, index) => ({
    variable: `cester__slot_${index}`,
    name: cString(name),
    trampoline: hooks.includes(symbol) ? false : cString(`__wrap_${symbol}`),
    real: refer(real, "cester__no_real"),
    routes: routes.map(({ source, mock, own }) => ({
      source: cString(source),
      mock: refer(mock),
      own: refer(own),
    })),
  }));
  const next = (hook: string): string | false => {
    if (!hooks.includes(hook)) return false;
    return (
      rendered[slots.findIndex(({ symbol }) => symbol === hook)]?.variable ??
      refer(`__real_${hook}`)
    );
  };
  const hooked = Object.fromEntries(
    [...releasingFunctions, ...allocatingFunctions].map((hook) => [hook, next(hook)]),
  );
  // Left out when no path needs it, so that a build with mapped paths is the same in any folder.
  const root = suite.root.replace(/\/+$/, "");
  const usesRoot = files.some(({ cases }) => cases.some(({ file }) => file.startsWith(`${root}/`)));
  return render({
    name: cString(suite.name),
    root: cString(usesRoot ? root : ""),
    timeout: suite.timeout,
    isolate: Number(suite.isolate),
    hooksAllocations: Number(hooks.includes("malloc")),
    files: files.map(({ source, id }) => ({ source: cString(source), id: cString(id) })),
    symbols: [...symbols].map(([symbol, alias]) => ({ symbol: cString(symbol), alias })),
    slots: rendered,
    hooked,
    mainSource: mainSource === undefined ? false : cString(mainSource),
    gcov: coverage === "gcov",
    llvm: coverage === "llvm",
  });
}
