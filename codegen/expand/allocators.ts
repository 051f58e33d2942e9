// The header turns `malloc` and the other allocators into macros. These edits keep those macros
// from expanding at a member or a declaration that has the same name.

import type { Token } from "../lex/lexer.ts";
import { closings, declaredType, isIdentifier, textAt } from "../lex/syntax.ts";
import type { Edit } from "./edits.ts";

const allocators = [
  "malloc",
  "calloc",
  "realloc",
  "strdup",
  "strndup",
  "free",
  "aligned_alloc",
  "memalign",
  "posix_memalign",
  "asprintf",
  "vasprintf",
];

/** Text that does not match this needs no closer look. */
export const mentionsAllocator = new RegExp(allocators.join("|"));

function isLibraryCall(tokens: readonly Token[], index: number): boolean {
  const before = textAt(tokens, index - 1);
  if (before === "." || before === "->") return false;
  if (before !== "::") return declaredType(tokens, index) === undefined;
  const scope = tokens[index - 2];
  return scope?.text === "std" || !(isIdentifier(scope) || scope?.text === ">");
}

export interface Surroundings {
  /** The tokens are the body of a `#define`, so they may end up anywhere. */
  readonly inMacro: boolean;
  /** From this offset on, the header has been included. */
  readonly headerAt: number;
  /** The names that the file has made macros of its own. */
  readonly redefined: ReadonlySet<string>;
}

export function unwatch(tokens: readonly Token[], around: Surroundings): Edit[] {
  const edits: Edit[] = [];
  const insert = (start: number, text: string): void => {
    edits.push({ start, end: start, text });
  };
  const pairs = closings(tokens);
  let enclosedUntil = -1;
  for (let index = 0; index < tokens.length; index++) {
    enclosedUntil = Math.max(enclosedUntil, pairs.get(index) ?? -1);
    const [name, open] = [tokens[index], tokens[index + 1]];
    if (!name || open?.text !== "(" || !allocators.includes(name.text)) continue;
    if (around.redefined.has(name.text) || isLibraryCall(tokens, index)) continue;
    const last = pairs.get(index + 1) ?? -1;
    const close = tokens[last];
    if (close && name.start > around.headerAt && (around.inMacro || index < enclosedUntil)) {
      // A macro's argument is scanned twice, and an empty macro would protect it only the first
      // time.
      insert(name.start, "CESTER__AS_IS(,");
      insert(close.start, ")");
      index = last;
    } else {
      insert(open.start, " CESTER_UNWATCHED ");
    }
  }
  return edits;
}
