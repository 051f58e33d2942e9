// Asks the compiler driver what it adds to a link: the system's libraries and where they are.
import { devNull } from "node:os";
import { join } from "node:path";
import { UserError } from "../../support/diagnostic.ts";
import { messagesOf } from "../../support/process.ts";
import { splitWords } from "../../support/quote.ts";
import {
  type Argument,
  type Command,
  driverFlags,
  type Named,
  parseLinkerCommand,
  valuesOf,
} from "./command.ts";

export interface Toolchain {
  /** The libraries that the driver adds to every link. */
  readonly libraries: readonly Named[];
  /** The objects that it adds, such as the one that calls `main`. */
  readonly startFiles: readonly Named[];
  /** The linker scripts that it adds. */
  readonly scripts: readonly string[];
  /** Where the linker looks for a `-l` library, in order. */
  readonly folders: readonly string[];
  /** Those of the folders that the driver would search without the user's `-L` flags. */
  readonly ownFolders: readonly string[];
  readonly sysroot: string;
  /** The name by which `-fuse-ld` knows the linker, and its version where that matters, as "lld 14.0". */
  readonly linker: string;
}

/** Asking starts the linker, so only those whose rules have changed between versions are asked. */
function withVersion(linker: string, driver: readonly string[]): string {
  if (linker !== "lld" && linker !== "mold") return linker;
  const version = /\b(?:LLD|mold) (\d+\.\d+)/.exec(messagesOf([...driver, "-Wl,--version"]))?.[1];
  return `${linker} ${version ?? ""}`;
}

export function askToolchain(driver: readonly string[], user: Command): Toolchain {
  const isFolder = ({ words: [flag = ""], isForLinker }: Argument): boolean =>
    !isForLinker && flag.startsWith("-L");
  const only = (keep: (one: Argument) => boolean): Command => ({
    ...user,
    arguments: user.arguments.filter(keep),
  });
  const flagged = [...driver, ...driverFlags(only((one) => !isFolder(one)))];
  // With `-###` the driver prints each command, indented by a space, and runs none of them.
  const shown = messagesOf([...flagged, "-###", devNull]);
  const line = shown.split("\n").findLast((text) => /^ \S/.test(text));
  if (line === undefined) {
    throw new UserError({
      message: `\`${driver.join(" ")} -###\` did not show how it links: ${shown.trim()}`,
      help: "link with gcc, clang, or a wrapper that passes its flags on to one of them",
    });
  }
  const [program = "", ...words] = splitWords(line);
  const command = parseLinkerCommand(words.filter((word) => word !== devNull));
  const sysroot = valuesOf(command, "--sysroot", "-syslibroot").at(-1) ?? "";
  const target = /^Target: (\S+)/m.exec(shown)?.[1]?.replace(/-(pc|unknown)-/, "-");
  const builtIn = [`usr/local/lib/${target}`, "usr/local/lib", "usr/lib"];
  const chosen = valuesOf(user, "-fuse-ld").at(-1) ?? program;
  const added = [...new Map(command.named.map((one) => [one.name, one])).values()];
  const foldersOf = (one: Command): string[] => valuesOf(one, "-L", "--library-path");
  const linkersOwn = builtIn.map((folder) => join(sysroot || "/", folder));
  return {
    libraries: added.filter(({ name }) => !name.endsWith(".o")),
    startFiles: added.filter(({ name }) => name.endsWith(".o")),
    scripts: valuesOf(command, "-T", "--script"),
    folders: [...new Set([...[only(isFolder), command, user].flatMap(foldersOf), ...linkersOwn])],
    ownFolders: [...foldersOf(command), ...linkersOwn],
    sysroot,
    linker: withVersion(/(gold|lld|mold)(-[\d.]+)?$/.exec(chosen)?.[1] ?? "bfd", flagged),
  };
}
