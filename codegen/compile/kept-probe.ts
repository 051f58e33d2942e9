// Keeps what a probe has learnt about a source, so that an edit to a case needs no new probe.
//
// It holds for as long as the command, the source up to its last fake, and every file that the
// compiler says it read are unchanged.
import { join } from "node:path";
import { hasPlainNumbers } from "../expand/prelude.ts";
import type { Additions, Probed } from "../probe/model.ts";
import { Disk } from "../support/disk.ts";
import { removeFile } from "../support/files.ts";
import { keep, readKept } from "../support/kept.ts";

interface Kept {
  /** The start of the source, with one character for each byte. */
  readonly start: string;
  readonly isWhole: boolean;
  readonly states: Readonly<Record<string, string>>;
  readonly additions: Additions;
}

/** The text up to the end of the source's line `last`, and of any call that is still open there. */
function startOf(text: string, last: number | undefined): string {
  if (last === undefined || !hasPlainNumbers(text)) return text;
  const first = text.indexOf("#line 1 ");
  const lines = text.slice(first).split("\n");
  let end = last + 1;
  const isOpen = (part: string): boolean => part.split("(").length > part.split(")").length;
  while (end < lines.length && isOpen(lines.slice(last, end).join(""))) end++;
  return `${text.slice(0, first)}${lines.slice(0, end).join("\n")}\n`;
}

export class KeptProbe {
  private readonly path: string;
  private readonly compiler: readonly string[];
  private readonly text: string;
  private readonly kept: Kept | undefined;
  private readonly disk = new Disk();

  /** `folder` is the source's own, and lasts from one build to the next. */
  constructor(folder: string, compiler: readonly string[], text: Buffer) {
    this.path = join(folder, "probe.json");
    this.compiler = compiler;
    this.text = text.toString("latin1");
    this.kept = readKept(this.path, compiler);
  }

  /** Whether the source needed a probe when it was last compiled. */
  get exists(): boolean {
    return this.kept !== undefined;
  }

  /** Gives undefined unless the last probe's result still holds. */
  current(): Additions | undefined {
    const { kept, text, disk } = this;
    if (!kept || (kept.isWhole ? text !== kept.start : !text.startsWith(kept.start)))
      return undefined;
    const states = Object.entries(kept.states);
    return states.every(([path, state]) => disk.isUnchanged(path, state))
      ? kept.additions
      : undefined;
  }

  /** A header that is new to the real compile may hide one that the probe read. */
  knows(headers: readonly string[]): boolean {
    return headers.every((path) => Object.hasOwn(this.kept?.states ?? {}, path));
  }

  /** `alsoRead` is the real compile's list of headers. */
  keep(probed: Probed | undefined, alsoRead: readonly string[]): void {
    removeFile(this.path);
    if (probed === undefined) return;
    const { headers, lastLine, ...additions } = probed;
    const states = [...headers, ...alsoRead].map((path) => [path, this.disk.stateOf(path)]);
    const start = startOf(this.text, lastLine);
    const kept: Kept = {
      start: start.slice(0, this.text.length),
      isWhole: start.length >= this.text.length,
      states: Object.fromEntries(states),
      additions,
    };
    keep(this.path, this.compiler, kept);
  }
}
