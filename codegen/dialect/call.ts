// Finds the extent and the arguments of a definition macro that is written out in a source.
import { type Directive, directiveAt, skipIfZero } from "../lex/directives.ts";
import { Code, Kind, type Lexer, type Token } from "../lex/lexer.ts";
import { limits, overLimit } from "../lex/limits.ts";
import type { Source } from "../lex/source.ts";
import { FORM_PREFIX, type Form, formAt, holdsProse } from "./forms.ts";
import { Nesting } from "./nesting.ts";

export interface Call {
  readonly form: Form;
  readonly start: number;
  /** The arguments before the body. There are fewer than the form takes if some are missing. */
  readonly head: Token[][];
  bodyStart: number;
  /** The offset of its `)`. Undefined if the file or its `#if` branch ends first. */
  close: number | undefined;
  /**
   * This is set if its arguments or its end depend on an `#if`. Only the compiler can then take it
   * apart.
   */
  split: boolean;
  readonly directives: Directive[];
  /** The first literal or comment in it that does not end. */
  open: Token | undefined;
  /** The first definition macro that stands in its body. */
  inner: Token | undefined;
}

function isFollowedByOpen(lexer: Lexer): boolean {
  const { end } = lexer;
  const follows = lexer.next() === Kind.Punctuator && lexer.code === Code.Open;
  lexer.seek(end);
  return follows;
}

/** Says whether the call goes on past this directive. */
function passDirective(lexer: Lexer, call: Call, nesting: Nesting, inHead: boolean): boolean {
  const directive = directiveAt(lexer.text, lexer);
  if (lexer.prose && call.form.shape !== "snippet" && directive.role === undefined) {
    // A line of prose may start with `#`.
    lexer.seek(directive.rest);
    return true;
  }
  call.split ||= inHead;
  if (directive.role !== undefined && directive.role !== "if" && nesting.conditionals === 0) {
    call.split = true;
    lexer.back();
    return false;
  }
  call.directives.push(directive);
  nesting.follow(directive);
  call.split ||= nesting.uneven;
  skipIfZero(lexer, directive);
  return true;
}

/**
 * Reads the call whose macro name the lexer is on, and leaves the lexer after it.
 * Gives undefined if no `(` follows the name.
 */
export function readCall(source: Source, lexer: Lexer, form: Form): Call | undefined {
  const { start } = lexer;
  if (!isFollowedByOpen(lexer)) return undefined;
  lexer.next();
  let argument: Token[] | undefined = form.head.length > 0 ? [] : undefined;
  const call: Call = {
    form,
    start,
    head: argument ? [argument] : [],
    bodyStart: lexer.end,
    close: undefined,
    split: false,
    directives: [],
    open: undefined,
    inner: undefined,
  };
  const nesting = new Nesting();
  const prose = holdsProse(form);
  lexer.prose = prose;
  for (let kind = lexer.next(); kind !== Kind.End; kind = lexer.next()) {
    const { code } = lexer;
    if (kind === Kind.Directive) {
      if (passDirective(lexer, call, nesting, argument !== undefined)) continue;
      break;
    }
    if (code === Code.Close && nesting.depth === 0) {
      if (argument) call.bodyStart = lexer.start;
      call.close = lexer.start;
      call.split ||= nesting.conditionals > 0;
      break;
    }
    if (argument && code === Code.Comma && nesting.depth === 0) {
      call.bodyStart = lexer.end;
      argument = call.head.length < form.head.length ? [] : undefined;
      if (argument) call.head.push(argument);
      else lexer.skipPlainStatements(FORM_PREFIX);
      continue;
    }
    argument?.push(lexer.token());
    if (code === Code.Open) nesting.depth++;
    else if (code === Code.Close) nesting.depth--;
    else if (code === Code.Semicolon && !argument) lexer.skipPlainStatements(FORM_PREFIX);
    else if (kind >= Kind.OpenLiteral && nesting.conditionals === 0) call.open ??= lexer.token();
    else if (kind === Kind.Word && nesting.depth === 0 && nesting.conditionals === 0 && !prose) {
      const name = formAt(lexer.text, lexer.start, lexer.end) && lexer.token();
      if (name && isFollowedByOpen(lexer)) call.inner ??= name;
    }
    if (nesting.depth + nesting.conditionals > limits.nesting.most) {
      throw overLimit(limits.nesting, source.place(lexer.start));
    }
  }
  lexer.prose = false;
  return call;
}
