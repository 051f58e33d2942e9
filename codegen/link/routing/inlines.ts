// The linker keeps one copy of each inline function, though two test files may each have a class of
// the same name. So each test file keeps its own copies, but for those that it has to share with
// the code under test: variables, and functions whose addresses might be compared.
import type { Input } from "../gather/inputs.ts";
import { keepsAddress } from "../resolve/bindings.ts";
import { isInSharedCode, isOnlyInline } from "../resolve/contested.ts";
import type { Definition, Name } from "../resolve/names.ts";
import type { Draft } from "./draft.ts";

/** Virtual tables hold only the addresses of code, so they go with the code. */
const isTable = ({ symbol }: Definition): boolean => /^_ZT[VTC]/.test(symbol.name);

export function separateInlines({ resolved, editor }: Draft): void {
  const { names, programs, copies } = resolved;
  const inlineNames = new Map<Name, boolean>();
  const separate = (input: Input, staysShared: (own: Definition, name: Name) => boolean): void => {
    for (const symbol of input.globals.filter(({ isInline }) => isInline)) {
      const name = names.get(symbol.name);
      const hasRivals = name.definitions.length > 1 || names.libraryOf(name.text);
      if (!hasRivals) continue;
      if (!inlineNames.has(name)) inlineNames.set(name, isOnlyInline(resolved, name));
      if (!inlineNames.get(name)) continue;
      if (!staysShared({ input, symbol }, name)) editor.makePrivate({ input, symbol });
    }
  };
  for (const program of programs) {
    if (program.file === undefined) continue;
    separate(program.file, (own, name) => {
      if (isTable(own) || !(isInSharedCode(program, name) || names.libraryOf(name.text)))
        return false;
      return own.symbol.kind !== "function" || keepsAddress(own);
    });
  }
  // A private copy's code may use that copy's variables, so none of it can be shared.
  for (const copy of copies.keys()) {
    separate(copy, (own) => own.symbol.kind !== "function" && !isTable(own));
  }
}
