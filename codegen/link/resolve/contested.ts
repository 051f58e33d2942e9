// Picks out the names that the linker cannot be left to resolve for all the test files at once.
import { callersOf, linkedDefinitions, type Resolution } from "./bindings.ts";
import { isStrong, type Name } from "./names.ts";
import type { Program } from "./programs.ts";

/** The compiler puts a copy of these in many objects, and expects the linker to merge them. */
const compilersOwn = /^(__x86\.|\.refptr\.|DW\.ref\.|__llvm_|__prof|__covrec|__+asan_globals)/;

export const isMocked = ({ names }: Resolution, { text }: Name): boolean => names.mocked.has(text);

/** A library that the program loads while it runs may call any mocked function of the other libraries. */
export function isForPlugins(resolution: Resolution, name: Name): boolean {
  const { names } = resolution;
  return (
    isMocked(resolution, name) &&
    names.libraryOf(name.text) !== undefined &&
    names.libraryOf("dlinfo")?.file.kind === "shared" &&
    callersOf(resolution, "dlopen").length > 0
  );
}

/** Whether a program has a definition of a name outside its test file. */
export const isInSharedCode = ({ inputs }: Program, name: Name): boolean =>
  name.inSharedCode.some(({ input }) => inputs.has(input));

/** Whether a name is an inline function or variable that each of its users has a copy of. */
export function isOnlyInline(resolution: Resolution, name: Name): boolean {
  const definitions = linkedDefinitions(resolution, name);
  if (definitions.length === 0 || compilersOwn.test(name.text)) return false;
  if (!definitions.every(({ symbol }) => symbol.isInline) || isMocked(resolution, name))
    return false;
  // A class's virtual table is inline too, yet code that has no copy may depend on a test file's.
  return name.references.every(({ input }) =>
    (resolution.linked.get(input) ?? []).every((program) => isInSharedCode(program, name)),
  );
}

/** Two definitions outside the test files are the user's mistake, which the linker will report. */
function isDefinedTwice({ programs }: Resolution, name: Name): boolean {
  const strong = name.inSharedCode.filter(isStrong);
  return (
    strong.length > 1 &&
    programs.some(({ inputs }) => strong.filter(({ input }) => inputs.has(input)).length > 1)
  );
}

function isContested(resolution: Resolution, name: Name): boolean {
  const { names, linked, missing } = resolution;
  if (missing.has(name)) return true;
  const isImported = names.importersOf(name.text).length > 0 || isForPlugins(resolution, name);
  const isSimple =
    name.definitions.length < 2 &&
    !isMocked(resolution, name) &&
    !isImported &&
    !names.libraryOf(name.text) &&
    name.references.every(({ symbol }) => symbol.binding !== "weak");
  if (isSimple || name.text === "main" || compilersOwn.test(name.text)) return false;
  const definitions = linkedDefinitions(resolution, name);
  if (definitions.length === 0) {
    const isUsed = name.references.some(({ input }) => linked.has(input));
    // The linker must not take a member that the library has been preferred to.
    if (isUsed && name.definitions.length > 0 && names.libraryOf(name.text)) return true;
    // A mock has several spellings, and those that nothing uses are of no interest.
    return isUsed || isImported
      ? isMocked(resolution, name)
      : names.mocked.get(name.text)?.symbol === name.text;
  }
  return !isOnlyInline(resolution, name) && !isDefinedTwice(resolution, name);
}

export function contestedNames(resolution: Resolution): Name[] {
  return [...resolution.names.all()].filter((name) => isContested(resolution, name));
}
