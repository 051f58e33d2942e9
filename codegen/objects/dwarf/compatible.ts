// Decides whether two types are compatible, by the rules that C has for separate files.
import {
  type BaseType,
  type CType,
  type FunctionType,
  type PlainType,
  plain,
  type RecordType,
} from "./model.ts";

/** The qualifiers of an array are those of its elements. */
export function qualifiersOf(type: CType): string[] {
  if (type.kind === "qualified") return [type.qualifier, ...qualifiersOf(type.target)];
  if (type.kind === "typedef") return qualifiersOf(type.target);
  return type.kind === "array" ? qualifiersOf(type.element) : [];
}

function sameQualifiers(a: CType, b: CType): boolean {
  const [first, second] = [new Set(qualifiersOf(a)), new Set(qualifiersOf(b))];
  return first.size === second.size && [...first].every((each) => second.has(each));
}

/** `long` and `long long` differ even where they have one size. Compilers order the words freely. */
function sameBase(a: BaseType, b: BaseType): boolean {
  const longs = ({ name }: BaseType): number => name.match(/\blong\b/g)?.length ?? 0;
  const isInteger = a.encoding === "signed" || a.encoding === "unsigned";
  return a.encoding === b.encoding && a.size === b.size && (!isInteger || longs(a) === longs(b));
}

function isInteger(type: PlainType): boolean {
  return type.kind === "enum" || (type.kind === "base" && type.encoding.endsWith("signed"));
}

/** Without a prototype, a caller widens such an argument and the function does not expect that. */
function isPromoted(type: CType): boolean {
  const inner = plain(type);
  return inner.kind === "base" && inner.size < (inner.encoding === "real" ? 8 : 4);
}

class Comparison {
  /** Pairs that are being compared, or were found alike. A struct may point to itself. */
  private readonly assumed = new Map<RecordType, Set<RecordType>>();

  qualified(a: CType, b: CType): boolean {
    return sameQualifiers(a, b) && this.values(a, b);
  }

  values(first: CType, second: CType): boolean {
    const [a, b] = [plain(first), plain(second)];
    if (a.kind === "enum" && b.kind === "enum") {
      const list = (type: typeof a): string => JSON.stringify(type.enumerators);
      return a.size === b.size && list(a) === list(b);
    }
    // Each enum is compatible with one integer type, and the compiler chooses its sign.
    if (a.kind === "enum" || b.kind === "enum") {
      return isInteger(a) && isInteger(b) && "size" in a && "size" in b && a.size === b.size;
    }
    switch (a.kind) {
      case "void":
      case "unsupported":
        return b.kind === a.kind;
      case "base":
        return b.kind === "base" && sameBase(a, b);
      case "pointer":
        return b.kind === "pointer" && this.qualified(a.target, b.target);
      case "array":
        return (
          b.kind === "array" &&
          (a.count ?? b.count) === (b.count ?? a.count) &&
          this.values(a.element, b.element)
        );
      case "function":
        return b.kind === "function" && this.functions(a, b);
      default:
        return b.kind === a.kind && this.records(a, b);
    }
  }

  private functions(a: FunctionType, b: FunctionType): boolean {
    if (!this.values(a.result, b.result)) return false;
    if (!a.isPrototyped || !b.isPrototyped) {
      const given = [a, b].filter(({ isPrototyped }) => isPrototyped);
      return given.every((each) => !each.isVariadic && !each.parameters.some(isPromoted));
    }
    return (
      a.isVariadic === b.isVariadic &&
      a.parameters.length === b.parameters.length &&
      a.parameters.every((each, index) => this.values(each, b.parameters[index] ?? each))
    );
  }

  private records(a: RecordType, b: RecordType): boolean {
    if (a.name !== b.name) return false;
    if (a === b || !a.members || !b.members || this.assumed.get(a)?.has(b)) return true;
    this.assumed.set(a, (this.assumed.get(a) ?? new Set()).add(b));
    return (
      a.size === b.size &&
      a.members.length === b.members.length &&
      a.members.every(({ name, type, bitOffset, bitSize }, index) => {
        const other = b.members?.[index];
        if (!other || other.name !== name) return false;
        const liesAlike = other.bitOffset === bitOffset && other.bitSize === bitSize;
        return liesAlike && this.qualified(type, other.type);
      })
    );
  }
}

/** Whether one object or function could be declared with both types. */
export function areCompatible(a: CType, b: CType): boolean {
  return new Comparison().qualified(a, b);
}

/** As `areCompatible`, for values, whose outermost qualifiers mean nothing. */
export function areCompatibleValues(a: CType, b: CType): boolean {
  return new Comparison().values(a, b);
}
