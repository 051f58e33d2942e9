// Splits C and C++ into preprocessing tokens. The text has one character for each byte, LF line
// ends and no continuation lines. The lexer is a cursor, so skipping a body allocates nothing.

export enum Kind {
  End,
  Word,
  Number,
  String,
  Character,
  Punctuator,
  /** A whole preprocessor line. */
  Directive,
  /** A literal that lacks its end. As in a compiler, it takes the rest of its line. */
  OpenLiteral,
  OpenComment,
}

export interface Token {
  readonly kind: Kind;
  /** A digraph is given as the punctuator it stands for. */
  readonly text: string;
  readonly start: number;
  /** White space or a comment comes before it. */
  readonly spaced: boolean;
}

export enum Code {
  Newline = 10,
  Quote = 34,
  Hash = 35,
  Apostrophe = 39,
  Open = 40,
  Close = 41,
  Star = 42,
  Comma = 44,
  Dot = 46,
  Slash = 47,
  Colon = 58,
  Semicolon = 59,
  Backslash = 92,
  OpenBrace = 123,
  CloseBrace = 125,
}

enum Class {
  Other,
  Space,
  Single,
  Digit,
  Letter,
}

const classes = Uint8Array.from({ length: 256 }, (_, code) => {
  const letter = String.fromCharCode(code);
  if (/[A-Za-z_$\x80-\xff]/.test(letter)) return Class.Letter;
  if (/\d/.test(letter)) return Class.Digit;
  if ("(),;{}[]?~".includes(letter)) return Class.Single;
  return " \t\v\f\0".includes(letter) ? Class.Space : Class.Other;
});

const digraphs = new Map([
  ["<%", "{"],
  ["%>", "}"],
  ["%:", "#"],
  ["%:%:", "##"],
]);
const operator = /%:%:|\.\.\.|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||::|##|<%|%>|%:|[-+*/%&|^<>=!]=/y;
const universalName = /\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8})/y;
const rawOpening = /"([^\s()\\]{0,16})\(/y;
/**
 * Matches a character constant or words in single quotes. In prose, any other apostrophe starts no
 * literal.
 */
const quotation = /'(?:[^\\\n]|\\.\w{0,8})'|(?<!\w)'[^'\\\n]+'(?!\w)/y;

/** Text that cannot start a literal, a comment or a directive, and has no parenthesis or `;`. */
const plainText = String.raw`[^()"'/#%\\;]*`;
/** The repeat has a bound so that the stack of the pattern has one. */
const balancedText = (depth: number): string =>
  depth === 0
    ? plainText
    : String.raw`${plainText}(?:\(${balancedText(depth - 1)}\)${plainText}){0,30}`;
