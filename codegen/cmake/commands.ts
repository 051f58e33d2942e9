// Tells the link step how the project's libraries were compiled, from what rules/cmake/library.sh noted.
import { basename } from "node:path";
import { isSameFile, readIfPresent } from "../support/files.ts";
import { withResponseFiles } from "../support/words.ts";
import type { CMakeSuite } from "./settings.ts";

function commandOf(object: string): string[] | undefined {
  const text = readIfPresent(`${object}.cester-command`)?.toString();
  const words = text === undefined ? undefined : withResponseFiles(text.split("\n"));
  // Ninja deletes a response file after the compile, and the flags may have been in it.
  return words?.some((word) => /^@.*\.rsp$/.test(word)) ? undefined : words;
}

/** The objects that a file of the link may be made of. */
function objectsIn({ libraries, looseObjects }: CMakeSuite, path: string): readonly string[] {
  const library = libraries.find(([file = ""]) => isSameFile(file, path));
  if (library) return [...library.slice(1), ...looseObjects];
  return looseObjects.filter((object) => isSameFile(object, path));
}

/** Gives undefined for a file that the project did not build. `member` picks one of an archive. */
export function commandsOf(
  settings: CMakeSuite,
  path: string,
  member?: string,
): string[][] | undefined {
  const commands = objectsIn(settings, path)
    .filter((object) => member === undefined || basename(object) === member)
    .map(commandOf);
  const known = commands.filter((command) => command !== undefined);
  return known.length > 0 && known.length === commands.length ? known : undefined;
}
