// Works out what the macros of fakes_typed.h need to know in order to define each fake.
import { qualifiersOf } from "../objects/dwarf/compatible.ts";
import { type CType, plain, unqualified } from "../objects/dwarf/model.ts";
import { noTag, spell } from "../objects/dwarf/spell.ts";
import { cString } from "../support/quote.ts";
import { type TypeTable, UnsupportedType } from "../types/table.ts";
import { cannotFake, type Signature } from "./signatures.ts";

/** The values that templates/probe/prelude.h.hbs puts in a fake's macros. */
export interface Fake {
  readonly name: string;
  /** As a C string. */
  readonly symbol: string;
  readonly gives: "VALUE" | "NOTHING";
  readonly takes: "FIXED" | "VARIADIC";
  readonly result: string;
  readonly callee: string;
  readonly neverReturns: number;
  readonly isStatic: boolean;
  readonly isPrivate: boolean;
  readonly isImplied: boolean;
  /** `id` names the parameter's C type, and `type` is the index of its layout in the table. */
  readonly parameters: readonly { name: string; id: number; type: number }[];
  /** The parameter types that no earlier fake of the file has. */
  readonly newParameterTypes: readonly { id: number; spelling: string }[];
  readonly parameterList: string;
  readonly argumentList: string;
  readonly last: string;
}

const writeMock = "write a mock of it with `CESTER_MOCK_FUNCTION` instead";
const vaList: CType = { kind: "unsupported", name: "__builtin_va_list" };
const vaListMatcher = "struct cester__only_CESTER_ANY_matches_a_va_list";

/** On x86-64 a `va_list` is an array, so a parameter is a pointer to a struct with a hidden name. */
function isVaList(type: CType): boolean {
  if (type.kind === "typedef" && /^(__builtin_|__gnuc_)?va_list$/.test(type.name)) return true;
  if (type.kind === "typedef" || type.kind === "qualified") return isVaList(type.target);
  const target = type.kind === "pointer" ? plain(type.target) : type;
  return target.kind === "struct" && /__va_list(_tag)?$/.test(target.name ?? "");
}

export function hasConstMember(type: CType): boolean {
  const inner = plain(type);
  if (inner.kind === "array") return hasConstMember(inner.element);
  const members = ("members" in inner && inner.members) || [];
  return members.some(({ type }) => qualifiersOf(type).includes("const") || hasConstMember(type));
}

/** A type that C code can name, and that is passed in the same way. */
function nameable(given: CType): CType {
  const type = unqualified(given);
  const spelling = spell(type);
  if (!spelling.includes(noTag) && !spelling.includes("__va_list_tag")) return type;
  if (type.kind === "pointer") return { ...type, target: { kind: "void" } };
  if (type.kind === "enum" && type.size === 4) {
    return { kind: "unsupported", name: type.isSigned ? "int" : "unsigned" };
  }
  throw new UnsupportedType(`\`${spelling}\` has no name`);
}

function describeFake(signature: Signature, table: TypeTable, ids: Map<string, number>): Fake {
  const { name, type } = signature;
  const newParameterTypes: { id: number; spelling: string }[] = [];
  const parameters = type.parameters.map((given, index) => {
    const isOpaque = isVaList(given);
    const description = isOpaque ? table.opaqueLayout() : table.layoutOf(given);
    const passed = isOpaque ? vaList : nameable(given);
    const spelling = isOpaque ? vaListMatcher : spell(passed);
    if (!ids.has(spelling)) {
      newParameterTypes.push({ id: ids.size, spelling });
      ids.set(spelling, ids.size);
    }
    const isExact = isOpaque || passed === unqualified(given);
    return {
      name: `cester__${index}`,
      id: ids.get(spelling) ?? 0,
      type: description,
      passed,
      isExact,
    };
  });
  const result = nameable(type.result);
  const inner = plain(result);
  if (inner.kind === "unsupported" && result === unqualified(type.result)) {
    throw new UnsupportedType(`it returns ${inner.name}`);
  }
  if ("members" in inner && !inner.members) {
    throw new UnsupportedType(`\`${spell(inner)}\` is incomplete`);
  }
  const isExact = result === type.result && parameters.every((each) => each.isExact);
  const declarations = parameters.map((each) => spell(each.passed, each.name));
  return {
    name,
    symbol: cString(signature.symbol),
    gives: inner.kind === "void" ? "NOTHING" : "VALUE",
    takes: type.isVariadic ? "VARIADIC" : "FIXED",
    result: spell(result),
    callee: isExact ? `cester__function_${name}` : `__typeof__(${name})`,
    neverReturns: Number(signature.neverReturns),
    isStatic: signature.isStatic,
    isPrivate: signature.isPrivate,
    isImplied: signature.isImplied,
    parameters,
    newParameterTypes,
    parameterList: [...declarations, ...(type.isVariadic ? ["..."] : [])].join(", ") || "void",
    argumentList: parameters.map((each) => each.name).join(", "),
    last: parameters.at(-1)?.name ?? "~",
  };
}

export function describeFakes(signatures: readonly Signature[], table: TypeTable): Fake[] {
  const ids = new Map<string, number>();
  return signatures.map((signature) => {
    const { name, place, type } = signature;
    if (!type.isPrototyped || (type.isVariadic && type.parameters.length === 0)) {
      const help = `declare its parameters, or \`${name}(void)\` if it has none`;
      throw cannotFake(name, place, "its declaration does not give its parameters", help);
    }
    try {
      return describeFake(signature, table, ids);
    } catch (error) {
      if (!(error instanceof UnsupportedType)) throw error;
      throw cannotFake(name, place, error.message, writeMock);
    }
  });
}
