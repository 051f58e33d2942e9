// Notices changes by polling. Unlike file events, polling works with editors that save by renaming,
// with folders that are created again, and on network or container mounts.
import { matchFiles } from "../support/patterns.ts";
import { stampOf } from "../support/stamps.ts";

const POLL_EVERY_MS = 100;
/** The pause after a poll is at least this many times as long as the poll, to spare large trees. */
const PAUSE_FACTOR = 20;
/** An editor may save in several steps, so a change has to stay the same for this long. */
const SETTLE_MS = 40;

export class FileWatcher {
  private readonly patterns: readonly string[];
  private readonly onChange: () => void;
  private timer: NodeJS.Timeout | undefined;
  private turn = 0;

  constructor(patterns: readonly string[], onChange: () => void) {
    this.patterns = patterns;
    this.onChange = onChange;
  }

  /** Calls `onChange` once, when the inputs of a build or the files that it read have changed. */
  async follow(inputs: readonly string[], paths: readonly string[], began: number): Promise<void> {
    this.stop();
    const { turn } = this;
    const stamps = (): (number | undefined)[] => paths.map((path) => stampOf(path)?.changed);
    const first = stamps();
    const now = Date.now() + 1;
    // What was saved during the build may or may not be in the binary.
    const overtaken = first.some((time = 0) => time >= began && time <= now);
    const built = JSON.stringify([inputs, first, overtaken]);
    let last = built;
    const poll = async (): Promise<void> => {
      const started = performance.now();
      const matched = await matchFiles(this.patterns).catch((): string[] => []);
      const seen = JSON.stringify([matched, stamps(), false]);
      if (turn !== this.turn) return;
      if (seen !== built && seen === last) return this.onChange();
      const pause = Math.max(POLL_EVERY_MS, PAUSE_FACTOR * (performance.now() - started));
      this.timer = setTimeout(poll, seen === built ? pause : SETTLE_MS);
      last = seen;
    };
    await poll();
  }

  stop(): void {
    this.turn++;
    clearTimeout(this.timer);
  }
}
