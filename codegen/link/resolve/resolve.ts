// The second part of the link step: works out the program that each test file would be alone.
import { checkExposedTypes } from "../../probe/exposed.ts";
import { UserError } from "../../support/diagnostic.ts";
import type { Gathered } from "../gather/gather.ts";
import type { Input } from "../gather/inputs.ts";
import type { Resolution } from "./bindings.ts";
import { type Copied, makePrivateCopies } from "./copies.ts";
import { type Exposure, exposeStatics } from "./exposed.ts";
import { rulesOf } from "./linkers.ts";
import { findMissing } from "./missing.ts";
import { findMocks, type Mock } from "./mocks.ts";
import { Names } from "./names.ts";
import { findPrograms, type Program } from "./programs.ts";

export interface Resolved extends Resolution, Copied {
  /** Every input of the command, in its order. */
  readonly inputs: readonly Input[];
  readonly mocks: readonly Mock[];
  readonly exposures: readonly Exposure[];
  /** Some linked input has a constructor. */
  readonly hasConstructor: boolean;
  /** The functions whose mocks some linked input switches off. */
  readonly switchedOff: ReadonlySet<string>;
}

function refuseLibcester(names: Names): void {
  const [foreign] = names.get("superTestInstance").definitions;
  if (foreign === undefined) return;
  throw new UserError({
    message:
      "this was compiled with a copy of libcester's own cester.h, so its cases would not run",
    place: { file: foreign.input.label },
    help: "delete that copy, and include <exotic/cester.h>",
  });
}

/** A mangled name already holds the types of its parameters, so only C names are checked. */
function checkTypes(exposures: readonly Exposure[]): void {
  const inC = exposures.filter(({ declared, isInline }) => !declared.startsWith("_Z") && !isInline);
  for (const source of new Set(inC.map((each) => each.source))) {
    const uses = inC.flatMap(({ source: from, user, declared }) => {
      const object = from === source && user.contents.open();
      return object ? [{ user: object, name: declared }] : [];
    });
    const object = source.contents.open();
    if (object) checkExposedTypes(object, source.label, uses);
  }
}

export function resolve(gathered: Gathered): Resolved {
  const { inputs, mocks, aliases, exposures } = exposeStatics(
    gathered.inputs,
    findMocks(gathered.inputs, gathered.libraries),
  );
  checkTypes(exposures);
  const exposed = { ...gathered, inputs };
  const names = new Names(exposed, mocks, aliases);
  refuseLibcester(names);
  const rules = rulesOf(gathered.linker);
  const programs = findPrograms(exposed, names, mocks, rules);
  const linked = new Map<Input, Program[]>();
  for (const program of programs) {
    for (const input of program.inputs.keys()) {
      if (!linked.get(input)?.push(program)) linked.set(input, [program]);
    }
  }
  const resolution = {
    names,
    rules,
    programs,
    linked,
    missing: findMissing(exposed, names, linked),
  };
  const { copies, contested } = makePrivateCopies(resolution, inputs.length);
  const hasConstructor = [...linked.keys()].some((input) => input.hasConstructor);
  const switchedOff = new Set([...linked.keys()].flatMap(({ marks }) => marks.switchedOff));
  return {
    ...resolution,
    inputs,
    mocks,
    exposures,
    copies,
    contested,
    hasConstructor,
    switchedOff,
  };
}
