// Checks each expectation against its fake, for a clearer error than the
// preprocessor would give.
import { spell } from "../objects/dwarf/spell.ts";
import { UserError } from "../support/diagnostic.ts";
import type { Preprocessed } from "./preprocessed.ts";
import { expectedCall, type Signature } from "./signatures.ts";

/** How many variable arguments the macros of fakes_typed.h can take. */
const variableLimit = 12;

export function checkExpectations(file: Preprocessed, signatures: readonly Signature[]): void {
  // The call reads `cester__expected_call(role, f, arguments...)`.
  for (const { start, heads } of file.callsOf(expectedCall)) {
    const [role, name] = heads;
    const signature = signatures.find((each) => each.name === name && each.start < start);
    if (signature === undefined) {
      throw new UserError({
        message: `\`${name}\` has no fake at this point in the file`,
        place: file.placeAt(start),
        help: `write \`CESTER_FAKE(${name});\` above, outside any function`,
      });
    }
    const given = heads.length - 2;
    const { parameters, isVariadic } = signature.type;
    const [least, most] = [parameters.length, parameters.length + (isVariadic ? variableLimit : 0)];
    if ((given >= least && given <= most) || (given === 0 && role !== "CESTER__EXPECTED")) continue;
    const wanted = isVariadic
      ? `${least} to ${most} arguments`
      : `${least} argument${least === 1 ? "" : "s"}`;
    throw new UserError({
      message: `an expectation of \`${name}\` takes ${wanted}, and this one has ${given}`,
      place: file.placeAt(start),
      notes: [{ message: `it is declared as \`${spell(signature.type, name)}\`` }],
      help:
        isVariadic && given > most
          ? "leave out the last ones, or check them in a `calls` function"
          : `give one for each parameter; \`CESTER_ANY\` matches anything, and \`cester_expect_any(${name})\` any call`,
    });
  }
}
