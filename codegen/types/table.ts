// Builds a table of the layouts by which the runtime compares and shows values.
//
// A table is 32-bit words. A layout is the four words of `struct cester__layout`, and then its rows:
//   an array:      element
//   a struct:      name, type, offset, bit offset, bit size     for each member
//   an integer:    name, low half, high half                    for each enumerator
// A word that refers to a name or a layout holds the distance to it in words, so a table needs no
// relocations. c-runtime/src/assert/typed_values.c reads all this.
import { qualifiersOf } from "../objects/dwarf/compatible.ts";
import {
  type ArrayType,
  type BaseType,
  type CType,
  type EnumType,
  type Member,
  type PlainType,
  plain,
} from "../objects/dwarf/model.ts";
import { halfOf, spell } from "../objects/dwarf/spell.ts";

/** In the order of `enum cester__kind`. */
enum Kind {
  Signed,
  Unsigned,
  Real,
  Pointer,
  TextPointer,
  TextArray,
  Array,
  Struct,
  Union,
  Opaque,
}

/** A number, or a reference to the word with this index. */
export type Word = number | { readonly to: number };

/** A type whose values the runtime cannot compare. The message names it. */
export class UnsupportedType extends Error {}

/** The runtime follows a type by recursion, on a stack that may be small. */
const deepestValue = 200;

/** The types that are `float`, `double` or `long double` under another name are included. */
const standardReal = /^(float|double|long double|_Float32|_Float64|_Float32x|_Float64x)$/;

const booleans = [
  { name: "false", value: "0" },
  { name: "true", value: "1" },
];

export function isChar(type: CType): boolean {
  const inner = plain(type);
  return inner.kind === "base" && inner.name === "char";
}

/** A flexible array member is not part of its struct's value, and nor is an unnamed bit-field. */
function isPartOfValue({ name, type, bitSize }: Member): boolean {
  const inner = plain(type);
  if (inner.kind === "array") return Boolean(inner.count);
  return name !== undefined || bitSize === undefined;
}

/** An anonymous union is known by the names of its members. */
function nameOf(member: Member): string {
  const inner = plain(member.type);
  if (member.name !== undefined || inner.kind !== "union") return member.name ?? "";
  return `(${(inner.members ?? []).map(nameOf).filter(Boolean).join("|")})`;
}

export class TypeTable {
  readonly words: number[];
  private readonly isLittleEndian: boolean;
  private readonly added = new Map<string, number>();
  private readonly known = new Map<PlainType, number>();
  private depth = 0;

  /** The first `reserved` words are the caller's. */
  constructor(isLittleEndian: boolean, reserved = 0) {
    this.isLittleEndian = isLittleEndian;
    this.words = new Array<number>(reserved).fill(0);
  }

  /** Gives the index of these words, which are added unless the table has them. */
  add(words: readonly Word[]): number {
    const key = JSON.stringify(words);
    const known = this.added.get(key);
    if (known !== undefined) return known;
    this.added.set(key, this.words.length);
    for (const word of words) {
      this.words.push((typeof word === "number" ? word : word.to - this.words.length) >>> 0);
    }
    return this.words.length - words.length;
  }

  /** Gives the index of the type's layout. */
  layoutOf(type: CType): number {
    const inner = plain(type);
    try {
      if (++this.depth > deepestValue) {
        throw new UnsupportedType(`its parts are nested more than ${deepestValue} deep`);
      }
      const index = this.known.get(inner) ?? this.add(this.describe(inner));
      this.known.set(inner, index);
      return index;
    } finally {
      this.depth--;
    }
  }

  /** For a value that is never looked into. */
  opaqueLayout(): number {
    return this.add([Kind.Opaque, 0, 0, 0]);
  }

  toBytes(): Buffer {
    const bytes = Buffer.alloc(4 * this.words.length);
    for (const [index, word] of this.words.entries()) bytes.writeUInt32LE(word, 4 * index);
    return this.isLittleEndian ? bytes : bytes.swap32();
  }

