// Turns DWARF entries into C types.
import { Attribute, cppLanguages, Encoding, Tag } from "./codes.ts";
import { unreadable } from "./cursor.ts";
import type { Entry } from "./entries.ts";
import {
  type BaseType,
  type CType,
  type EnumType,
  type FunctionType,
  type Member,
  plain,
  type Qualifier,
  type RecordType,
} from "./model.ts";

/** No real declarator nests this deeply, so a longer chain of types is a cycle. */
const deepestType = 200;

const encodings: Readonly<Record<number, BaseType["encoding"]>> = {
  [Encoding.Boolean]: "boolean",
  [Encoding.Complex]: "complex",
  [Encoding.Float]: "real",
  [Encoding.Signed]: "signed",
  [Encoding.SignedChar]: "signed",
  [Encoding.Unsigned]: "unsigned",
  [Encoding.UnsignedChar]: "unsigned",
  [Encoding.Unicode]: "unsigned",
};

const qualifiers: Readonly<Record<number, Qualifier>> = {
  [Tag.Const]: "const",
  [Tag.Volatile]: "volatile",
  [Tag.Restrict]: "__restrict",
  [Tag.Atomic]: "_Atomic",
};

const scopes: readonly number[] = [Tag.Namespace, Tag.Structure, Tag.Class, Tag.Union];

const sizeOf = (entry: Entry): number => entry.number(Attribute.ByteSize) ?? 0;

const childrenOf = (entry: Entry, tag: Tag): Entry[] =>
  entry.children.filter((child) => child.tag === tag);

const isCpp = (entry: Entry): boolean =>
  cppLanguages.includes(entry.root.number(Attribute.Language) ?? 0);

/** In C++, a type that is declared inside a namespace or a struct is named through it. */
function scopedName(entry: Entry): string | undefined {
  let { name, parent } = entry;
  if (name === undefined || !isCpp(entry)) return name;
  for (; parent && scopes.includes(parent.tag); parent = parent.parent) {
    if (parent.name !== undefined) name = `${parent.name}::${name}`;
  }
  return name;
}

function baseType(entry: Entry): CType {
  const name = entry.name ?? "a type with no name";
  const encoding = encodings[entry.number(Attribute.Encoding) ?? 0];
  if (encoding === undefined) return { kind: "unsupported", name };
  if (entry.flag(Attribute.Endianity)) {
    return { kind: "unsupported", name: `${name} with a scalar_storage_order` };
  }
  return { kind: "base", name, size: sizeOf(entry), encoding };
}

/** DWARF 2 gives a member's offset as a program, which adds a LEB128 number to an address. */
function memberOffset(entry: Entry): number {
  const location = entry.attributes.get(Attribute.MemberLocation);
  if (!Buffer.isBuffer(location)) return entry.number(Attribute.MemberLocation) ?? 0;
  return location.subarray(1).reduceRight((sum, byte) => sum * 128 + (byte & 0x7f), 0);
}

export class TypeReader {
  private readonly entries: ReadonlyMap<number, Entry>;
  private readonly isLittleEndian: boolean;
  private readonly label: string;
  private readonly types = new Map<Entry, CType>();
  /** Members are read after their struct is known, because they may point back to it. */
  private readonly unfilled: { entry: Entry; members: Member[] }[] = [];
  private depth = 0;

  constructor(entries: ReadonlyMap<number, Entry>, isLittleEndian: boolean, label: string) {
    this.entries = entries;
    this.isLittleEndian = isLittleEndian;
    this.label = label;
  }

  /** The type of a function's or a variable's entry. */
  declaredBy(declaration: Entry): CType {
    const isFunction = declaration.tag === Tag.Function;
    const type = isFunction ? this.functionType(declaration) : this.target(declaration);
    for (let next = this.unfilled.pop(); next; next = this.unfilled.pop()) {
      for (const child of next.entry.children) {
        const isData = child.tag === Tag.Member && !child.flag(Attribute.Declaration);
        if (isData || child.tag === Tag.Inheritance) next.members.push(this.member(child));
      }
    }
    return type;
  }

