// Says which names the linker may find in what the link step does not take apart: the compiler's
// start files and support libraries, linker scripts, and files that could not be read.
import { join } from "node:path";
import { lazy } from "../../support/lazy.ts";
import { type Command, hasFlag, type Named, valuesOf } from "./command.ts";
import { openNamed, type Search } from "./files.ts";
import { definitionsIn } from "./libraries.ts";

export interface Supplies {
  mayDefine(name: string): boolean;
  /** The linker is sure to refuse a variable that nothing defines, and the link step can say so first. */
  readonly refusesUndefined: boolean;
}

/** With these the linker defines names of its own, drops the code that uses a name, or accepts its absence. */
const lenientFlag =
  /^--?(gc-sections|dead_strip|unresolved-symbols|warn-unresolved-symbols|noinhibit-exec|undefined$)/;
const unreadFlag = /^--?(framework|weak_framework|just-symbols|R)\b/;

function scriptWords(name: string, search: Search, seen: Set<string>): string[] {
  const path = [name, ...search.folders.map((folder) => join(folder, name))].find(search.disk.has);
  if (path === undefined || seen.has(path)) return [];
  seen.add(path);
  const text = search.disk.read(path)?.toString() ?? "";
  const included = [...text.matchAll(/\bINCLUDE\s+"?([^\s";]+)/g)];
  return [
    ...(text.match(/[\w.$]+(?=\s*=)/g) ?? []),
    ...included.flatMap(([, inner = ""]) => scriptWords(inner, search, seen)),
  ];
}

/** `isComplete` says that every other file of the link has been found and read. */
export function suppliesOf(
  command: Command,
  search: Search,
  support: readonly Named[],
  isComplete: boolean,
): Supplies {
  const scripts = [...search.scripts, ...valuesOf(command, "-T", "--script")];
  // Most links leave no name in doubt, and never read these files.
  const names = lazy(
    () =>
      new Set([
        ...support
          .flatMap((named) => openNamed(named, search))
          .flatMap((file) => [...definitionsIn(file).keys()]),
        ...scripts.flatMap((name) => scriptWords(name, search, new Set())),
        ...valuesOf(command, "--defsym", "-defsym").map((text) => text.split("=")[0]),
      ]),
  );
  const isKnown = isComplete && !hasFlag(command, unreadFlag);
  return {
    mayDefine: (name) => !isKnown || names().has(name),
    refusesUndefined: !hasFlag(command, lenientFlag),
  };
}
