// Reads what an object's DWARF says about its functions, and about how it was compiled.
import { UserError } from "../support/diagnostic.ts";
import { Tag } from "./dwarf/codes.ts";
import { type Entry, readEntries } from "./dwarf/entries.ts";
import type { ObjectFile } from "./model.ts";

const attribute = {
  start: 0x11,
  inline: 0x20,
  producer: 0x25,
  origin: 0x31,
  artificial: 0x34,
  external: 0x3f,
  specification: 0x47,
  type: 0x49,
  ranges: 0x55,
  symbol: 0x6e,
  /** clang describes a function's calls only when it optimises. DWARF 4 had another number for this. */
  allCalls: [0x7a, 0x2117, 0x3fe1],
} as const;

export interface DebugFunction {
  readonly name: string;
  readonly symbol: string;
  readonly isStatic: boolean;
  readonly hasResult: boolean;
  /** The object has its code, and not just a declaration. */
  readonly isDefined: boolean;
  /** Some call of it was replaced by its body, or by a call of a specialised copy. */
  readonly isInlined: boolean;
  /** It is one of the inline functions that _FORTIFY_SOURCE puts around a call. */
  readonly isWrapper: boolean;
}

export interface DebugFunctions {
  readonly functions: readonly DebugFunction[];
  /** For each source, the compiler's flags. clang records none, so there it is only `-O` or nothing. */
  readonly flags: readonly (readonly string[])[];
}

function textOf(entry: Entry, code: number): string | undefined {
  const value = entry.attributes.get(code);
  return typeof value === "function" ? value() : undefined;
}

function describeFunction(entry: Entry, entries: ReadonlyMap<number, Entry>): DebugFunction {
  // A function's facts are spread over its declaration, its abstract form and its code.
  const chain = [entry];
  for (const link of [attribute.origin, attribute.specification]) {
    const value = chain.at(-1)?.attributes.get(link);
    const next = typeof value === "object" && "reference" in value && entries.get(value.reference);
    if (next) chain.push(next);
  }
  const has = (code: number): boolean => chain.some((one) => one.attributes.has(code));
  const name = chain.find((one) => one.name)?.name ?? "";
  const wasInlined = Number(entry.attributes.get(attribute.inline)) % 2 === 1;
  return {
    name,
    symbol: chain.map((one) => textOf(one, attribute.symbol)).find(Boolean) ?? name,
    isStatic: !has(attribute.external),
    hasResult: has(attribute.type),
    isDefined: entry.attributes.has(attribute.start) || entry.attributes.has(attribute.ranges),
    isInlined: wasInlined && !has(attribute.artificial),
    isWrapper: wasInlined && has(attribute.artificial),
  };
}

function flagsOf(unit: Entry, functions: readonly Entry[]): string[] {
  const producer = textOf(unit, attribute.producer) ?? "";
  if (/ -g/.test(producer)) return producer.split(" ").filter((word) => /^-[Of]/.test(word));
  const isOptimised =
    !producer.includes("clang") ||
    functions.some(
      (one) => one.root === unit && attribute.allCalls.some((code) => one.attributes.has(code)),
    );
  return isOptimised ? ["-O"] : [];
}

function read(object: ObjectFile): DebugFunctions {
  const entries = readEntries(object, "");
  const all = [...entries.values()];
  const functions = all.filter(({ tag }) => tag === Tag.Function);
  const units = new Set(functions.map(({ root }) => root));
  return {
    functions: functions.map((entry) => describeFunction(entry, entries)),
    flags: [...units].map((unit) => flagsOf(unit, functions)),
  };
}

const known = new WeakMap<ObjectFile, DebugFunctions>();

/** An object whose DWARF is missing or cannot be read has no functions and no flags. */
export function debugFunctions(object: ObjectFile): DebugFunctions {
  let found = known.get(object);
  try {
    found ??= read(object);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    found = { functions: [], flags: [] };
  }
  known.set(object, found);
  return found;
}

/** A quick test that spares reading the DWARF of an object in which nothing was inlined. */
export function mayShowInlining({ sections }: ObjectFile): boolean {
  const table = sections.find(({ name }) => name.endsWith("debug_abbrev"))?.bytes;
  const forms = [0x0b, 0x21];
  return forms.some((form) => table?.includes(Buffer.from([attribute.inline, form])));
}
