// Holds the text of a source, and maps an offset in it back to a line and column.
import { type Diagnostic, type Place, UserError } from "../support/diagnostic.ts";
import { decode, readable } from "./encoding.ts";

const excerptBytes = 400;

/** How many of the ascending `values` are at most `value`. */
function countUpTo(values: readonly number[], value: number): number {
  let low = 0;
  for (let high = values.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((values[middle] ?? 0) <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Source {
  readonly path: string;
  /** The text with its lines as they were written. */
  readonly written: string;
  /**
   * The text with continuation lines joined. Every offset is in this text unless it says otherwise.
   */
  readonly text: string;
  readonly repaired: boolean;
  private readonly splices: number[] = [];
  private readonly removed: number[] = [];
  private readonly lineStarts: number[] = [];
  private mentions: boolean | undefined;
  /**
   * The last place is kept because counting columns is linear, and one line may hold any number of
   * cases.
   */
  private last = { line: 0, offset: 0, column: 1 };

  constructor(path: string, bytes: Uint8Array, charset?: string) {
    const { text, repaired } = decode(path, bytes, charset);
    this.path = path;
    this.written = text;
    this.repaired = repaired;
    let removed = 0;
    this.text = text.replace(/\\[ \t]*\n/g, (splice, offset: number) => {
      this.splices.push(offset - removed);
      removed += splice.length;
      this.removed.push(removed);
      return "";
    });
  }

  /** A file that does not mention cester is left to the compiler, which reports its mistakes. */
  get mentionsCester(): boolean {
    this.mentions ??= /cester|TestInstance/i.test(this.text);
    return this.mentions;
  }

  /** Where the character at `offset` is in `written`. */
  writtenOffset(offset: number): number {
    const count = countUpTo(this.splices, offset);
    return count === 0 ? offset : offset + (this.removed[count - 1] ?? 0);
  }

  place(at: number): Required<Place> {
    const { written, lineStarts } = this;
    if (lineStarts.length === 0) {
      let start = 0;
      do {
        lineStarts.push(start);
        start = written.indexOf("\n", start) + 1;
      } while (start > 0);
    }
    const target = this.writtenOffset(at);
    const line = countUpTo(lineStarts, target);
    const resumes = this.last.line === line && this.last.offset <= target;
    const from = resumes ? this.last.offset : (lineStarts[line - 1] ?? 0);
    const column = (resumes ? this.last.column : 1) + readable(written.slice(from, target)).length;
    this.last = { line, offset: target, column };
    return { file: this.path, line, column };
  }

  error(at: number, diagnostic: Omit<Diagnostic, "place" | "excerpt">): UserError {
    const place = this.place(at);
    const start = this.lineStarts[place.line - 1] ?? 0;
    const line = this.written.slice(start, start + excerptBytes).split("\n")[0] ?? "";
    const excerpt = readable(line).replace(/[^\t -~\xa0-\uffff]/g, " ");
    const shown = place.column <= excerpt.length + 1;
    return new UserError({ ...diagnostic, place, ...(shown ? { excerpt } : {}) });
  }
}
