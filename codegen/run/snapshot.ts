// Records the state of the files on which an object depends: those that the compiler read, and those
// that it would have read if they had existed.
import { readdirSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { Disk } from "../support/disk.ts";
import { readIfPresent } from "../support/files.ts";
import { installRoot } from "../support/install.ts";
import { remembering } from "../support/lazy.ts";

/** What the text of a file says about dependencies that no dependency file lists. */
interface HiddenInputs {
  /** It uses the clock, or has the assembler read a file, so its object can never be reused. */
  readonly isVolatile: boolean;
  /** Whatever looks like a header's name in a condition or macro, as `__has_include` takes it. */
  readonly names: readonly string[];
}

function hiddenInputsOf(path: string): HiddenInputs {
  const text = readIfPresent(path)?.toString("latin1") ?? "";
  const directives = text.match(/^[ \t]*#[ \t]*(?:if|elif|define)\b(?:.*\\\r?\n)*.*/gm) ?? [];
  return {
    isVolatile: /\b__(DATE|TIME|TIMESTAMP)__\b|\.incbin\b|\.include\s+\\"/.test(text),
    names: directives.join("\n").match(/(?<=[<"])[\w.][\w./+-]*(?=[>"])/g) ?? [],
  };
}

/** The names are in lower case, because the file system may ignore case. */
function listingOf(folder: string): ReadonlySet<string> {
  try {
    return new Set([".", "..", ...readdirSync(folder).map((name) => name.toLowerCase())]);
  } catch {
    return new Set();
  }
}

/** The file system as one build sees it. Each file and folder is examined once. */
export class Snapshot extends Disk {
  readonly hiddenInputs: (path: string) => HiddenInputs = remembering(hiddenInputsOf);
  private readonly listing = remembering(listingOf);

  /**
   * Gives the dependencies, and every file that has the name of one in a folder that the compiler
   * searches. A new header that hides an old one then changes the result.
   */
  filesFor(
    dependencies: readonly string[],
    otherNames: readonly string[],
    searchPath: readonly string[],
  ): string[] {
    // A quoted include is also looked for beside its file. Nobody adds headers beside the runtime's.
    const ours = join(installRoot(), "c-runtime/");
    const beside = dependencies.filter((path) => !path.startsWith(ours)).map(dirname);
    const folders = [...new Set([...searchPath, ...beside])];
    // The compiler writes `./x.h` as `x.h`.
    const prefixes = folders.map((folder) => `${folder}/`.replace(/^(\.\/+)+|(?<=\/)\/+$/g, ""));
    const names = new Set(otherNames);
    for (const path of dependencies) {
      if (!isAbsolute(path)) names.add(path);
      for (const prefix of prefixes) {
        if (prefix !== "" && path.startsWith(prefix)) names.add(path.slice(prefix.length));
      }
    }

    const candidates = [...dependencies];
    const listings = folders.map((folder) => [folder, this.listing(resolve(folder))] as const);
    for (const name of [...names].flatMap((header) => [header, `${header}.gch`])) {
      const first = name.replace(/\/.*/s, "").toLowerCase();
      for (const [folder, listing] of listings) {
        if (listing.has(first)) candidates.push(`${folder}/${name}`);
      }
    }
    return candidates.filter(this.has);
  }
}