  /** The type that an entry's type attribute refers to. */
  private target(from: Entry): CType {
    const value = from.attributes.get(Attribute.Type);
    if (value === undefined) return { kind: "void" };
    const isReference = typeof value === "object" && "reference" in value;
    const entry = isReference ? this.entries.get(value.reference) : undefined;
    if (entry === undefined) throw unreadable(this.label, "a type is missing");
    if (++this.depth > deepestType) throw unreadable(this.label, "a type contains itself");
    const type = this.types.get(entry) ?? this.read(entry);
    this.depth--;
    this.types.set(entry, type);
    return type;
  }

  private read(entry: Entry): CType {
    const qualifier = qualifiers[entry.tag];
    if (qualifier) {
      const target = this.target(entry);
      // gcc qualifies a function type to record `noreturn` or `const`, which C cannot spell so.
      return plain(target).kind === "function" ? target : { kind: "qualified", qualifier, target };
    }
    switch (entry.tag) {
      case Tag.Base:
        return baseType(entry);
      case Tag.Typedef:
        return { kind: "typedef", name: scopedName(entry) ?? "", target: this.target(entry) };
      case Tag.Pointer:
        return { kind: "pointer", size: entry.unit.addressSize, target: this.target(entry) };
      case Tag.Array:
        return this.arrayType(entry);
      case Tag.Enumeration:
        return this.enumType(entry);
      case Tag.Structure:
      case Tag.Class:
      case Tag.Union:
        return this.recordType(entry);
      case Tag.FunctionType:
        return this.functionType(entry);
      default:
        return { kind: "unsupported", name: entry.name ?? "a C++ reference or member pointer" };
    }
  }

  /** One entry holds all the dimensions of an array. */
  private arrayType(entry: Entry): CType {
    const isVector = entry.flag(Attribute.Vector);
    const size = isVector ? entry.number(Attribute.ByteSize) : undefined;
    const dimensions = childrenOf(entry, Tag.Subrange);
    if (dimensions.length > deepestType) throw unreadable(this.label, "an array is too deep");
    return dimensions.reduceRight((element: CType, range): CType => {
      const last = range.number(Attribute.UpperBound);
      const count = range.number(Attribute.Count) ?? (last === undefined ? undefined : last + 1);
      return { kind: "array", element, count, isVector, size };
    }, this.target(entry));
  }

  private enumType(entry: Entry): EnumType {
    const size = Math.min(Math.max(sizeOf(entry), 1), 16);
    const values = childrenOf(entry, Tag.Enumerator).map((child) => ({
      name: child.name ?? "",
      value: child.constant(Attribute.ConstantValue) ?? 0n,
    }));
    const underlying = plain(this.target(entry));
    const isSigned =
      underlying.kind === "base"
        ? underlying.encoding === "signed"
        : values.some(({ value }) => value < 0n);
    const wrap = isSigned ? BigInt.asIntN : BigInt.asUintN;
    const enumerators = values.map(({ name, value }) => ({
      name,
      value: String(wrap(size * 8, value)),
    }));
    return { kind: "enum", name: scopedName(entry), size, isSigned, enumerators };
  }

  private recordType(entry: Entry): RecordType {
    const members = entry.flag(Attribute.Declaration) ? undefined : [];
    if (members) this.unfilled.push({ entry, members });
    const kind = entry.tag === Tag.Union ? "union" : "struct";
    return { kind, name: scopedName(entry), size: sizeOf(entry), members };
  }

  private member(entry: Entry): Member {
    const bitSize = entry.number(Attribute.BitSize);
    let bitOffset = entry.number(Attribute.DataBitOffset) ?? memberOffset(entry) * 8;
    // The older attribute counts from the most significant bit of the word that holds the field.
    const fromTop = entry.number(Attribute.BitOffset);
    if (fromTop !== undefined) {
      bitOffset += this.isLittleEndian ? sizeOf(entry) * 8 - fromTop - (bitSize ?? 0) : fromTop;
    }
    return { name: entry.name, type: this.target(entry), bitOffset, bitSize };
  }

  private functionType(entry: Entry): FunctionType {
    const isPrototyped = entry.flag(Attribute.Prototyped) || isCpp(entry);
    return {
      kind: "function",
      result: this.target(entry),
      parameters: childrenOf(entry, Tag.Parameter).map((child) => this.target(child)),
      isVariadic: isPrototyped && childrenOf(entry, Tag.UnspecifiedParameters).length > 0,
      isPrototyped,
    };
  }
}
