// A call can be sent to a different function while each file runs, but the address of a variable is
// fixed at link time. So where files disagree on a variable, or on whether an optional function
// exists, each side gets a private copy of the shared code that uses it.
import { UserError } from "../../support/diagnostic.ts";
import { groupBy } from "../../support/groups.ts";
import { type Input, isTestFile } from "../gather/inputs.ts";
import {
  bindUser,
  canRedirect,
  isCallable,
  isOptional,
  type Resolution,
  samplePrograms,
  usersOf,
} from "./bindings.ts";
import { contestedNames } from "./contested.ts";
import type { Name, Reference } from "./names.ts";
import type { Program } from "./programs.ts";

/** Explains why `user`, which is shared by the files, cannot be given what each of them needs. */
export function disagreement(
  resolution: Resolution,
  name: Name,
  user: string,
  obstacle: string,
): UserError {
  const [first, ...others] = name.definitions
    .filter(({ input }) => resolution.linked.has(input))
    .sort((a, b) => Number(isTestFile(b.input)) - Number(isTestFile(a.input)))
    .map(({ input }) => ({ file: input.label }));
  return new UserError({
    message: `the test files disagree on \`${name.text}\`, and ${user} uses it and ${obstacle}`,
    place: first,
    notes: others.map((place) => ({ message: "it is also defined here", place })),
    help: "define it once for all the files, make it `static`, or put the files in separate suites",
  });
}

/** The programs that have a user, divided so that one copy of the user can serve each part. */
function partition(resolution: Resolution, user: Reference): Program[][] {
  const partsOf = (programs: readonly Program[]): Program[][] => {
    const parts = groupBy(programs, (program) => {
      const target = bindUser(resolution, program, user);
      return canRedirect(program, user, target) ? "function" : target;
    });
    return [...parts.values()];
  };
  const agree = partsOf(samplePrograms(resolution, user.name, user.input)).length < 2;
  return agree ? [] : partsOf(resolution.linked.get(user.input) ?? []);
}

function obstacleTo(input: Input): string | undefined {
  if (input.marks.records.length > 0) return "cannot be copied, because it has mocks or fixtures";
  return input.hasConstructor
    ? "cannot be copied, because its constructor would run twice"
    : undefined;
}

export interface Copied {
  /** The private copies of shared code, each with its original. */
  readonly copies: ReadonlyMap<Input, Input>;
  /** The names that are contested once the copies have been made. */
  readonly contested: readonly Name[];
}

/** Changes the programs so that they use the copies. */
export function makePrivateCopies(resolution: Resolution, firstIndex: number): Copied {
  const copies = new Map<Input, Input>();
  const copyFor = ({ input, name }: Reference, programs: readonly Program[]): void => {
    const obstacle = obstacleTo(input);
    if (obstacle) throw disagreement(resolution, name, input.label, obstacle);
    const copy = { ...input, index: firstIndex + copies.size, isLazy: true, isChanged: true };
    const original = copies.get(input) ?? input;
    copies.set(copy, original);
    resolution.names.add(copy, original);
    const { linked } = resolution;
    const moved = new Set(programs);
    linked.set(input, linked.get(input)?.filter((program) => !moved.has(program)) ?? []);
    linked.set(copy, programs);
    for (const { inputs } of programs) {
      inputs.set(copy, inputs.get(input) ?? 0);
      inputs.delete(input);
    }
  };
  // A copy has variables of its own, so the code that uses those may have to be copied in turn.
  let contested: Name[] = [];
  for (let known = -1; known < copies.size; ) {
    known = copies.size;
    contested = contestedNames(resolution);
    for (const name of contested) {
      const isFunction = name.definitions.every(isCallable);
      for (const user of usersOf(resolution, name)) {
        if (isFunction && !isOptional(user)) continue;
        const [, ...others] = partition(resolution, user);
        for (const programs of others) copyFor(user, programs);
      }
    }
  }
  return { copies, contested };
}
