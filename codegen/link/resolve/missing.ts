// Finds the names that the programs use and that nothing defines. A function among them gets a
// stand-in that fails the case which calls it. A variable can have none, so it stops the build.
import { UserError } from "../../support/diagnostic.ts";
import type { Gathered } from "../gather/gather.ts";
import type { Input } from "../gather/inputs.ts";
import { nameInSource } from "../gather/mangling.ts";
import type { Name, Names, Reference } from "./names.ts";

/** The runtime and the generated code define these, and a misspelt macro of ours should stop the link. */
const ours = /^(cester_|CESTER_|main$)/;
/** Linkers define variables of their own, which have these names or start with an underscore. */
const linkersOwn = /^(_(?!Z)|\.|(end|etext|edata)$)/;
/** If one of these is undefined, the C++ library is missing, or is added where the link step cannot see it. */
const cxxLibrary = /^(_Z(T[VI])?N?K?(S[tabiosd]|10__cxxabi)|_Z(n[wa]|d[la])|__(cxa|gxx)_)/;

const isForFunction = ({ input, symbol }: Reference): boolean =>
  input.target ? input.contents.ask("takesForFunction", symbol.name) : symbol.kind === "function";

function undefinedVariables([first, ...others]: readonly [Reference, ...Reference[]]): UserError {
  return new UserError({
    message: `this file uses \`${nameInSource(first.name.text)}\`, which nothing defines`,
    place: { file: first.input.label },
    notes: others.map(({ input, name }) => ({
      message: `nothing defines \`${nameInSource(name.text)}\` either`,
      place: { file: input.label },
    })),
    help: "link its source or define it in a test file; if it is a function, you can also fake it",
  });
}

export function findMissing(
  { inputs, supplies }: Gathered,
  names: Names,
  linked: ReadonlyMap<Input, unknown>,
): Set<Name> {
  const ofRuntime = new Set(
    inputs
      .filter(({ marks }) => marks.isRuntime)
      .flatMap(({ globals }) => globals.map(({ name }) => name)),
  );
  // A name that only a shared library uses is not yet in the index.
  for (const { isSystem, calls } of names.libraries)
    if (!isSystem) for (const text of calls()) names.get(text);

  const functions = new Set<Name>();
  const variables: Reference[] = [];
  for (const name of names.all()) {
    const { text, definitions, references, mocks } = name;
    if (
      definitions.length + mocks.length > 0 ||
      ours.test(text) ||
      ofRuntime.has(text) ||
      names.libraryOf(text)
    )
      continue;
    const users = references.filter(
      ({ input, symbol }) => linked.has(input) && symbol.binding !== "weak",
    );
    if (users.length > 0 && cxxLibrary.test(text)) return new Set();
    if (/^(_GLOBAL_OFFSET_TABLE_|__dso_handle)$/.test(text)) continue;
    const isFunction =
      users.some(isForFunction) ||
      names
        .importersOf(text)
        .some(({ imports, calls }) => calls().has(text) && imports().get(text)?.binding !== "weak");
    const user = users.find(
      ({ input, symbol }) =>
        input.target && !linkersOwn.test(text) && input.contents.ask("use", symbol.name) !== "none",
    );
    if (!(isFunction || user) || supplies.mayDefine(text)) continue;
    if (isFunction) functions.add(name);
    else if (user && supplies.refusesUndefined) variables.push(user);
  }
  const [first, ...others] = variables;
  if (first) throw undefinedVariables([first, ...others]);
  return functions;
}
