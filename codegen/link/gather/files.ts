// Finds and opens the files that a link command names, following `-l` and linker scripts.
import { basename, dirname, join } from "node:path";
import { isArchive } from "../../objects/archive.ts";
import { isCompiled } from "../../objects/read.ts";
import { isSharedLibrary } from "../../objects/shared-library.ts";
import type { Disk } from "../../support/disk.ts";
import { isSameFile } from "../../support/files.ts";
import type { Named } from "./command.ts";
import type { Toolchain } from "./toolchain.ts";

export interface LinkFile {
  readonly named: Named;
  readonly path: string;
  readonly kind: "object" | "archive" | "shared";
  readonly bytes: Buffer;
}

/** Where files are looked for. */
export type Search = Toolchain & { readonly disk: Disk };

const deepestScript = 8;

/** The parts of a C or C++ library that a command may name itself, since the driver does not add them all. */
const standardLibrary =
  /^(lib(c|m|g|dl|rt|pthread|util|atomic|nosys|rdimon|(stdc|supc|c)\+\+(abi)?|c_\w+|mingw\w+|moldname|u?crt|msvcrt|kernel32|System)|ld-[-\w]+)\.(a|so[.\d]*|dll\.a|tbd|dylib)$/;
/** These serve the compiler's own code, which is no part of the program under test. */
const supportLibrary = /^lib(gcc(_\w+)?|gcov|[a-z]{1,3}san|clang_rt[-.\w]*|mvec)\.(a|so)/;

/** "system" is the C or C++ library, and "support" is what the compiler's own code needs. */
export type Origin = "user" | "system" | "support";

/** Whether the driver would find this very file without the user's `-L` flags. */
export const isInstalled = (path: string, { ownFolders }: Search): boolean =>
  ownFolders.some((folder) => isSameFile(join(folder, basename(path)), path));

/** Other libraries, such as zlib, are installed in the driver's folders too, so there the name decides. */
export function originOf(path: string, search: Search, isAddedByDriver = false): Origin {
  const name = basename(path);
  const isSupport = supportLibrary.test(name);
  const isOfToolchain =
    isAddedByDriver || ((isSupport || standardLibrary.test(name)) && isInstalled(path, search));
  if (!isOfToolchain) return "user";
  return isSupport ? "support" : "system";
}

export function findNamed(
  { name, isLibrary, isStatic }: Named,
  { folders, disk }: Search,
): string | undefined {
  if (!isLibrary) return disk.has(name) ? name : undefined;
  const endings = isStatic ? ["a"] : ["so", "tbd", "dylib", "dll.a", "a"];
  const files = name.startsWith(":") ? [name.slice(1)] : endings.map((end) => `lib${name}.${end}`);
  return folders.flatMap((folder) => files.map((file) => join(folder, file))).find(disk.has);
}

/** A library such as `libc.so` may be a script that names the real files. */
function namedInScript(text: string, named: Named, path: string, search: Search): Named[] {
  const lists = text.replace(/\/\*[\s\S]*?\*\//g, "").matchAll(/\b(?:GROUP|INPUT)\s*\((.*)\)/gs);
  const words = [...lists].flatMap(([, list = ""]) => list.match(/[^\s(),"]+/g) ?? []);
  return words.map((word) => {
    if (word.startsWith("-l")) return { ...named, name: word.slice(2), isLibrary: true };
    const name = [search.sysroot + word, word, join(dirname(path), word)].find(search.disk.has);
    return { ...named, name: name ?? `:${word}`, isLibrary: name === undefined };
  });
}

export function kindOf(path: string, bytes: Buffer): LinkFile["kind"] | undefined {
  if (isArchive(bytes)) return "archive";
  if (isSharedLibrary(bytes)) return "shared";
  return isCompiled(bytes) || /\.(o|obj)$/.test(path) ? "object" : undefined;
}

/** Gives nothing for a file that is missing or of another kind, which is the linker's to judge. */
export function openNamed(named: Named, search: Search, depth = 0): LinkFile[] {
  const path = findNamed(named, search);
  if (path === undefined || depth > deepestScript) return [];
  const bytes = search.disk.read(path);
  if (bytes === undefined) return [];
  const kind = kindOf(path, bytes);
  if (kind) return [{ named, path, kind, bytes }];
  if (!/\.(a|so|lds?)$/.test(path)) return [];
  return namedInScript(bytes.toString(), named, path, search).flatMap((inner) =>
    openNamed(inner, search, depth + 1),
  );
}
