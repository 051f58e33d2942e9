// Writes the edited objects to files, and the link command that names them.
import { join } from "node:path";
import type { Diagnostic } from "../../support/diagnostic.ts";
import { writeIfChanged } from "../../support/files.ts";
import { groupBy } from "../../support/groups.ts";
import { pathWord } from "../../support/words.ts";
import { type Argument, type Command, driverWords } from "../gather/command.ts";
import type { BuiltFile } from "../model.ts";
import type { LinkResult } from "../step.ts";
import type { LinkedObject } from "./objects.ts";

/** What is left to do once the work folder holds the edited objects. */
export interface PreparedLink {
  /** The user's command, with the edited objects in place of the originals. */
  readonly words: readonly string[];
  /** The paths of those objects. */
  readonly copies: readonly string[];
  /** The C source that has to be compiled to `dispatchObject`. */
  readonly dispatch: string;
  readonly files: readonly BuiltFile[];
  readonly warnings: readonly Diagnostic[];
}

export const dispatchObject = (folder: string): string => pathWord(join(folder, "dispatch.o"));

export function writeLink(
  command: Command,
  result: LinkResult,
  folder: string,
): { link: PreparedLink; written: LinkedObject[] } {
  const written: LinkedObject[] = [];
  const write = (object: LinkedObject): string => {
    const { input, name, bytes, isChanged } = object;
    if (!isChanged && input.file.kind === "object") return pathWord(input.file.path);
    writeIfChanged(join(folder, name), bytes);
    written.push(object);
    return pathWord(join(folder, name));
  };
  const objects = groupBy(result.objects, ({ input }) => input.file.named.argument);
  const needed = new Set(result.neededLibraries.map(({ named }) => named.argument));
  const isElf = result.objects.some(({ input }) => input.target?.format === "elf");
  const wordsOf = (argument: Argument): readonly string[] => {
    const own = objects.get(argument);
    if (own?.some(({ isChanged }) => isChanged)) return own.map(write);
    if (!needed.has(argument) || !isElf) return driverWords(argument);
    return ["-Wl,--push-state,--no-as-needed", ...driverWords(argument), "-Wl,--pop-state"];
  };

  // Archive members go ahead of every library, so that any of those can meet their needs.
  const first = command.named[0]?.argument;
  const firstLibrary = command.named.find(({ argument }) => !objects.has(argument))?.argument;
  const words = command.arguments.flatMap((argument) => [
    ...(argument === first ? [...result.flags, dispatchObject(folder)] : []),
    ...(argument === firstLibrary ? result.members.map(write) : []),
    ...wordsOf(argument),
  ]);
  const { dispatch, files, warnings } = result;
  const copies = written.map(({ name }) => join(folder, name));
  return { link: { words, copies, dispatch, files, warnings }, written };
}
