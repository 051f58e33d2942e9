import type { Diagnostic } from "../support/diagnostic.ts";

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
  /** It calls `CESTER_TEST_TIMEOUT`, so a case may outlive the suite's limit. */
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
}

export interface Tools {
  /** The compiler driver and the flags that choose its target and linker, `-l` and `-L` too. */
  readonly driver: readonly string[];
  readonly nm: string;
  readonly objcopy: string;
  readonly objdump: string;
}

export interface LinkRequest {
  readonly suite: SuiteSettings;
  /** Everything that is linked whole: the suite's objects, and those of always-linked libraries. */
  readonly objects: readonly string[];
  /** Static libraries. The runtime is one of these, or one of the objects. */
  readonly archives: readonly string[];
  readonly sharedLibraries: readonly string[];
  readonly tools: Tools;
  /** Where patched copies go. Inputs are never changed. */
  readonly workFolder: string;
}

export interface LinkPlan {
  readonly files: readonly BuiltFile[];
  /** One for each of the request's objects, in order: itself or its patched copy. */
  readonly objects: readonly string[];
  /** Copies of archive members, to be linked as objects ahead of every archive. */
  readonly standIns: readonly string[];
  /** C source to compile against c-runtime/include and link as an object. It holds `main`. */
  readonly dispatch: string;
  /** The text of a response file for the linker itself: pass it as `-Wl,@FILE`. */
  readonly linkerResponse: string;
  readonly warnings: readonly Diagnostic[];
}
