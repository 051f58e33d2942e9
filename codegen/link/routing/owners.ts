// Decides what keeps a contested name: one of its definitions, a slot, or a library. Everything else
// that has the name is reached by another symbol.
import { isTestFile } from "../gather/inputs.ts";
import {
  bindOrBorrow,
  isCallable,
  linkedDefinitions,
  preferred,
  samplePrograms,
  type Target,
} from "../resolve/bindings.ts";
import type { Name } from "../resolve/names.ts";
import type { Destination, Destinations } from "./destinations.ts";
import type { Draft } from "./draft.ts";

const slotKinds = ["mock slot", "real slot"] as const;
export type SlotKind = (typeof slotKinds)[number];

export interface Routed extends Destinations {
  readonly name: Name;
  /** What the name itself means in the finished program. */
  readonly owner: Destination;
}

/** Gives every definition but one a private name. `isUsedByRuntime` keeps the name the library's. */
export function chooseOwner(
  { resolved, editor }: Draft,
  name: Name,
  destinations: Destinations,
  isUsedByRuntime: boolean,
): Routed {
  const definitions = linkedDefinitions(resolved, name);
  const library = resolved.names.libraryOf(name.text);
  // A system archive may need a definition that only a test file has, such as newlib's `_write`.
  const needsLibrary =
    library?.file.kind === "shared" ||
    (library && isUsedByRuntime) ||
    samplePrograms(resolved, name).some((one) => bindOrBorrow(resolved, one, name) === "library");
  // If the slot that most users need has the name, those users need no edit.
  const isOnlyOurs =
    !library && !isUsedByRuntime && resolved.names.unwrapped(name.text) === name.text;
  const used = new Set(isOnlyOurs ? destinations.users.values() : []);
  const owner =
    destinations.exported ??
    slotKinds.find((kind) => used.has(kind)) ??
    preferred(definitions.filter(({ input }) => !isTestFile(input))) ??
    (needsLibrary ? "library" : (preferred(definitions) ?? "absent"));
  for (const definition of definitions) {
    editor.pinned.add(definition.input);
    if (definition !== owner) editor.makePrivate(definition);
  }
  return { ...destinations, name, owner };
}

/** The symbol that reaches a library's function, even if something else has taken its name. */
export function librarySymbol(
  { resolved, dispatch }: Draft,
  name: Name,
  owner: Destination,
): string {
  const library = resolved.names.libraryOf(name.text);
  // A plain reference would also make the linker take an archive member that defines the name.
  const isTaken =
    owner !== "library" || name.definitions.some(({ input }) => input.isLazy && !isTestFile(input));
  const isShared = library?.file.kind === "shared";
  return isShared && (isTaken || library.isIndirect) && name.definitions.every(isCallable)
    ? dispatch.lookup(name.text, library)
    : resolved.names.unwrapped(name.text);
}

export function targetSymbol(draft: Draft, { name, owner }: Routed, target: Target): string {
  if (target === "library") return librarySymbol(draft, name, owner);
  if (target === "absent") {
    // With the function's own name, the stand-in also serves shared libraries and intermediate code.
    const isNamed = draft.resolved.missing.has(name);
    const symbol = draft.dispatch.missing(name.text, isNamed);
    return draft.resolved.names.unwrapped(symbol);
  }
  return draft.resolved.names.unwrapped(draft.editor.symbolOf(target));
}
