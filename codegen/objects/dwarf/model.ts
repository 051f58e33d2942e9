// C types as the compiler laid them out. Sizes are in bytes.
import type { Place } from "../../support/diagnostic.ts";

export interface BaseType {
  readonly kind: "base";
  readonly name: string;
  readonly size: number;
  readonly encoding: "signed" | "unsigned" | "boolean" | "real" | "complex";
}

export interface EnumType {
  readonly kind: "enum";
  readonly name: string | undefined;
  readonly size: number;
  readonly isSigned: boolean;
  /** Each value is in decimal, since it may be too large for a JavaScript number. */
  readonly enumerators: readonly { readonly name: string; readonly value: string }[];
}

export interface PointerType {
  readonly kind: "pointer";
  readonly size: number;
  readonly target: CType;
}

export interface ArrayType {
  readonly kind: "array";
  readonly element: CType;
  /** Undefined if the length is not given, or is known only at run time. */
  readonly count: number | undefined;
  /** A GNU vector, which is passed and assigned whole. */
  readonly isVector: boolean;
  /** Given where the compiler has padded the array, as clang pads a vector of three. */
  readonly size?: number | undefined;
}

export interface Member {
  readonly name: string | undefined;
  readonly type: CType;
  /** From the start of the struct, counted in the processor's own order of bits. */
  readonly bitOffset: number;
  /** Undefined unless it is a bit-field. */
  readonly bitSize: number | undefined;
}

/** Its members may lead back to it through pointers. */
export interface RecordType {
  readonly kind: "struct" | "union";
  readonly name: string | undefined;
  readonly size: number;
  /** Undefined if the type is incomplete. */
  readonly members: readonly Member[] | undefined;
}

export interface FunctionType {
  readonly kind: "function";
  readonly result: CType;
  readonly parameters: readonly CType[];
  readonly isVariadic: boolean;
  readonly isPrototyped: boolean;
}

/** A type that is neither another type's alias nor a qualified form of it. */
export type PlainType =
  | { readonly kind: "void" }
  | { readonly kind: "unsupported"; readonly name: string }
  | BaseType
  | EnumType
  | PointerType
  | ArrayType
  | RecordType
  | FunctionType;

export type Qualifier = "const" | "volatile" | "__restrict" | "_Atomic";

export type CType =
  | PlainType
  | { readonly kind: "typedef"; readonly name: string; readonly target: CType }
  | { readonly kind: "qualified"; readonly qualifier: Qualifier; readonly target: CType };

/** A function or a variable. */
export interface Declaration {
  readonly name: string;
  readonly type: CType;
  readonly place: Place;
  readonly isAtFileScope: boolean;
}

/** The type behind every typedef and qualifier. */
export function plain(type: CType): PlainType {
  return type.kind === "typedef" || type.kind === "qualified" ? plain(type.target) : type;
}

/** Drops the outermost qualifiers, and keeps a typedef's name. */
export function unqualified(type: CType): CType {
  return type.kind === "qualified" ? unqualified(type.target) : type;
}
