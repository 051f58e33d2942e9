// The files as one build step sees them. Every path that is looked at is noted, found or not, so that
// a later step can tell what has changed.
import { readIfPresent } from "./files.ts";
import { isSettled, stampOf } from "./stamps.ts";

const ABSENT = "absent";
/** No file has this state, so a later step takes the file to have changed. */
const UNSURE = "unsure";

export class Disk {
  /** The state of each path at the moment when it was first looked at. */
  readonly states = new Map<string, string>();

  private stateOf(path: string): string {
    let state = this.states.get(path);
    if (state === undefined) {
      const stamp = stampOf(path);
      state = stamp === undefined ? ABSENT : isSettled(stamp) ? stamp.text : UNSURE;
      this.states.set(path, state);
    }
    return state;
  }

  readonly has = (path: string): boolean => this.stateOf(path) !== ABSENT;

  read(path: string): Buffer | undefined {
    return this.has(path) ? readIfPresent(path) : undefined;
  }

  /** `earlier` is a state that another step noted. */
  isUnchanged(path: string, earlier: string): boolean {
    return this.stateOf(path) === earlier && earlier !== UNSURE;
  }
}
