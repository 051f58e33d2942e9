// Uses the last link's routing again if a new one would be the same, as it is after most edits. Only
// the objects that have changed are then read and edited. In any doubt the routing is made afresh.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { isThinArchive, type Member } from "../../objects/archive.ts";
import { digestOf } from "../../support/digest.ts";
import type { Disk } from "../../support/disk.ts";
import { writeIfChanged } from "../../support/files.ts";
import { kindOf } from "../gather/files.ts";
import { type Description, describe, type Global, objectsIn } from "../gather/inputs.ts";
import { withCasesOf } from "../routing/cases.ts";
import type { LinkRequest } from "../step.ts";
import {
  digestOfCommands,
  type SavedFile,
  type SavedInput,
  type SavedRouting,
} from "./saved-routing.ts";
import { summaryOf } from "./summary.ts";

/** The link step gives no meaning of its own to such a name, as it does to `__wrap_f`. */
const ordinaryName = /^(?!cester)[A-Za-z]\w*$/;

/** A definition is of no consequence if nothing else in the link has its name. Notes the names that are new. */
function addsOnlyNewNames({ names }: SavedRouting, input: SavedInput, now: Description): boolean {
  const isNew = ({ name, state }: Global): boolean =>
    state !== "undefined" && ordinaryName.test(name) && !names.has(name);
  const globals = now.globals.filter((symbol) => !isNew(symbol));
  for (const { name } of now.globals) names.add(name);
  return summaryOf({ ...now, globals }) === input.summary;
}

/**
 * Brings `saved` and the work folder up to date, and says whether the routing still holds. If it does
 * not, both are left partly changed, which the new routing then replaces.
 */
export function reuseRouting(saved: SavedRouting, request: LinkRequest, disk: Disk): boolean {
  const updateInput = (input: SavedInput | undefined, { name, bytes }: Member): boolean => {
    if (basename(name) !== input?.name) return false;
    const digest = digestOf(bytes);
    if (digest === input.digest) return true;
    const now = describe(bytes, name);
    const summary = summaryOf(now);
    const holds =
      now.target !== undefined &&
      (summary === input.summary || addsOnlyNewNames(saved, input, now)) &&
      input.answers?.every((answer) => now.contents.gives(answer));
    if (!holds) return false;
    Object.assign(input, { digest, summary });
    saved.link = { ...saved.link, files: withCasesOf(saved.link.files, now, request.suite) };
    for (const copy of input.copies)
      writeIfChanged(join(request.workFolder, copy.name), now.contents.edited(copy.edits));
    return true;
  };
  const updateFile = (file: SavedFile): boolean => {
    const { path, kind, inputs } = file;
    const bytes = disk.read(path);
    if (bytes === undefined || kindOf(path, bytes) !== kind) return false;
    file.isThin = isThinArchive(bytes);
    const members = objectsIn({ path, kind, bytes });
    return (
      members.length === inputs.length &&
      members.every((member, index) => updateInput(inputs[index], member))
    );
  };

  const isUnchanged = (path: string): boolean => disk.isUnchanged(path, saved.states.get(path));
  const ofInputs = new Set(saved.files.map(({ path }) => path));
  return (
    [...saved.states.keys()].every((path) => isUnchanged(path) || ofInputs.has(path)) &&
    saved.link.copies.every((path) => existsSync(path)) &&
    saved.commands.every(
      ([path, member, digest]) => digestOfCommands(request.commandsOf?.(path, member)) === digest,
    ) &&
    saved.files.every((file) => (!file.isThin && isUnchanged(file.path)) || updateFile(file))
  );
}
