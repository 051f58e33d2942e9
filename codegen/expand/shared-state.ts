// Looks in a source for code that makes its cases share state.
// Cases share state if one of them writes to the `arg` of its `TestInstance`.
import type { Macro } from "../lex/directives.ts";
import { Kind, type Token } from "../lex/lexer.ts";
import { closings, declaredType, isIdentifier, textAt } from "../lex/syntax.ts";

/** Text that does not match this needs no closer look. */
export const mentionsState = /\barg\b|_NO_ISOLATION\b|TestInstance|test_instance/;

const assignment = /^(?:[-+*/%&|^]?=|<<=|>>=)$/;
const step = /^(?:\+\+|--)$/;
const instanceType = /^(?:TestInstance|test_instance)$/;
const keywordBeforeParentheses = /^(?:if|while|for|switch)$/;
/** The search gives up this many tokens away from `arg`, which keeps it linear. */
const longestAccess = 16;

interface Access {
  readonly base: string;
  /** The indexes of its first and last tokens. */
  readonly first: number;
  readonly last: number;
}

// access: (name | "(" "*"? cast? name ")" | name "[0]") ("->" | ".") "arg"
function accessAt(tokens: readonly Token[], index: number): Access | undefined {
  const operator = textAt(tokens, index - 1);
  if (operator !== "->" && operator !== ".") return undefined;
  let at = index - (textAt(tokens, index - 2) === "]" ? 5 : 2);
  let depth = 0;
  for (; textAt(tokens, at) === ")" && depth < longestAccess; at--) depth++;
  if (tokens[at]?.kind !== Kind.Word) return undefined;
  let base = textAt(tokens, at);
  while (depth > 0 && at > 0 && index - at < 2 * longestAccess) {
    const text = textAt(tokens, --at);
    depth += Number(text === ")") - Number(text === "(");
    if (instanceType.test(text)) base = text;
  }
  if (textAt(tokens, at) === "(" && isIdentifier(tokens[at - 1])) return undefined;
  while (/^(?:->|\.)$/.test(textAt(tokens, at - 1)) && index - at < 2 * longestAccess) at -= 2;
  return { base, first: at, last: index };
}

/** Whether a `*` before the access, perhaps across casts, makes the target what `arg` points to. */
function isDereferenced(tokens: readonly Token[], first: number): boolean {
  let at = first - 1;
  for (
    let depth = 0;
    first - at < 2 * longestAccess && (depth > 0 || textAt(tokens, at) === ")");
    at--
  ) {
    depth += Number(textAt(tokens, at) === ")") - Number(textAt(tokens, at) === "(");
    if (depth === 0 && keywordBeforeParentheses.test(textAt(tokens, at - 1))) return false;
  }
  return textAt(tokens, at) === "*";
}

function isWritten(tokens: readonly Token[], access: Access): boolean {
  let { first, last } = access;
  while (textAt(tokens, first - 1) === "(" && textAt(tokens, last + 1) === ")") {
    if (isIdentifier(tokens[first - 2])) break;
    first--;
    last++;
  }
  const [before, after] = [textAt(tokens, first - 1), textAt(tokens, last + 1)];
  if (step.test(after)) return true;
  if (assignment.test(after)) return !isDereferenced(tokens, first);
  if (after === "[") return false;
  const operand = tokens[first - 2];
  const isBinary = isIdentifier(operand) || operand?.kind === Kind.Number;
  return step.test(before) || (before === "&" && !isBinary);
}

function writtenBase(tokens: readonly Token[], index: number): string | undefined {
  const access = textAt(tokens, index) === "arg" ? accessAt(tokens, index) : undefined;
  return access && isWritten(tokens, access) ? access.base : undefined;
}

export class SharedStateFinder {
  /**
   * The names of instances. The latest declaration of a name counts, as an approximation of C's
   * scopes.
   */
  private readonly instances = new Set(["TestInstance", "test_instance"]);
  private readonly everInstances = new Set(this.instances);
  /** The names whose `arg` a macro's body sets, and the macros that set a parameter's. */
  private readonly setInMacros = new Set<string>();
  private readonly setters = new Set<string>();

  declareInstance(name: string): void {
    this.instances.add(name);
    this.everInstances.add(name);
  }

  /**
   * Says whether a region of code shares state. `macro` is given if the tokens are its body.
   */
  find(tokens: readonly Token[], macro?: Macro): boolean {
    let shares = false;
    tokens.forEach(({ kind, text }, index) => {
      if (kind !== Kind.Word) return;
      shares ||= text === "CESTER_NO_ISOLATION";
      const base = writtenBase(tokens, index);
      if (base === undefined) this.noteDeclaration(tokens, index);
      else if (macro?.parameters?.has(base)) this.setters.add(macro.name);
      else if (macro) this.setInMacros.add(base);
      else if (this.instances.has(base)) shares = true;
    });
    return shares;
  }

  /**
   * Says whether a macro sets an instance's `arg`. Call it after `find` has seen the whole file.
   */
  sharesThroughMacros(regions: () => Iterable<[readonly Token[], Macro | undefined]>): boolean {
    if ([...this.setInMacros].some((name) => this.everInstances.has(name))) return true;
    if (this.setters.size === 0) return false;
    for (const [tokens, macro] of regions()) {
      const pairs = closings(tokens);
      let callEnd = -1;
      for (const [index, { text }] of tokens.entries()) {
        if (this.setters.has(text)) callEnd = Math.max(callEnd, pairs.get(index + 1) ?? -1);
        if (index >= callEnd) continue;
        if (this.everInstances.has(text)) return true;
        if (macro?.parameters?.has(text)) this.setters.add(macro.name);
      }
    }
    return false;
  }

  private noteDeclaration(tokens: readonly Token[], index: number): void {
    if (!/^[=,;)]$/.test(textAt(tokens, index + 1))) return;
    const type = declaredType(tokens, index);
    if (type === undefined) return;
    const copies =
      textAt(tokens, index + 1) === "=" &&
      this.instances.has(textAt(tokens, index + 2)) &&
      textAt(tokens, index + 3) === ";";
    if (instanceType.test(type) || copies) this.declareInstance(textAt(tokens, index));
    else this.instances.delete(textAt(tokens, index));
  }
}
