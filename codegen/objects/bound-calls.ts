// Finds the calls that an assembler or a linker has already bound to a function. They have no
// relocation, so they cannot be sent anywhere else.
import { groupBy } from "../support/groups.ts";
import type { ObjectFile, ObjectSymbol, Section } from "./model.ts";

interface Branch {
  readonly from: number;
  readonly to: number;
  /** It is a jump, which within one function may be no more than a loop. */
  readonly isJump: boolean;
}

/** After these two bytes, the opcode of a call is the place of a local variable, and a constant follows. */
const storesOrCompares = [0xc745, 0x817d];

function x86Branches(code: Buffer): Branch[] {
  const branches: Branch[] = [];
  for (let from = 0; from + 5 <= code.length; from++) {
    if (((code[from] ?? 0) & 0xfe) !== 0xe8) continue;
    if (from >= 2 && storesOrCompares.includes(code.readUInt16BE(from - 2))) continue;
    const distance = code.readInt32LE(from + 1);
    if (distance !== 0)
      branches.push({ from, to: from + 5 + distance, isJump: code[from] === 0xe9 });
  }
  return branches;
}

function aarch64Branches(code: Buffer): Branch[] {
  const branches: Branch[] = [];
  for (let from = 0; from + 4 <= code.length; from += 4) {
    const word = code.readInt32LE(from);
    const distance = (word << 6) >> 4;
    if (((word >> 26) & 0x1f) !== 0x05 || distance === 0) continue;
    branches.push({ from, to: from + distance, isJump: word > 0 });
  }
  return branches;
}

/** A distance of zero is left for a relocation to fill in. Other processors' assemblers bind no call of a global function. */
const finders = new Map([
  ["x86", x86Branches],
  ["x86-64", x86Branches],
  ["aarch64", aarch64Branches],
]);

const knownBranches = new WeakMap<Section, Map<number, Branch[]>>();

/** Where the next function of the section starts, or else where the section ends. */
export function endOf(object: ObjectFile, { section, offset }: ObjectSymbol): number {
  return [...object.locals(), ...object.globals]
    .filter(
      (other) => other.section === section && other.kind === "function" && other.offset > offset,
    )
    .reduce((end, other) => Math.min(end, other.offset), section?.bytes.length ?? 0);
}

/** Says who makes such calls of a function: other functions, only the function itself, or none. */
export function boundCallers(
  object: ObjectFile,
  target: ObjectSymbol,
): "others" | "itself" | "none" {
  const { section, offset } = target;
  if (section === undefined) return "none";
  const byTarget =
    knownBranches.get(section) ??
    groupBy(finders.get(object.machine)?.(section.bytes) ?? [], ({ to }) => to);
  knownBranches.set(section, byTarget);
  const branches = byTarget.get(offset) ?? [];
  if (branches.length === 0) return "none";
  const end = endOf(object, target);
  if (branches.some(({ from }) => from < offset || from >= end)) return "others";
  return branches.every(({ isJump }) => isJump) ? "none" : "itself";
}
