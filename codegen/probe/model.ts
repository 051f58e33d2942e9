// What a probe is given, what it gives, and how it fails.
import { ToolFailed } from "../support/diagnostic.ts";

/** How a source is compiled. */
export interface Compilation {
  readonly source: string;
  /** The command of the real compile with all its flags, and with no input or output. */
  readonly compiler: readonly string[];
  /** Prepares a copy of the source to be compiled in another folder. */
  relocate(text: Buffer, source: string): { text: Buffer; flags: readonly string[] };
}

/** What a source needs in order to compile. It is plain data, so that it can be kept. */
export interface Additions {
  /** Macros that go in front of the source, and that define its fakes. */
  readonly prelude: string;
  /** A record of its declarations that goes after it, in a suite that exposes a source. */
  readonly ending: string;
  /** A fake returns a struct that cannot be assigned. */
  readonly hasConstResult: boolean;
  /** The functions of faked headers that have a whole fake, because a macro is given their names. */
  readonly implied: readonly string[];
}

export interface Probed extends Additions {
  /** The compiler's own list of the headers that it read. */
  readonly headers: readonly string[];
  /** The source's lines up to this one decide the prelude. Undefined if the whole source may. */
  readonly lastLine: number | undefined;
}

/** The compiler refused a probe. The message is its own, and names the user's lines. */
export class ProbeFailed extends ToolFailed {
  constructor(messages: string) {
    super(1);
    this.message = messages;
  }
}
