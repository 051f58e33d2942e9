// Puts the runtime's checked heap in the place of the C library's allocator, where that can be done.
// The header `allocator.h` has the same names in the same order.
import { isTestFile } from "../gather/inputs.ts";
import { linkedDefinitions } from "../resolve/bindings.ts";
import type { Resolved } from "../resolve/resolve.ts";
import type { Draft } from "./draft.ts";
import type { Routed } from "./owners.ts";

const allocators = [
  ...["malloc", "calloc", "realloc", "free"],
  ...["memalign", "aligned_alloc", "posix_memalign", "valloc", "pvalloc", "malloc_usable_size"],
];
const copiers = ["strdup", "strndup"];

export interface CheckedHeap {
  /** The symbol of each jump into the runtime, by the function's number. */
  readonly jumps: readonly { readonly index: number; readonly symbol: string }[];
  readonly isStatic: boolean;
  /** The sources of the test files that define an allocator, and so keep the plain heap. */
  readonly ownAllocators: ReadonlySet<string>;
}

const definersOf = (resolved: Resolved, text: string) =>
  linkedDefinitions(resolved, resolved.names.get(text)).map(({ input }) => input);

const isUsers = (resolved: Resolved, text: string): boolean =>
  resolved.names.libraryOf(text)?.isSystem === false ||
  !definersOf(resolved, text).every(isTestFile);

/** The runtime has a checked heap on Linux, for the processors on which it can write a jump. */
export function hasCheckedHeap(resolved: Resolved): boolean {
  const machine = resolved.inputs.find(({ marks }) => marks.isRuntime)?.target?.machine ?? "";
  return (
    /^(x86|aarch64|arm|riscv)/.test(machine) &&
    resolved.names.libraryOf("prctl") !== undefined &&
    !allocators.some((text) => isUsers(resolved, text))
  );
}

export function placeHeap(
  { resolved, dispatch }: Draft,
  routed: ReadonlyMap<string, Routed>,
): CheckedHeap | undefined {
  if (!hasCheckedHeap(resolved)) return undefined;
  const isStatic = resolved.names.libraryOf("malloc")?.file.kind !== "shared";
  const owners = allocators.flatMap((text) => definersOf(resolved, text));
  const isLeftAlone = (text: string): boolean =>
    copiers.includes(text) && (isStatic || owners.length > 0 || isUsers(resolved, text));
  const jumps = [...allocators, ...copiers].flatMap((text, index) => {
    if (isLeftAlone(text)) return [];
    // Where a stub has taken the name, the jump stands for the function that the stub replaces.
    const lookup = dispatch.lookups.get(text);
    dispatch.lookups.delete(text);
    const isTaken = (routed.get(text)?.owner ?? "library") !== "library";
    const symbols = [...(isTaken ? [] : [text]), ...(lookup ? [lookup.symbol] : [])];
    return symbols.map((symbol) => ({ index, symbol }));
  });
  return { jumps, isStatic, ownAllocators: new Set(owners.map(({ label }) => label)) };
}
