// Finds a file's expectations and checks each against its fake, for a clearer error than the
// preprocessor would give.
import { spell } from "../objects/dwarf/spell.ts";
import { UserError } from "../support/diagnostic.ts";
import type { Preprocessed } from "./preprocessed.ts";
import { expectedCall, type Signature } from "./signatures.ts";

/** How many variable arguments the macros of fakes_typed.h can take. */
const variableLimit = 12;

export interface Expectation {
  /** The index of its first token. */
  readonly index: number;
  readonly role: string;
  readonly name: string;
  /** How many arguments follow the function's name. */
  readonly given: number;
}

/** Each reads `cester__expected_call(role, f, arguments...)`. */
export function findExpectations(file: Preprocessed): Expectation[] {
  return file.usesOf(expectedCall).map((index) => {
    let given = 0;
    for (let at = index + 5; !/^\)?$/.test(file.at(at)); at = file.closing(at) + 1) {
      given += Number(file.at(at) === ",");
    }
    return { index, role: file.at(index + 2), name: file.at(index + 4), given };
  });
}

export function checkExpectations(file: Preprocessed, signatures: readonly Signature[]): void {
  for (const { index, role, name, given } of findExpectations(file)) {
    const signature = signatures.find((each) => each.name === name && each.index < index);
    if (signature === undefined) {
      throw new UserError({
        message: `\`${name}\` has no fake at this point in the file`,
        place: file.placeOf(index),
        help: `write \`CESTER_FAKE(${name});\` above, outside any function`,
      });
    }
    const { parameters, isVariadic } = signature.type;
    const [least, most] = [parameters.length, parameters.length + (isVariadic ? variableLimit : 0)];
    if ((given >= least && given <= most) || (given === 0 && role !== "CESTER__EXPECTED")) continue;
    const wanted = isVariadic
      ? `${least} to ${most} arguments`
      : `${least} argument${least === 1 ? "" : "s"}`;
    throw new UserError({
      message: `an expectation of \`${name}\` takes ${wanted}, and this one has ${given}`,
      place: file.placeOf(index),
      notes: [{ message: `it is declared as \`${spell(signature.type, name)}\`` }],
      help:
        isVariadic && given > most
          ? "leave out the last ones, or check them in a `calls` function"
          : `give one for each parameter; \`CESTER_ANY\` matches anything, and \`cester_expect_any(${name})\` any call`,
    });
  }
}
