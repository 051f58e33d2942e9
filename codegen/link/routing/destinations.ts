// Decides where each use of a contested name has to go, so that every file gets its own program.
import { isTestFile } from "../gather/inputs.ts";
import {
  bind,
  bindOrBorrow,
  bindUser,
  canRedirect,
  isCallable,
  isOptional,
  keepsAddress,
  linkedDefinitions,
  type Resolution,
  samplePrograms,
  type Target,
  usersOf,
} from "../resolve/bindings.ts";
import { isMocked } from "../resolve/contested.ts";
import { disagreement } from "../resolve/copies.ts";
import type { Name, Reference } from "../resolve/names.ts";

/**
 * The "real slot" leads to the definition that the running file's program has. The "mock slot" does
 * the same, unless that file has a mock.
 */
export type Destination = Target | "real slot" | "mock slot";

export interface Destinations {
  readonly users: ReadonlyMap<Reference, Destination>;
  /** Where shared libraries have to go, if that is into the program. Mocks reach them in another way. */
  readonly exported: Destination | undefined;
}

function destinationForLibraries(
  resolution: Resolution,
  name: Name,
  exportsAll: boolean,
): Destination | undefined {
  // The generated code finds libraries' functions with `dlsym`, so that name stays the system's.
  if (name.text === "dlsym") return undefined;
  const library = resolution.names.libraries.find((one) => one.imports().has(name.text));
  const symbol = library?.imports().get(name.text);
  const definitions = linkedDefinitions(resolution, name);
  const hasMock = isMocked(resolution, name);
  const isReplaced = name.inTestFiles.size > 0 || hasMock;
  if (!library && !(exportsAll && isReplaced && definitions.every(isCallable))) return undefined;
  // A library that is loaded later finds a function of the program, and so its mock, by this name.
  const isOurs = hasMock && !resolution.names.libraryOf(name.text);

  const canGoWithout = symbol !== undefined && isOptional({ symbol });
  const targets = samplePrograms(resolution, name).map((program): Target | "null" => {
    const target = (canGoWithout ? bind : bindOrBorrow)(resolution, program, name);
    if (target === "absent" && canGoWithout && !program.mockOf(name.text)) return "null";
    return typeof target !== "string" && target.symbol.isHidden && !isOurs ? "library" : target;
  });
  const [first] = targets;
  const agree = targets.every((target) => target === first);
  if (agree && first === "null") return undefined;
  if (targets.every((target) => target !== "null" && isCallable(target))) {
    if (isOurs) return "mock slot";
    if (!agree) return "real slot";
  }
  if (agree) return typeof first === "string" ? undefined : first;
  throw disagreement(resolution, name, library?.file.path ?? "", "is a shared library");
}

export function destinationsOf(
  resolution: Resolution,
  name: Name,
  exportsAll: boolean,
): Destinations {
  const users = usersOf(resolution, name);
  const exported = destinationForLibraries(resolution, name, exportsAll);
  const called = users
    .filter(({ input }) => !isTestFile(input))
    .flatMap(({ input }) => samplePrograms(resolution, name, input))
    .map((program) => bindOrBorrow(resolution, program, name))
    .filter(isCallable);
  const varies = new Set(called).size > 1 || exported === "real slot";
  const hasMock = isMocked(resolution, name);

  const destinationOf = (user: Reference): Destination => {
    const program = resolution.linked.get(user.input)?.[0];
    if (program === undefined) return "absent";
    const target = bindUser(resolution, program, user);
    if (!canRedirect(program, user, target)) return target;
    if (hasMock && !user.skipsMock) return "mock slot";
    if (!varies) return target;
    // A test file's own calls need no slot, so they are right in its constructors too. An address
    // that it takes must be the one that shared code sees.
    return user.input !== program.file || keepsAddress(user) ? "real slot" : target;
  };
  return { users: new Map(users.map((user) => [user, destinationOf(user)])), exported };
}
