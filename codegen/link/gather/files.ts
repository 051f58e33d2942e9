// Finds and opens the files that a link command names, following `-l` and linker scripts.
import { basename, dirname, join } from "node:path";
import { isArchive } from "../../objects/archive.ts";
import { isCompiled } from "../../objects/read.ts";
import { isSharedLibrary } from "../../objects/shared-library.ts";
import type { Disk } from "../../support/disk.ts";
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

/** The libraries that come with a compiler, which a command may also name for itself. */
const systemLibrary =
  /^lib(c|m|g|dl|rt|pthread|util|atomic|nosys|rdimon|(stdc|supc|c)\+\+(abi)?|c_\w+|mingw\w+|moldname|u?crt|msvcrt|kernel32|System)\.(a|so[.\d]*|dll\.a|tbd|dylib)$/;
const deepestScript = 8;

/** These serve the compiler's own code, which is no part of the program under test. */
const compilersOwn = /^lib(gcc(_\w+)?|gcov|[a-z]{1,3}san|clang_rt[-.\w]*|mvec)\.(a|so)/;

export const isSystemFile = ({ path }: LinkFile): boolean => systemLibrary.test(basename(path));

function findLibrary({ name, isStatic }: Named, { folders, disk }: Search): string | undefined {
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
  const path = named.isLibrary ? findLibrary(named, search) : named.name;
  if (path === undefined || compilersOwn.test(basename(path)) || depth > deepestScript) return [];
  const bytes = search.disk.read(path);
  if (bytes === undefined) return [];
  const kind = kindOf(path, bytes);
  if (kind) return [{ named, path, kind, bytes }];
  if (!/\.(a|so|lds?)$/.test(path)) return [];
  return namedInScript(bytes.toString(), named, path, search).flatMap((inner) =>
    openNamed(inner, search, depth + 1),
  );
}