  private name(text: string): Word {
    const count = (Buffer.byteLength(text) >> 2) + 1;
    const bytes = Buffer.concat([Buffer.from(text)], 4 * count);
    if (!this.isLittleEndian) bytes.swap32();
    return { to: this.add(Array.from({ length: count }, (_, at) => bytes.readUInt32LE(4 * at))) };
  }

  private describe(type: PlainType): Word[] {
    if ("size" in type && Number(type.size) >= 2 ** 31) {
      throw new UnsupportedType(`\`${spell(type)}\` takes 2 GiB or more`);
    }
    switch (type.kind) {
      case "base":
        return this.describeBase(type);
      case "enum":
        return this.describeEnum(type);
      case "pointer":
        return [isChar(type.target) ? Kind.TextPointer : Kind.Pointer, type.size, 0, 0];
      case "array":
        return this.describeArray(type);
      case "struct":
      case "union":
        if (!type.members) throw new UnsupportedType(`\`${spell(type)}\` is incomplete`);
        if (type.kind === "union") return [Kind.Union, type.size, 0, 0];
        return this.describeStruct(type.size, type.members);
      default:
        throw new UnsupportedType(`values of \`${spell(type)}\` cannot be compared`);
    }
  }

  private describeEnum({
    isSigned,
    size,
    enumerators,
  }: Pick<EnumType, "isSigned" | "size" | "enumerators">): Word[] {
    const rows = enumerators.flatMap(({ name, value }) => [
      this.name(name),
      ...[0n, 32n].map((shift) => Number(BigInt.asUintN(32, BigInt(value) >> shift))),
    ]);
    return [isSigned ? Kind.Signed : Kind.Unsigned, size, 0, enumerators.length, ...rows];
  }

  private describeArray(type: ArrayType): Word[] {
    const { count, isVector } = type;
    if (isChar(type.element) && !isVector) return [Kind.TextArray, count ?? 0, 0, 0];
    if (count === undefined) {
      throw new UnsupportedType(`the length of \`${spell(type)}\` is not a constant`);
    }
    const element = this.layoutOf(type.element);
    const step = this.words[element + 1] ?? 0;
    const size = type.size ?? count * step;
    // clang packs a vector of `bool` into bits, and pads an atomic struct without saying so in DWARF.
    const isPadded = qualifiersOf(type.element).includes("_Atomic") && (step & (step - 1)) !== 0;
    if (size < count * step || isPadded || (step === 0 && plain(type.element).kind === "array")) {
      throw new UnsupportedType(`the elements of \`${spell(type)}\` cannot be told apart`);
    }
    return [Kind.Array, size, 0, count, { to: element }];
  }

  private describeBase(type: BaseType): Word[] {
    const { size, encoding, name } = type;
    if (encoding === "complex") {
      const half = { type: halfOf(type), bitSize: undefined };
      return this.describeStruct(size, [
        { ...half, name: "real", bitOffset: 0 },
        { ...half, name: "imaginary", bitOffset: size * 4 },
      ]);
    }
    if (encoding === "boolean") {
      return this.describeEnum({ isSigned: false, size, enumerators: booleans });
    }
    // The unused bits of a `_BitInt` may hold anything.
    const isKnown = encoding === "real" ? standardReal.test(name) : !/_(Bit|Ext)Int/.test(name);
    if (!isKnown || size > 16) {
      throw new UnsupportedType(`values of \`${name}\` cannot be compared`);
    }
    const kinds = { signed: Kind.Signed, unsigned: Kind.Unsigned, real: Kind.Real };
    return [kinds[encoding], size, Number(isChar(type)), 0];
  }

  private describeStruct(size: number, all: readonly Member[]): Word[] {
    const members = all.filter(isPartOfValue);
    const rows = members.flatMap((member) => [
      this.name(nameOf(member)),
      { to: this.layoutOf(member.type) },
      Math.floor(member.bitOffset / 8),
      member.bitOffset % 8,
      member.bitSize ?? 0,
    ]);
    return [Kind.Struct, size, 0, members.length, ...rows];
  }
}
