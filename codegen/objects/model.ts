// One interface to object files, whichever format they are in.

export type Format = "elf" | "macho" | "coff";

export interface ObjectSymbol {
  /** The name as C spells it, without the underscore that some platforms put in front. */
  readonly name: string;
  /** Its position in the object's symbol table. */
  readonly index: number;
  readonly binding: "local" | "global" | "weak";
  readonly state: "defined" | "undefined" | "common";
  readonly kind: "function" | "variable" | "section";
  /** Many objects may hold a copy, of which the linker keeps one, as with C++ inline functions. */
  readonly isInline: boolean;
  /** Nothing outside the program can replace it, so a compiler feels free to inline it. */
  readonly isHidden: boolean;
  /** The section that holds its definition. */
  readonly section: Section | undefined;
  /** Its offset in that section. */
  readonly offset: number;
}

export interface Relocation {
  /** The place in the section that the linker fills in. */
  readonly offset: number;
  /** Undefined where Mach-O has already written an address of the object into that place. */
  readonly symbol: ObjectSymbol | undefined;
  /** Undefined where the format keeps the addend in the section's bytes. */
  readonly addend: number | undefined;
  /** The place is a call or a jump, so the symbol's address is not kept. */
  readonly isCall: boolean;
  /** Where the relocation's own record starts in the file. */
  readonly position: number;
}

export interface Section {
  /** The name as the format spells it, such as `.debug_info` or `__debug_info`. */
  readonly name: string;
  readonly bytes: Buffer;
  /** "metadata" describes the program without being run: debugging and unwinding tables. */
  readonly role: "code" | "data" | "constructors" | "metadata";
  relocations(): readonly Relocation[];
}

/** Changes to an object's symbols. Every key is a name as it stands before the changes. */
export interface Edits {
  /** New names for global symbols. Relocations follow the symbol. */
  readonly renames: ReadonlyMap<string, string>;
  /** For symbols that the object defines: the name that its own uses are to refer to instead. */
  readonly redirects: ReadonlyMap<string, string>;
  /** For local symbols: a new global name, which the object's own uses then refer to as well. */
  readonly exports: ReadonlyMap<string, string>;
  /**
   * Keeps the object's constructors and destructors from running by themselves. Each of its
   * `startTables` becomes an array that ends in null, whose name is this prefix and its number.
   */
  readonly tablePrefix?: string;
}

/** What a linker needs to know to resolve names. */
export interface SymbolTable {
  /** The symbols that are not local, whether defined or not. */
  readonly globals: readonly ObjectSymbol[];
}

export interface ObjectFile extends SymbolTable {
  readonly format: Format;
  /** The processor, such as "x86-64", or its number in the format if it has no name here. */
  readonly machine: string;
  readonly isLittleEndian: boolean;
  readonly addressSize: 4 | 8;
  readonly bytes: Buffer;
  readonly sections: readonly Section[];
  /** It has a section of constructors, which run before `main`. */
  readonly hasConstructor: boolean;
  /** It also holds gcc's intermediate code, or holds nothing else. */
  readonly hasIntermediateCode: boolean;
  /** Local symbols are read only when asked for, since there are many and they seldom matter. */
  locals(): readonly ObjectSymbol[];
  /** The names of the sections of constructors and destructors that `tablePrefix` acts on. Only ELF has any. */
  startTables(): readonly string[];
  /** Gives the bytes of an edited copy. */
  edit(edits: Edits): Buffer;
}
