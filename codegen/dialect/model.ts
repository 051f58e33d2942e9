// Declares what the scanner and the expander give to the rest of the program.
import type { Place } from "../support/diagnostic.ts";

/** A case as the scanner sees it, with no compiler. */
export interface ScannedCase {
  /** The name that the binary uses, such as `starts_empty`, `table.row` or `range.3`. */
  readonly name: string;
  readonly kind: "test" | "skip" | "todo";
  readonly place: Required<Place>;
  /** It stands under an `#if` that only the compiler can decide, so the binary may lack it. */
  readonly conditional: boolean;
}

export interface ScannedFile {
  readonly path: string;
  /**
   * The cases in source order, each name once. Those of included files and of the user's macros are
   * among them.
   */
  readonly cases: readonly ScannedCase[];
  /** Every file that was read through a quoted `#include`. */
  readonly includes: readonly string[];
}

/** A `CESTER_COMPILE_TEST` or `CESTER_COMPILE_ERROR_TEST` that is written out in a source. */
export interface Snippet {
  /** The text that an error must hold, or undefined if the snippet must compile. */
  readonly message: string | undefined;
}

export interface Expansion {
  readonly snippets: readonly Snippet[];
  /**
   * Gives the text to compile. `problems[i]` says what went wrong with snippet `i`, and is empty if
   * nothing did. With `tried`, only that snippet is kept as a function, so that the compiler can
   * try it.
   */
  render(problems: readonly string[], tried?: number): Uint8Array;
}
