// The first part of the link step: reads everything that the linker will be given.
import { type Command, hasFlag, type Named, valuesOf } from "./command.ts";
import { findNamed, type LinkFile, openNamed, originOf, type Search } from "./files.ts";
import { type CommandsOf, type Input, readInputs, type SourceOf } from "./inputs.ts";
import { type Library, readLibraries } from "./libraries.ts";
import { type Supplies, suppliesOf } from "./supplies.ts";

export interface Gathered {
  /** The user's objects and archives, and the shared libraries, in the order of the command. */
  readonly files: readonly LinkFile[];
  readonly inputs: readonly Input[];
  readonly libraries: readonly Library[];
  readonly supplies: Supplies;
  readonly commandsOf: CommandsOf;
  readonly linker: string;
  /** The functions that the user's own `--wrap` flags name. */
  readonly wrapped: ReadonlySet<string>;
  /** The names that the command asks for with `-u`. */
  readonly required: readonly string[];
  /** The program offers all its names to libraries that it may load while it runs. */
  readonly exportsAll: boolean;
  /** The driver adds libFuzzer, which has a `main` of its own. */
  readonly hasFuzzer: boolean;
}

export function gather(
  command: Command,
  search: Search,
  sourceOf: SourceOf,
  commandsOf: CommandsOf = () => undefined,
): Gathered {
  const files: LinkFile[] = [];
  const system = new Set<LinkFile>();
  const support = [...search.startFiles];
  let isComplete = true;
  const add = (named: Named, isAddedByDriver: boolean): void => {
    const path = findNamed(named, search);
    if (isAddedByDriver && [...files, ...system].some((file) => file.path === path)) return;
    const origin = path && originOf(path, search, isAddedByDriver);
    if (origin === "support") return void support.push(named);
    const opened = openNamed(named, search);
    if (opened.length === 0) isComplete = false;
    // The files that a system library's script names belong to the system as well.
    for (const file of opened) {
      if (origin === "system" || originOf(file.path, search) !== "user") system.add(file);
      else files.push(file);
    }
  };
  for (const named of command.named) add(named, false);
  for (const named of search.libraries) add(named, true);

  const inputs = readInputs(files, sourceOf);
  const searchFolders = valuesOf(command, "-L", "-rpath", "--rpath", "-rpath-link").flatMap(
    (path) => path.split(":"),
  );
  const { libraries, hasAll } = readLibraries([...files, ...system], system, searchFolders, search);
  return {
    files,
    inputs,
    libraries,
    supplies: suppliesOf(command, search, support, isComplete && hasAll),
    commandsOf,
    linker: search.linker,
    wrapped: new Set(valuesOf(command, "--wrap", "-wrap")),
    required: valuesOf(command, "-u", "--undefined"),
    hasFuzzer: support.some(({ name }) => /clang_rt\.fuzzer(-\w+)?\.a$/.test(name)),
    exportsAll: hasFlag(command, /^(-rdynamic|-E|--?export[-_]dynamic)$/),
  };
}
