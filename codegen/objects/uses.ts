// Finds where an object's code and data use each of its symbols.
import { groupBy } from "../support/groups.ts";
import type { Edits, ObjectFile, ObjectSymbol, Relocation, Section } from "./model.ts";

export interface Use {
  readonly symbol: ObjectSymbol;
  readonly relocation: Relocation;
}

/** The function at the start of each section that holds no other function. */
function soleFunctions(object: ObjectFile): Map<Section, ObjectSymbol | undefined> {
  const functions = new Map<Section, ObjectSymbol | undefined>();
  for (const symbol of [...object.locals(), ...object.globals]) {
    if (symbol.kind !== "function" || symbol.section === undefined) continue;
    // gcc may give a function a local alias, whose place the global symbol then takes.
    const hasOther = functions.has(symbol.section) && functions.get(symbol.section) === undefined;
    const isSole = symbol.offset === 0 && !hasOther;
    functions.set(symbol.section, isSole ? symbol : undefined);
  }
  return functions;
}

/**
 * An assembler may refer to a function of the same file by its section and not by its name. That
 * counts as a use of the function if it has the section to itself, as `-ffunction-sections`
 * arranges, and the reference is to its start. The addend of such a call is negative on x86.
 */
export function usesOf(object: ObjectFile): Use[] {
  const functions = soleFunctions(object);
  const uses: Use[] = [];
  for (const section of object.sections) {
    if (section.role === "metadata") continue;
    for (const relocation of section.relocations()) {
      const { symbol: named, offset, addend } = relocation;
      const sole = named?.kind === "section" && named.section && functions.get(named.section);
      const isEntry =
        sole &&
        offset + 4 <= section.bytes.length &&
        (addend ?? section.bytes.readInt32LE(offset)) <= 0;
      const symbol = isEntry ? sole : named;
      if (symbol !== undefined) uses.push({ symbol, relocation });
    }
  }
  return uses;
}

/** A global symbol that an edit adds to an object. */
export interface AddedSymbol {
  readonly name: string;
  /** The local symbol whose place it names, or undefined if it is defined elsewhere. */
  readonly aliasOf: ObjectSymbol | undefined;
  /** The relocations that are to refer to it. */
  readonly relocations: readonly Relocation[];
}

/** What each format has to add to carry out the redirects and exports. Definitions come first. */
export function symbolsToAdd(object: ObjectFile, { redirects, exports }: Edits): AddedSymbol[] {
  if (redirects.size + exports.size === 0) return [];
  const uses = groupBy(usesOf(object), ({ symbol }) => symbol.index);
  const added = (symbols: readonly ObjectSymbol[], names: Edits["exports"]): AddedSymbol[] =>
    symbols.flatMap((symbol) => {
      const name = symbol.kind === "section" ? undefined : names.get(symbol.name);
      if (name === undefined) return [];
      const aliasOf = symbol.binding === "local" ? symbol : undefined;
      const relocations = (uses.get(symbol.index) ?? []).map(({ relocation }) => relocation);
      return [{ name, aliasOf, relocations }];
    });
  const redirected = added(object.globals, redirects).filter((one) => one.relocations.length > 0);
  return [...added(object.locals(), exports), ...redirected];
}
