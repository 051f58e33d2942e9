// Keeps the runtime a program of its own: its calls go to the system, whatever the suite defines.
import { type Input, isTestFile } from "../gather/inputs.ts";
import { linkedDefinitions, preferred } from "../resolve/bindings.ts";
import type { Definition } from "../resolve/names.ts";
import type { Draft } from "./draft.ts";
import { librarySymbol, type Routed } from "./owners.ts";

/** The runtime frees blocks that the C library made, so it has to use the program's allocator. */
const allocator = /^(malloc|calloc|realloc|free)$/;

export function runtimeReferences(inputs: readonly Input[]): Definition[] {
  return inputs
    .filter(({ marks }) => marks.isRuntime)
    .flatMap((input) => input.globals.map((symbol) => ({ input, symbol })))
    .filter(({ symbol }) => symbol.state === "undefined");
}

/** A reference by the runtime to this prefix plus a name asks for the suite's own definition of that name. */
const chained = "cester__chained";

/** The runtime defines the sanitizers' callbacks, and calls the suite's own from them. */
export function chainCallbacks({ resolved, editor }: Draft): void {
  for (const reference of runtimeReferences(resolved.inputs)) {
    if (!reference.symbol.name.startsWith(chained)) continue;
    const name = resolved.names.get(reference.symbol.name.slice(chained.length));
    const definitions = linkedDefinitions(resolved, name);
    for (const definition of definitions) editor.makePrivate(definition);
    const own = preferred(definitions);
    if (own) editor.point(reference, editor.symbolOf(own));
  }
}

export function separateRuntime(draft: Draft, routed: ReadonlyMap<string, Routed>): void {
  const { resolved, editor } = draft;
  for (const reference of runtimeReferences(resolved.inputs)) {
    if (reference.symbol.name.startsWith(chained)) continue;
    const name = resolved.names.get(reference.symbol.name);
    const own = linkedDefinitions(resolved, name).filter(({ input }) => !isTestFile(input));
    const programs = allocator.test(name.text) ? preferred(own) : undefined;
    const owner = routed.get(name.text)?.owner ?? "library";
    editor.point(
      reference,
      programs
        ? resolved.names.unwrapped(editor.symbolOf(programs))
        : librarySymbol(draft, name, owner),
    );
  }
}
