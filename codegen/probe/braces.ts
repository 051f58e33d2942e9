// The preprocessor splits a macro's arguments at a comma between braces, as in `(struct p){1, 2}`.
// This puts such an argument in parentheses, so that the user need not.
import { applyEdits, type Edit } from "../expand/edits.ts";
import { Kind, Lexer } from "../lex/lexer.ts";
import { Source } from "../lex/source.ts";

const macros = new Set([
  "cester_expect",
  "cester_allow",
  "cester_forbid",
  "cester_fault",
  "cester_assert_eq",
  "cester_assert_ne",
  "CESTER_BYTES",
  "CESTER_OUT",
  "CESTER_DEFER",
]);

/** The lexer is on the `(` of a call. */
function editsInCall(lexer: Lexer): Edit[] {
  const edits: Edit[] = [];
  let [parentheses, braces, isSplit] = [0, 0, false];
  let start: number | undefined;
  let end = lexer.end;
  while (lexer.next() !== Kind.End) {
    // Where a conditional cuts through the arguments, the parentheses might not pair up.
    if (lexer.kind === Kind.Directive) return [];
    const text = lexer.spelling();
    if (parentheses === 0 && (text === ")" || (text === "," && braces === 0))) {
      if (isSplit && start !== undefined) {
        edits.push({ start, end: start, text: "(" }, { start: end, end, text: ")" });
      }
      if (text === ")") return edits;
      [start, isSplit] = [undefined, false];
      continue;
    }
    start ??= lexer.start;
    end = lexer.end;
    isSplit ||= text === "," && parentheses === 0;
    parentheses += Number(text === "(") - Number(text === ")");
    braces += Number(text === "{") - Number(text === "}");
  }
  return [];
}

/** `text` has one character for each byte. */
export function guardBraces(text: string, path: string): string {
  const source = new Source(path, Buffer.from(text, "latin1"));
  const lexer = new Lexer(source.text);
  const edits: Edit[] = [];
  while (lexer.next() !== Kind.End) {
    if (lexer.kind !== Kind.Word || !macros.has(lexer.spelling())) continue;
    const call = new Lexer(source.text, lexer.end);
    if (call.next() === Kind.Punctuator && call.spelling() === "(") {
      edits.push(...editsInCall(call));
    }
  }
  return edits.length === 0 ? text : applyEdits(source, edits);
}
