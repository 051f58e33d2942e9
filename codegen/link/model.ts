// What the link step is told about a suite, and what it tells the front ends about its cases.

/** A case that the compiler built. */
export interface BuiltCase {
  /** `<file id>.<name>`, which `--cester-case=` takes. */
  readonly id: string;
  readonly name: string;
  readonly kind: "test" | "skip" | "todo";
  /** Where it is written, as the compiler was told; for a case of an included file, that file. */
  readonly file: string;
  readonly line: number;
}

export interface BuiltFile {
  readonly id: string;
  readonly source: string;
  /** Its cases may share state, so running one may replay the others. */
  readonly sharesState: boolean;
  /** A case may outlive the suite's limit, since it sets its own or runs its body many times. */
  readonly ownTimeouts: boolean;
  /** A case of kind "test" may be skipped at run time. */
  readonly maySkip: boolean;
  readonly cases: readonly BuiltCase[];
}

/** What is built into the binary about its suite. */
export interface SuiteSettings {
  readonly name: string;
  /** Reports give paths relative to this folder. Empty if they already are. */
  readonly root: string;
  /** The per-case limit in seconds, or 0. */
  readonly timeout: number;
  readonly isolate: boolean;
  /** The id of each test file by its source, for a binary that holds only some of the suite's files. */
  readonly ids?: Readonly<Record<string, string>>;
}
