// Decides whether `cester_assert_eq` and `_ne` in C can compare two operands.
import { areCompatibleValues } from "../objects/dwarf/compatible.ts";
import { type PlainType, plain } from "../objects/dwarf/model.ts";
import { isChar } from "./table.ts";

function isNumber(type: PlainType): boolean {
  return type.kind === "enum" || (type.kind === "base" && type.encoding !== "complex");
}

function isText(type: PlainType): boolean {
  if (type.kind === "array") return !type.isVector && isChar(type.element);
  return type.kind === "pointer" && isChar(type.target);
}

/** What to do about two operands that cannot be compared. Undefined if they can. */
export function adviceFor(a: PlainType, b: PlainType): string | undefined {
  if ((isNumber(a) && isNumber(b)) || (isText(a) && isText(b))) return undefined;
  if (a.kind === "pointer" && b.kind === "pointer") {
    const isGeneric = [a, b].some(({ target }) => plain(target).kind === "void");
    if (isGeneric || areCompatibleValues(a.target, b.target)) return undefined;
    return "to compare their addresses, cast one of them to `void *`";
  }
  if (areCompatibleValues(a, b)) return undefined;
  const kinds = [a.kind, b.kind];
  if (kinds.includes("pointer") && kinds.includes("array")) {
    return "write `&array[0]` to compare addresses, or use `cester_assert_array_eq` for the elements";
  }
  if (kinds.includes("pointer") && [a, b].some(isNumber)) return "write a null pointer as `NULL`";
  return "give two values of one type, or two numbers";
}
