// Keeps what a probe has learnt about a source, so that an edit to a case needs no new probe.
//
// It holds for as long as the command, the source up to its last fake, and every file that the
// compiler says it read are unchanged.
import { join } from "node:path";
import type { Additions, Probed } from "../probe/model.ts";
import { readIfPresent, removeFile, writeWhole } from "../support/files.ts";
import { isSettled, programStamp, stampOf } from "../support/stamps.ts";

interface Kept {
  readonly key: string;
  /** The start of the source, with one character for each byte. */
  readonly start: string;
  readonly isWhole: boolean;
  readonly stamps: readonly (readonly [path: string, stamp: string])[];
  readonly additions: Additions;
}

/** The text up to the end of the source's line `last`, and of any call that is still open there. */
function startOf(text: string, last: number | undefined): string {
  // The first `#line` is the expander's own. After any other, the compiler's numbers are not the text's.
  const [own, other] = text.matchAll(/^[ \t]*#[ \t]*(line\b|\d)/gm);
  if (last === undefined || own === undefined || other !== undefined) return text;
  const lines = text.slice(own.index).split("\n");
  let end = last + 1;
  const isOpen = (part: string): boolean => part.split("(").length > part.split(")").length;
  while (end < lines.length && isOpen(lines.slice(last, end).join(""))) end++;
  return `${text.slice(0, own.index)}${lines.slice(0, end).join("\n")}\n`;
}

export class KeptProbe {
  private readonly path: string;
  private readonly key: string;
  private readonly text: string;
  private readonly kept: Kept | undefined;
  private readonly began = Date.now();

  /** `folder` is the source's own, and lasts from one build to the next. */
  constructor(folder: string, compiler: readonly string[], text: Buffer) {
    this.path = join(folder, "probe.json");
    this.key = JSON.stringify([programStamp(), compiler]);
    this.text = text.toString("latin1");
    const stored = readIfPresent(this.path)?.toString();
    // A file that a crash of the system has cut short does not end as it was written.
    this.kept = stored?.endsWith("\n") ? JSON.parse(stored) : undefined;
  }

  /** Whether the source needed a probe when it was last compiled. */
  get exists(): boolean {
    return this.kept !== undefined;
  }

  /** Gives undefined unless the last probe's result still holds. */
  current(): Additions | undefined {
    const { kept, key, text } = this;
    if (kept?.key !== key) return undefined;
    if (kept.isWhole ? text !== kept.start : !text.startsWith(kept.start)) return undefined;
    const isUnchanged = kept.stamps.every(([path, stamp]) => stampOf(path)?.text === stamp);
    return isUnchanged ? kept.additions : undefined;
  }

  /** A header that is new to the real compile may hide one that the probe read. */
  knows(headers: readonly string[]): boolean {
    const known = new Set(this.kept?.stamps.map(([path]) => path));
    return headers.every((path) => known.has(path));
  }

  /** `alsoRead` is the real compile's list of headers. */
  keep(probed: Probed | undefined, alsoRead: readonly string[]): void {
    removeFile(this.path);
    if (probed === undefined) return;
    const { headers, lastLine, ...additions } = probed;
    const stamps: [string, string][] = [];
    for (const path of new Set([...headers, ...alsoRead])) {
      const stamp = stampOf(path);
      // A file that was saved while the compiler ran may or may not be in the result.
      if (stamp === undefined || stamp.changed >= this.began || !isSettled(stamp)) return;
      stamps.push([path, stamp.text]);
    }
    const start = startOf(this.text, lastLine);
    const isWhole = lastLine === undefined || start.length >= this.text.length;
    const kept: Kept = {
      key: this.key,
      start: isWhole ? this.text : start,
      isWhole,
      stamps,
      additions,
    };
    writeWhole(this.path, `${JSON.stringify(kept)}\n`);
  }
}
