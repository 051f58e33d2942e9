// The numbers that the DWARF standard gives to the tags, attributes and encodings that we read.

export enum Tag {
  Array = 0x01,
  Class = 0x02,
  Enumeration = 0x04,
  Parameter = 0x05,
  Member = 0x0d,
  Pointer = 0x0f,
  Structure = 0x13,
  FunctionType = 0x15,
  Typedef = 0x16,
  Union = 0x17,
  UnspecifiedParameters = 0x18,
  Inheritance = 0x1c,
  Subrange = 0x21,
  Base = 0x24,
  Const = 0x26,
  Enumerator = 0x28,
  Function = 0x2e,
  Variable = 0x34,
  Volatile = 0x35,
  Restrict = 0x37,
  Namespace = 0x39,
  Atomic = 0x47,
}

export enum Attribute {
  Name = 0x03,
  ByteSize = 0x0b,
  BitOffset = 0x0c,
  BitSize = 0x0d,
  LineTable = 0x10,
  Language = 0x13,
  ConstantValue = 0x1c,
  Prototyped = 0x27,
  UpperBound = 0x2f,
  Count = 0x37,
  MemberLocation = 0x38,
  File = 0x3a,
  Line = 0x3b,
  Declaration = 0x3c,
  Encoding = 0x3e,
  Type = 0x49,
  Endianity = 0x65,
  DataBitOffset = 0x6b,
  StringOffsetsBase = 0x72,
  SplitFile = 0x76,
  Vector = 0x2107,
  GnuSplitFile = 0x2130,
}

export enum Encoding {
  Boolean = 0x02,
  Complex = 0x03,
  Float = 0x04,
  Signed = 0x05,
  SignedChar = 0x06,
  Unsigned = 0x07,
  UnsignedChar = 0x08,
  Unicode = 0x10,
}

/** The values of the language attribute that stand for some version of C++. */
export const cppLanguages: readonly number[] = [0x04, 0x19, 0x1a, 0x21, 0x2a, 0x2b, 0x3a];
