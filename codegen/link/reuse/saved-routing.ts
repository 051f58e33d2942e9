// Keeps the outcome of the link step in its work folder, together with all that it depended on.
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { isThinArchive } from "../../objects/archive.ts";
import { digestOf } from "../../support/digest.ts";
import { readIfPresent, removeFile, writeWhole } from "../../support/files.ts";
import { groupBy } from "../../support/groups.ts";
import type { Answer } from "../gather/contents.ts";
import type { LinkFile } from "../gather/files.ts";
import type { CommandsOf, Input } from "../gather/inputs.ts";
import type { LinkResult } from "../step.ts";
import type { PreparedLink } from "../write/command.ts";
import type { LinkedObject } from "../write/objects.ts";
import { summaryOf } from "./summary.ts";

export interface SavedInput {
  readonly name: string;
  digest: string;
  summary: string;
  /** Undefined if the routing may depend on any of its bytes. */
  readonly answers: readonly Answer[] | undefined;
  /** The files in the work folder that are made from it. */
  readonly copies: readonly Pick<LinkedObject, "name" | "edits">[];
}

export interface SavedFile extends Pick<LinkFile, "path" | "kind"> {
  /** The members of a thin archive can change while the archive itself does not. */
  isThin: boolean;
  readonly inputs: readonly SavedInput[];
}

export interface SavedRouting {
  /** Stands for this program, the suite's settings, the command and the toolchain. */
  readonly key: string;
  /** Every path that was looked at, with its state. */
  readonly states: ReadonlyMap<string, string>;
  /** Each file whose compile commands were asked for, with a digest of the answer. */
  readonly commands: [path: string, member: string | undefined, digest: string][];
  readonly files: readonly SavedFile[];
  /** Every name that the link knows of. */
  readonly names: Set<string>;
  link: PreparedLink;
}

export const digestOfCommands = (commands: ReturnType<CommandsOf>): string =>
  digestOf(JSON.stringify([commands]));

const pathIn = (workFolder: string): string => join(workFolder, "routing");

/** Gives the saved routing if it has this key. Its file is removed, as the folder is about to change. */
export function takeRouting(workFolder: string, key: string): SavedRouting | undefined {
  const bytes = readIfPresent(pathIn(workFolder));
  if (bytes === undefined) return undefined;
  removeFile(pathIn(workFolder));
  try {
    const saved = deserialize(bytes) as SavedRouting;
    return saved.key === key ? saved : undefined;
  } catch {
    return undefined;
  }
}

export function saveRouting(workFolder: string, saved: SavedRouting): void {
  writeWhole(pathIn(workFolder), serialize(saved));
}

/** `written` are the objects that were put in the work folder. */
export function savedFiles({ inputs }: LinkResult, written: readonly LinkedObject[]): SavedFile[] {
  const copies = groupBy(written, ({ input }) => input.contents);
  const savedInput = (input: Input): SavedInput => ({
    name: input.fileName,
    digest: digestOf(input.contents.bytes),
    summary: summaryOf(input),
    answers: input.contents.answers(),
    copies: (copies.get(input.contents) ?? []).map(({ name, edits }) => ({ name, edits })),
  });
  return [...groupBy(inputs, ({ file }) => file)].map(([{ path, kind, bytes }, members]) => ({
    path,
    kind,
    isThin: isThinArchive(bytes),
    inputs: members.map(savedInput),
  }));
}
