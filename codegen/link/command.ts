// Takes a link command line apart.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { UserError } from "../support/diagnostic.ts";
import { writeIfChanged } from "../support/files.ts";
import { groupWords, withResponseFiles } from "../support/words.ts";
import { readArchive } from "./archive.ts";

export interface Part {
  readonly words: readonly string[];
  readonly role: "object" | "archive" | "shared" | "output" | "flag";
  /** The file behind an input, which for `-lname` is not among its words. */
  readonly path: string;
}

export interface LinkCommand {
  readonly output: string;
  readonly workFolder: string;
  readonly parts: readonly Part[];
}

function roleOf(path: string): Part["role"] {
  if (/\.(o|obj)$/.test(path)) return "object";
  if (/\.(a|lo|lib)$/.test(path)) return "archive";
  return /\.(so(\.[\d.]+)?|dylib|dll)$/.test(path) ? "shared" : "flag";
}

function flagValue(flag: string, [first = "", second]: readonly string[]): string | undefined {
  return first.startsWith(flag) ? (second ?? first.slice(flag.length)) : undefined;
}

/** Only folders given with `-L` are searched. The system's libraries are the linker's business. */
function findLibrary(name: string, folders: readonly string[], isStatic: boolean): string {
  const files = name.startsWith(":")
    ? [name.slice(1)]
    : [...(isStatic ? [] : [`lib${name}.so`]), `lib${name}.a`];
  return (
    folders.flatMap((folder) => files.map((file) => join(folder, file))).find(existsSync) ?? ""
  );
}

/** The members of an archive that is linked whole are objects, and may need patching as such. */
function unpack(path: string, folder: string): Part[] {
  return readArchive(path).map(({ name, bytes }, index) => {
    const member = join(folder, `${index}-${basename(name)}`);
    writeIfChanged(member, bytes);
    return { words: [member], role: "object", path: member };
  });
}

/** `words` are those after the compiler driver. */
export function parseLink(words: readonly string[]): LinkCommand {
  const groups = groupWords(withResponseFiles(words));
  const output = groups.findLast(([flag]) => flag === "-o")?.[1];
  if (output === undefined) {
    const help = "use a compiler driver that takes gcc's flags";
    throw new UserError({ message: "the link command has no `-o`", help });
  }
  const workFolder = `${output}.cester`;
  const folders = groups.flatMap((group) => flagValue("-L", group) ?? []);
  let isStatic = words.includes("-static");
  let isWhole = false;
  const parts = groups.flatMap((group, index): Part[] => {
    const [first = ""] = group;
    for (const word of /^-(Wl,|Xlinker)/.test(first) ? group.join(",").split(",") : []) {
      if (/^-B(static|dynamic)$/.test(word)) isStatic = word === "-Bstatic";
      if (/^--(whole-archive|no-whole-archive|pop-state)$/.test(word))
        isWhole = word === "--whole-archive";
    }
    const library = flagValue("-l", group);
    const given = first.startsWith("-") ? "" : first;
    const path = library === undefined ? given : findLibrary(library, folders, isStatic);
    const role = first === "-o" ? "output" : roleOf(path);
    if (role === "archive" && isWhole) return unpack(path, join(workFolder, `whole-${index}`));
    return [{ words: group, role, path }];
  });
  return { output, workFolder, parts };
}
