// The tokens of a preprocessed file, each of which can be traced to the user's file and line.
import { Kind, Lexer, type Token } from "../lex/lexer.ts";
import type { Place } from "../support/diagnostic.ts";

/** A line such as `# 12 "cart.h" 1 3`, which says where the lines after it come from. */
interface LineMarker {
  readonly end: number;
  readonly line: number;
  readonly file: string;
  /** How many `#include` lines lead from the source to this file. */
  readonly depth: number;
}

export interface CompilerTraits {
  readonly language: "c" | "c++";
  readonly isClang: boolean;
}

const nesting = new Map([..."([{}])"].map((bracket, index) => [bracket, index < 3 ? 1 : -1]));

/** gcc writes a letter outside ASCII as `\U000000e9`, and clang as its bytes. DWARF has the letter. */
function decodeName(written: string): string {
  return Buffer.from(written, "latin1")
    .toString()
    .replace(/\\(?:u(\w{4})|U(\w{8}))/g, (_, short?: string, long?: string) =>
      String.fromCodePoint(Number.parseInt(short ?? long ?? "", 16)),
    );
}

function unquote(quoted: string): string {
  const bytes = quoted.replace(/\\([0-7]{3}|.)/g, (_, escaped: string) =>
    escaped.length === 3 ? String.fromCharCode(Number.parseInt(escaped, 8)) : escaped,
  );
  return Buffer.from(bytes, "latin1").toString();
}

export class Preprocessed {
  readonly text: string;
  readonly tokens: Token[] = [];
  private readonly markers: LineMarker[] = [];
  private readonly systemFiles = new Set<string>();

  constructor(text: string) {
    this.text = text;
    const lexer = new Lexer(text);
    while (lexer.next() !== Kind.End) {
      if (lexer.kind === Kind.Directive) {
        this.addMarker(lexer.spelling(), lexer.end);
        continue;
      }
      const token = lexer.token();
      const isEncoded = token.kind === Kind.Word && /[^\w$]/.test(token.text);
      this.tokens.push(isEncoded ? { ...token, text: decodeName(token.text) } : token);
    }
  }

  /** What fakes.h has written down about the compiler that read the file. */
  get compiler(): CompilerTraits {
    return {
      language: this.text.includes("cester__probed_as_cplusplus") ? "c++" : "c",
      isClang: this.text.includes("cester__probed_by_clang"),
    };
  }

  /** The spelling of a token, which is empty outside the file. */
  at(index: number): string {
    return this.tokens[index]?.text ?? "";
  }

  startOf(index: number): number {
    return this.tokens[index]?.start ?? this.text.length;
  }

  /** The indexes of the tokens that are spelt so. */
  usesOf(name: string): number[] {
    const uses: number[] = [];
    for (let index = 0; index < this.tokens.length; index++) {
      if (this.tokens[index]?.text === name) uses.push(index);
    }
    return uses;
  }

  placeOf(index: number): Place {
    const { end = 0, line = 2, file = "" } = this.markerBefore(index) ?? {};
    return { file, line: line + this.text.slice(end, this.startOf(index)).split("\n").length - 2 };
  }

  /** The line of the source itself that leads to a token, which is perhaps an `#include`. */
  sourceLineOf(index: number): number | undefined {
    if (!this.isInHeader(index)) return this.placeOf(index).line;
    // The marker that comes back to the source gives the line after the `#include`.
    const back = this.markers.find(({ end, depth }) => end > this.startOf(index) && depth === 0);
    return back && back.line - 1;
  }

  includedBefore(index: number): { path: string; includer: string }[] {
    return this.markers.flatMap(({ end, file, depth }, at) => {
      const outer = this.markers[at - 1];
      const counts = outer && depth > outer.depth && end < this.startOf(index);
      return counts ? { path: file, includer: outer.file } : [];
    });
  }

  isInHeader(index: number): boolean {
    return Boolean(this.markerBefore(index)?.depth);
  }

  isInSystemHeader(index: number): boolean {
    return this.systemFiles.has(this.markerBefore(index)?.file ?? "");
  }

  /** The index of the token that closes the bracket at `open`, or else the end of the file. */
  closing(open: number): number {
    let depth = 0;
    for (let index = open; index < this.tokens.length; index++) {
      depth += nesting.get(this.at(index)) ?? 0;
      if (depth === 0) return index;
    }
    return this.tokens.length;
  }

  /** The index of the first token of the declaration or the statement that holds a token. */
  declarationAround(index: number): number {
    let start = index;
    while (!/^[;{}]?$/.test(this.at(start - 1))) start--;
    return start;
  }

  /** The flag 1 enters a file, 2 comes back to one, and 3 marks a system header. */
  private addMarker(directive: string, end: number): void {
    const [, line, quoted, flags = ""] = /^# (\d+) "(.*)"(.*)/.exec(directive) ?? [];
    if (quoted === undefined) return;
    const file = unquote(quoted);
    const step = Number(flags.includes("1")) - Number(flags.includes("2"));
    const depth = (this.markers.at(-1)?.depth ?? 0) + step;
    this.markers.push({ end, line: Number(line), file, depth });
    if (flags.includes("1 3")) this.systemFiles.add(file);
  }

  private markerBefore(index: number): LineMarker | undefined {
    const start = this.startOf(index);
    return this.markers.findLast(({ end }) => end < start);
  }
}
