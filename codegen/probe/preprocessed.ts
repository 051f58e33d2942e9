// The tokens of a preprocessed file, each of which can be traced to the user's file and line.
import { Kind, Lexer, type Token } from "../lex/lexer.ts";
import type { Place } from "../support/diagnostic.ts";

/** A line such as `# 12 "cart.h" 1 3`, which says where the lines after it come from. */
interface LineMarker {
  readonly end: number;
  readonly line: number;
  readonly quotedFile: string;
}

/** Says which parts of the text need tokens. Lexing all of it would take as long as compiling it. */
export interface Interest {
  /** Nothing after this offset does. */
  readonly end: number;
  /** Is given the whole text of a header. */
  inHeader(text: string): boolean;
}

/** A use of a name that is followed by parentheses. */
export interface Call {
  readonly start: number;
  /** The first token of each argument. */
  readonly heads: readonly string[];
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

/** Where the marker starts that leaves the header which is entered just before `from`. */
function endOfHeader(text: string, from: number): number | undefined {
  const crossing = /^# \d+ ".*" ([12])/gm;
  crossing.lastIndex = from;
  for (let depth = 1, found = crossing.exec(text); found; found = crossing.exec(text)) {
    depth += found[1] === "1" ? 1 : -1;
    if (depth === 0) return found.index;
  }
  return undefined;
}

const isBalanced = (text: string): boolean => text.split("{").length === text.split("}").length;

function currentToken(lexer: Lexer): Token {
  const token = lexer.token();
  const isEncoded = token.kind === Kind.Word && /[^\w$]/.test(token.text);
  return isEncoded ? { ...token, text: decodeName(token.text) } : token;
}

/** The lexer is just before the `(` of a call. */
function headsOfArguments(lexer: Lexer): string[] {
  const heads: string[] = [];
  for (let depth = 0, isHead = false; lexer.next() !== Kind.End; ) {
    if (lexer.kind === Kind.Directive) continue;
    const { text } = currentToken(lexer);
    if (isHead) heads.push(text);
    depth += nesting.get(text) ?? 0;
    if (depth === 0) break;
    isHead = depth === 1 && (text === "(" || text === ",");
  }
  return heads;
}

export class Preprocessed {
  readonly text: string;
  readonly tokens: Token[] = [];
  private readonly systemFiles = new Set<string>();

  constructor(text: string, interest?: Interest) {
    this.text = text;
    const lexer = new Lexer(text, 0, interest?.end);
    while (lexer.next() !== Kind.End) {
      if (lexer.kind !== Kind.Directive) {
        this.tokens.push(currentToken(lexer));
        continue;
      }
      const [, quotedFile, isSystem] = /^# \d+ "(.*)" 1( 3)?/.exec(lexer.spelling()) ?? [];
      if (quotedFile === undefined) continue;
      if (isSystem) this.systemFiles.add(quotedFile);
      const end = interest && endOfHeader(text, lexer.end);
      if (end === undefined) continue;
      const header = text.slice(lexer.end, end);
      if (!interest?.inHeader(header) && isBalanced(header)) lexer.seek(end, true);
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

  placeOf(index: number): Place {
    return this.placeAt(this.startOf(index));
  }

  placeAt(offset: number): Place {
    const marker = this.markerBefore(offset);
    const between = this.text.slice(marker?.end ?? 0, offset);
    const line = (marker?.line ?? 2) + between.split("\n").length - 2;
    return { file: unquote(marker?.quotedFile ?? ""), line };
  }

  /** The line of the source itself that is being read at `offset`, perhaps an `#include`. */
  sourceLineAt(offset: number): number | undefined {
    const after = endOfHeader(this.text, offset);
    if (after === undefined) return this.placeAt(offset).line;
    // The marker that leaves a header gives the line after its `#include`.
    const next = this.text.indexOf("\n", after) + 1;
    const isOutermost = endOfHeader(this.text, next) === undefined;
    return isOutermost ? (this.placeAt(next).line ?? 1) - 1 : this.sourceLineAt(next);
  }

  /** The files that have been included before `offset`. */
  includedBefore(offset: number): { path: string; includer: string }[] {
    const markers = [...this.text.slice(0, offset).matchAll(/^# \d+ "(.*)"( 1)?/gm)];
    return markers.flatMap(([, path = "", isEntered], at) =>
      isEntered ? { path: unquote(path), includer: unquote(markers[at - 1]?.[1] ?? "") } : [],
    );
  }

  isInSystemHeader(index: number): boolean {
    return this.systemFiles.has(this.markerBefore(this.startOf(index))?.quotedFile ?? "");
  }

  /** The calls in the whole text, whether or not that part of it has tokens. */
  callsOf(name: string): Call[] {
    const { text } = this;
    const calls: Call[] = [];
    for (let at = text.indexOf(name); at >= 0; ) {
      // Lexing the whole line tells a name from the same letters in a literal.
      const lineEnd = text.indexOf("\n", at) + 1 || text.length;
      const lexer = new Lexer(text, text.lastIndexOf("\n", at) + 1, lineEnd);
      while (lexer.next() !== Kind.End) {
        if (lexer.kind !== Kind.Word || lexer.spelling() !== name) continue;
        calls.push({ start: lexer.start, heads: headsOfArguments(new Lexer(text, lexer.end)) });
      }
      at = text.indexOf(name, lineEnd);
    }
    return calls;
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

  private markerBefore(offset: number): LineMarker | undefined {
    const marker = /# (\d+) "(.*)".*/y;
    for (let at = offset; at > 0; ) {
      at = this.text.lastIndexOf("\n# ", at - 1);
      marker.lastIndex = at + 1;
      const [, line, quotedFile] = marker.exec(this.text) ?? [];
      if (quotedFile !== undefined)
        return { end: marker.lastIndex, line: Number(line), quotedFile };
    }
    return undefined;
  }
}
