// Runs the compiler with our flags, and gives some up if they break a source that is right without them.
import type { Finished } from "../support/process.ts";
import type { FlagGroup } from "./suite-flags.ts";

const KILLED_BY_SIGNAL = 128;

/** Gives the attempt that counts. A group's fallback tells the link step what has been given up. */
export async function compileWithGroups<Result extends Finished>(
  groups: readonly FlagGroup[],
  attempt: (flags: readonly string[]) => Promise<Result>,
): Promise<Result> {
  const givingUp = (lost: readonly FlagGroup[]): Promise<Result> =>
    attempt(groups.flatMap((group) => (lost.includes(group) ? group.fallback : group.flags)));

  const first = await givingUp([]);
  if (first.status === 0 || first.status > KILLED_BY_SIGNAL) return first;
  const plainest = await givingUp(groups);
  if (plainest.status !== 0) return plainest;
  for (const group of groups) {
    const result = await givingUp([group]);
    if (result.status === 0) return result;
  }
  // The attempts in between have replaced the object.
  return givingUp(groups);
}
