// The files as one build step sees them. Every path that is looked at is noted, found or not, so that
// a later step can tell what has changed.
import { readIfPresent } from "./files.ts";
import { remembering } from "./lazy.ts";
import { stampOf } from "./stamps.ts";

const ABSENT = "absent";
/** No file has this state, so a later step takes the file to have changed. */
const UNSURE = "unsure";

export class Disk {
  /** The state of each path at the moment when it was first looked at. */
  readonly states = new Map<string, string>();
  readonly stamp = remembering(stampOf);
  private readonly began = Date.now();

  /**
   * A file that was saved after this step began may or may not be in its result. And a file system's
   * clock moves in steps, so a file that was saved just before could change again unseen.
   */
  stateOf(path: string): string {
    const stamp = this.stamp(path);
    const tick = stamp && stamp.changed % 1000 === 0 ? 2000 : 20;
    const state = !stamp ? ABSENT : this.began - stamp.changed > tick ? stamp.text : UNSURE;
    this.states.set(path, state);
    return state;
  }

  readonly has = (path: string): boolean => this.stateOf(path) !== ABSENT;

  read(path: string): Buffer | undefined {
    return this.has(path) ? readIfPresent(path) : undefined;
  }

  /** `earlier` is a state that another step noted. */
  isUnchanged(path: string, earlier: string | undefined): boolean {
    return this.stateOf(path) === earlier && earlier !== UNSURE;
  }
}