const plainStatement = new RegExp(`${balancedText(3)};`, "y");

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export class Lexer {
  kind = Kind.End;
  start = 0;
  end = 0;
  /** The character of a one-character punctuator, and otherwise 0. */
  code = 0;
  spaced = false;
  /**
   * This is set where the text may be English. An apostrophe, a lone quote or a URL then starts no
   * literal or comment.
   */
  prose = false;
  readonly text: string;
  private readonly limit: number;
  private lineStart = false;
  private inDirective = false;

  constructor(text: string, from = 0, to = text.length) {
    this.text = text;
    this.limit = to;
    this.seek(from, from === 0);
  }

  /** Goes on from `offset`, which lies between tokens. */
  seek(offset: number, lineStart = false): void {
    this.end = offset;
    this.lineStart = lineStart;
  }

  /** Makes the current token the next one again. */
  back(): void {
    this.seek(this.start, this.kind === Kind.Directive);
  }

  /**
   * Passes over the statements that follow, as long as they hold only words, numbers, operators and
   * balanced parentheses, and do not hold `unless`. That is many times quicker than `next`.
   */
  skipPlainStatements(unless: string): void {
    for (;;) {
      const statement = matchAt(plainStatement, this.text, this.end)?.[0];
      if (!statement || this.end + statement.length > this.limit || statement.includes(unless))
        return;
      this.seek(this.end + statement.length);
    }
  }

  spelling(): string {
    const text = this.text.slice(this.start, this.end);
    return this.kind === Kind.Punctuator && text.length > 1 ? (digraphs.get(text) ?? text) : text;
  }

  token(): Token {
    return { kind: this.kind, text: this.spelling(), start: this.start, spaced: this.spaced };
  }

  next(): Kind {
    const { text, limit } = this;
    let at = this.end;
    let code = 0;
    for (; at < limit; at++) {
      code = text.charCodeAt(at);
      if (classes[code] === Class.Space) continue;
      if (code === Code.Newline) {
        if (this.inDirective) break;
        this.lineStart = true;
      } else if (code === Code.Slash) {
        const end = this.commentEnd(at);
        if (end === at) break;
        if (end < 0) return this.take(Kind.OpenComment, at, limit);
        at = end - 1;
      } else break;
    }
    if (at >= limit || code === Code.Newline) return this.take(Kind.End, at, at);
    switch (classes[code]) {
      case Class.Single:
        this.take(Kind.Punctuator, at, at + 1);
        this.code = code;
        return Kind.Punctuator;
      case Class.Letter:
        return this.word(at);
      case Class.Digit:
        return this.number(at);
      default:
        return this.other(at, code);
    }
  }

  private take(kind: Kind, start: number, end: number): Kind {
    this.spaced = start > this.end;
    this.kind = kind;
    this.start = start;
    this.end = end;
    this.code = 0;
    this.lineStart = false;
    return kind;
  }

  /** Gives `at` if no comment starts there, and -1 if one never ends. */
  private commentEnd(at: number): number {
    const { text } = this;
    const second = text.charCodeAt(at + 1);
    if (second === Code.Star) {
      const close = text.indexOf("*/", at + 2);
      return close < 0 ? -1 : close + 2;
    }
    if (second !== Code.Slash) return at;
    if (this.prose && /\w:$/.test(text.slice(Math.max(at - 2, 0), at))) return at;
    const newline = text.indexOf("\n", at);
    return newline < 0 ? text.length : newline;
  }

  private isWordAt(at: number): boolean {
    return at < this.limit && (classes[this.text.charCodeAt(at)] ?? Class.Other) >= Class.Digit;
  }

  private wordEnd(from: number): number {
    const { text } = this;
    let at = from;
    for (;;) {
      while (this.isWordAt(at)) at++;
      if (at >= this.limit || text.charCodeAt(at) !== Code.Backslash) return at;
      if (matchAt(universalName, text, at) === null) return at;
      at = universalName.lastIndex;
    }
  }

  private word(start: number): Kind {
    const end = this.wordEnd(start);
    const after = end < this.limit ? this.text.charCodeAt(end) : 0;
    if (after === Code.Quote || after === Code.Apostrophe) {
      const prefix = this.text.slice(start, end);
      if (/^(?:u8|[uUL])$/.test(prefix) && !this.isStray(end)) return this.literal(start, end);
      const raw = /^(?:u8|[uUL])?R$/.test(prefix) && matchAt(rawOpening, this.text, end);
      if (raw) return this.rawString(start, `)${raw[1]}"`, rawOpening.lastIndex);
    }
    return this.take(Kind.Word, start, end);
  }

  // pp-number: .? digit (word | . | [eEpP] sign | ' word)*
  private number(start: number): Kind {
    const { text } = this;
    let at = start + 1;
    for (;;) {
      at = this.wordEnd(at);
      const next = at < this.limit ? text.charAt(at) : "";
      const signed = (next === "+" || next === "-") && "eEpP".includes(text.charAt(at - 1));
      if (next === "." || signed || (next === "'" && this.isWordAt(at + 1))) at++;
      else return this.take(Kind.Number, start, at);
    }
  }

  private isStray(at: number): boolean {
    const { text } = this;
    return this.prose && text[at] === "'" && matchAt(quotation, text, at) === null;
  }

  private literal(start: number, opening: number): Kind {
    const { text, limit } = this;
    const quote = text.charCodeAt(opening);
    let at = opening + 1;
    for (; at < limit; at++) {
      const code = text.charCodeAt(at);
      if (code === Code.Newline) break;
      if (code === quote) {
        return this.take(quote === Code.Quote ? Kind.String : Kind.Character, start, at + 1);
      }
      if (code === Code.Backslash && text.charCodeAt(at + 1) !== Code.Newline) at++;
    }
    if (this.prose) return this.take(Kind.Punctuator, start, opening + 1);
    return this.take(Kind.OpenLiteral, start, Math.min(at, limit));
  }

  private rawString(start: number, closing: string, from: number): Kind {
    const close = this.text.indexOf(closing, from);
    if (close < 0) return this.take(Kind.OpenLiteral, start, this.limit);
    return this.take(Kind.String, start, close + closing.length);
  }

  private other(start: number, code: number): Kind {
    const { text } = this;
    if (code === Code.Quote || code === Code.Apostrophe) {
      if (!this.isStray(start)) return this.literal(start, start);
    } else if (code === Code.Dot && classes[text.charCodeAt(start + 1)] === Class.Digit) {
      return this.number(start);
    } else if (code === Code.Backslash) {
      if (this.wordEnd(start) > start) return this.word(start);
      // Keeps `\"` in prose from opening a string.
      if (this.prose && text[start + 1] === '"')
        return this.take(Kind.Punctuator, start, start + 2);
    } else if (code === Code.Slash && text.charCodeAt(start + 1) === Code.Slash) {
      return this.take(Kind.Punctuator, start, start + 2);
    }
    const first = this.lineStart;
    operator.lastIndex = start;
    const long = classes[text.charCodeAt(start + 1)] === Class.Other && operator.test(text);
    this.take(Kind.Punctuator, start, long ? operator.lastIndex : start + 1);
    const spelling = long ? this.spelling() : "";
    this.code = !long ? code : spelling.length === 1 ? spelling.charCodeAt(0) : 0;
    return first && this.code === Code.Hash ? this.directive() : Kind.Punctuator;
  }

  private directive(): Kind {
    const { start, prose } = this;
    this.prose = false;
    this.inDirective = true;
    while (this.next() !== Kind.End && this.kind !== Kind.OpenComment);
    this.inDirective = false;
    this.prose = prose;
    return this.kind === Kind.End ? this.take(Kind.Directive, start, this.end) : this.kind;
  }
}

/** The tokens from `from` up to `to`. */
export function tokensIn(text: string, from: number, to: number): Token[] {
  const lexer = new Lexer(text, from, to);
  const tokens: Token[] = [];
  while (lexer.next() !== Kind.End) tokens.push(lexer.token());
  return tokens;
}

/** Tokens on one line, with one space wherever there was white space or a comment. */
export function spell(tokens: readonly Token[]): string {
  return tokens
    .map(({ text, spaced }, index) => (spaced && index > 0 ? ` ${text}` : text))
    .join("");
}
