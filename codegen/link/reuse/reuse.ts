// Uses the last link's routing again if a new one would be the same, as it is after most edits. Only
// the objects that have changed are then read and edited. In any doubt the routing is made afresh.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { isThinArchive, type Member } from "../../objects/archive.ts";
import { digestOf } from "../../support/digest.ts";
import type { Disk } from "../../support/disk.ts";
import { writeIfChanged } from "../../support/files.ts";
import { lazy } from "../../support/lazy.ts";
import { kindOf } from "../gather/files.ts";
import { type Description, describe, type Global, objectsIn } from "../gather/inputs.ts";
import type { SuiteSettings } from "../model.ts";
import { withCasesOf } from "../routing/cases.ts";
import type { SavedFile, SavedInput, SavedRouting } from "./saved-routing.ts";
import { summaryOf } from "./summary.ts";

/** An object that has been written again, in a way that leaves the routing as it was. */
interface Change {
  readonly input: SavedInput;
  readonly now: Description;
}

/** The link step gives no meaning of its own to such a name, as it does to `__wrap_f`. */
const ordinaryName = /^(?!cester)[A-Za-z]\w*$/;

class Comparison {
  readonly changes: Change[] = [];
  readonly newNames: string[] = [];
  private readonly disk: Disk;
  private readonly names: () => Set<string>;

  constructor(disk: Disk, names: string) {
    this.disk = disk;
    this.names = lazy(() => new Set(names.split("\n")));
  }

  /** A definition is of no consequence if nothing else in the link has its name. */
  private isUnheardOf({ name, state }: Global): boolean {
    return state !== "undefined" && ordinaryName.test(name) && !this.names().has(name);
  }

  private addsOnlyNewNames(saved: SavedInput, now: Description): boolean {
    const added = new Set(now.globals.filter((symbol) => this.isUnheardOf(symbol)));
    for (const { name } of added) {
      this.names().add(name);
      this.newNames.push(name);
    }
    const globals = now.globals.filter((symbol) => !added.has(symbol));
    return summaryOf({ ...now, globals }) === saved.summary;
  }

  private currentInput(saved: SavedInput, { name, bytes }: Member): SavedInput | undefined {
    if (basename(name) !== saved.name) return undefined;
    const digest = digestOf(bytes);
    if (digest === saved.digest) return saved;
    const now = describe(bytes, name);
    if (now.target === undefined || saved.answers === undefined) return undefined;
    const summary = summaryOf(now);
    if (summary !== saved.summary && !this.addsOnlyNewNames(saved, now)) return undefined;
    if (!saved.answers.every((answer) => now.contents.gives(answer))) return undefined;
    const input = { ...saved, digest, summary };
    this.changes.push({ input, now });
    return input;
  }

  /** Gives undefined if the file has changed in a way that may change the routing. */
  currentFile(saved: SavedFile): SavedFile | undefined {
    const { path, kind } = saved;
    const bytes = this.disk.read(path);
    if (bytes === undefined || kindOf(path, bytes) !== kind) return undefined;
    const members = objectsIn({ path, kind, bytes });
    if (members.length !== saved.inputs.length) return undefined;
    const inputs: SavedInput[] = [];
    for (const [index, member] of members.entries()) {
      const earlier = saved.inputs[index];
      const input = earlier && this.currentInput(earlier, member);
      if (input === undefined) return undefined;
      inputs.push(input);
    }
    return { ...saved, isThin: isThinArchive(bytes), inputs };
  }
}

/** Brings the work folder up to date and gives the routing as it now stands, if it still holds. */
export function reuseRouting(
  saved: SavedRouting,
  suite: SuiteSettings,
  disk: Disk,
  workFolder: string,
): SavedRouting | undefined {
  const hasChanged = (path: string): boolean =>
    !disk.isUnchanged(path, saved.states.get(path) ?? "");
  const ofInputs = new Set(saved.files.map(({ path }) => path));
  if (![...saved.states.keys()].filter(hasChanged).every((path) => ofInputs.has(path)))
    return undefined;
  if (!saved.link.copies.every((path) => existsSync(path))) return undefined;

  const comparison = new Comparison(disk, saved.names);
  const files: SavedFile[] = [];
  for (const earlier of saved.files) {
    const mayDiffer = earlier.isThin || hasChanged(earlier.path);
    const file = mayDiffer ? comparison.currentFile(earlier) : earlier;
    if (file === undefined) return undefined;
    files.push(file);
  }

  let built = saved.link.files;
  for (const { input, now } of comparison.changes) {
    built = withCasesOf(built, now, suite);
    for (const { name, edits } of input.copies)
      writeIfChanged(join(workFolder, name), now.contents.edited(edits));
  }
  return {
    ...saved,
    states: disk.states,
    files,
    names: [saved.names, ...comparison.newNames].join("\n"),
    link: { ...saved.link, files: built },
  };
}
