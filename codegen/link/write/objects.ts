// Makes the edited objects that a routing calls for.
import type { Edits } from "../../objects/model.ts";
import type { LinkFile } from "../gather/files.ts";
import type { Input } from "../gather/inputs.ts";
import type { Routing } from "../routing/routing.ts";

export interface LinkedObject {
  readonly input: Input;
  /** A file name that no other object of the suite has. */
  readonly name: string;
  readonly edits: Edits | undefined;
  readonly bytes: Buffer;
  /** The bytes differ from those in the input's file. */
  readonly isChanged: boolean;
}

export interface LinkedObjects {
  /** One for each input that the command links unconditionally, in its order. */
  readonly objects: readonly LinkedObject[];
  /** Archive members and private copies, which are to be linked as objects ahead of the archives. */
  readonly members: readonly LinkedObject[];
  /** Shared libraries that the program needs, though no symbol of it refers to them any more. */
  readonly neededLibraries: readonly LinkFile[];
}

export function makeObjects({ resolved, editor, dispatch }: Routing): LinkedObjects {
  const make = (input: Input): LinkedObject => {
    const edits = editor.editsOf(input);
    return {
      input,
      name: `${input.index}-${input.fileName.replace(/(\.o|\.obj)?$/, ".o")}`,
      edits,
      bytes: input.contents.edited(edits),
      isChanged: input.isChanged || edits !== undefined,
    };
  };
  const isTaken = (input: Input): boolean =>
    input.isChanged || editor.pinned.has(input) || editor.editsOf(input) !== undefined;
  const runtime = resolved.inputs.filter(({ marks }) => marks.isRuntime);
  const lazy = [...resolved.linked.keys(), ...runtime].filter(({ isLazy }) => isLazy);
  // Constructors run in the order of the link, so if one member that has any moves, they all do.
  const movesConstructors = lazy.some((input) => isTaken(input) && input.hasConstructor);
  return {
    objects: resolved.inputs.filter(({ isLazy }) => !isLazy).map(make),
    members: lazy
      .filter((input) => isTaken(input) || (movesConstructors && input.hasConstructor))
      .map(make),
    neededLibraries: [...dispatch.lookups.values()].map(({ library }) => library.file),
  };
}
