// Runs the compiler with our flags, and gives some up if they break a source that is right without them.
import { warn } from "../support/diagnostic.ts";
import { collect, type Finished, showOutput } from "../support/process.ts";
import type { FlagGroup } from "./suite-flags.ts";

const KILLED_BY_SIGNAL = 128;

function show({ status, stdout, stderr }: Finished): number {
  showOutput(stdout, stderr);
  return status;
}

function warnOfLoss(source: string, lost: readonly FlagGroup[]): void {
  for (const { label, protects } of lost) {
    warn({
      message: `this file does not compile with \`${label}\`, so its ${protects} may miss their mocks`,
      place: { file: source },
      help: "if the suite mocks such a function, move the code that does not compile to a file of its own",
    });
  }
}

/** Gives the compiler's exit status. Only the messages of the attempt that counts are shown. */
export async function compileWithGroups(
  source: string,
  object: string,
  command: readonly string[],
  groups: readonly FlagGroup[],
): Promise<number> {
  const attempt = (flags: readonly string[]): Promise<Finished> =>
    collect([...command, ...flags], object);
  const givingUp = (lost: readonly FlagGroup[]): string[] =>
    groups.flatMap((group) => (lost.includes(group) ? (group.fallback ?? []) : group.flags));

  const first = await attempt(givingUp([]));
  if (first.status === 0 || first.status > KILLED_BY_SIGNAL) return show(first);
  const plain = await attempt([]);
  if (plain.status !== 0) return show(plain);

  for (const lost of [...groups.map((group) => [group]), groups]) {
    const result = await attempt(givingUp(lost));
    if (result.status !== 0) continue;
    warnOfLoss(source, lost);
    return show(result);
  }
  warnOfLoss(source, groups);
  return show(await attempt([]));
}
