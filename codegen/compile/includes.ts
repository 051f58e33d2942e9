// A compiler looks for a quoted include beside the file that holds it, but an expanded copy of a
// source is in another folder. `-iquote` would apply to every header's includes as well, so the copy
// names the source's neighbours by their paths instead.
import { dirname, isAbsolute } from "node:path";
import { directiveAt } from "../lex/directives.ts";
import { Kind, Lexer } from "../lex/lexer.ts";
import { stampOf } from "../support/stamps.ts";
import { pathWord } from "../support/words.ts";

interface Anchored {
  readonly text: Buffer;
  /** Some header is named by a macro, so it could not be looked for. */
  readonly hasComputedName: boolean;
}

const inclusions = ["include", "import", "embed"];

/** Replaces each quoted header name for which `locate` gives a path. */
export function anchorIncludes(
  expanded: Buffer,
  locate: (name: string) => string | undefined,
): Anchored {
  const text = expanded.toString("latin1");
  const lexer = new Lexer(text);
  const parts: Buffer[] = [];
  let copied = 0;
  let hasComputedName = false;
  const anchorNext = (operands: Lexer): void => {
    const kind = operands.next();
    if (kind !== Kind.String) {
      hasComputedName ||= operands.spelling() !== "<";
      return;
    }
    const name = expanded.toString("utf8", operands.start + 1, operands.end - 1);
    const path = isAbsolute(name) ? undefined : locate(name);
    if (path === undefined) return;
    parts.push(expanded.subarray(copied, operands.start), Buffer.from(`"${path}"`));
    copied = operands.end;
  };

  const last = Math.max(...inclusions.map((word) => text.lastIndexOf(word)));
  while (lexer.end <= last && lexer.next() !== Kind.End) {
    if (lexer.kind !== Kind.Directive) continue;
    const { name, rest, end } = directiveAt(text, lexer);
    const operands = new Lexer(text, rest, end);
    if (inclusions.includes(name)) anchorNext(operands);
    while (operands.next() !== Kind.End) {
      if (operands.spelling() !== "__has_include") continue;
      if (operands.next() !== Kind.End && operands.spelling() === "(") anchorNext(operands);
    }
  }
  return { text: Buffer.concat([...parts, expanded.subarray(copied)]), hasComputedName };
}

export interface Relocated {
  readonly text: Buffer;
  /** The flags that the compiler needs for it. */
  readonly flags: readonly string[];
}

/** Makes the text of `source` include the same headers from whichever folder it is compiled in. */
export function relocate(expanded: Buffer, source: string): Relocated {
  const folder = dirname(source);
  // No other path has this spelling, so mapping it away restores `__FILE__` and affects nothing else.
  const base = isAbsolute(source) ? "" : `${process.cwd()}/./`;
  const prefix = folder === "." ? base : `${base}${folder}/`;
  const onPath = ["-iquote", pathWord(folder)];
  // The name in an `#include` has no escapes.
  if (/["\n]/.test(prefix)) return { text: expanded, flags: onPath };
  const { text, hasComputedName } = anchorIncludes(expanded, (name) =>
    stampOf(prefix + name) ? prefix + name : undefined,
  );
  const mapped =
    base !== "" && text.length !== expanded.length ? [`-fmacro-prefix-map=${base}=`] : [];
  return { text, flags: [...mapped, ...(hasComputedName ? onPath : [])] };
}
