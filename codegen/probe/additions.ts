// Puts what a probe has learnt into the text of a source.
import { applyEdits, type Edit } from "../expand/edits.ts";
import { tokensIn } from "../lex/lexer.ts";
import { Source } from "../lex/source.ts";
import { closings, textAt } from "../lex/syntax.ts";
import type { Additions } from "./model.ts";

/**
 * C cannot assign a struct that has a `const` member. So `cester_expect(f)->returns = value` and
 * `pointer->returns = value` are rewritten to copy the value, which is right for any other type too.
 */
function withStoredResults(text: Buffer): Buffer {
  const source = new Source("", text);
  const tokens = tokensIn(source.text, 0, source.text.length);
  const closes = closings(tokens);
  const at = (index: number): string => textAt(tokens, index);
  const replacing = (index: number, length: number, text: string): Edit => {
    const start = tokens[index]?.start ?? source.text.length;
    return { start, end: start + length, text };
  };
  const edits = tokens.flatMap(({ text }, first) => {
    const arrow = ((/^cester_/.test(text) && closes.get(first + 1)) || first) + 1;
    const isWhole = /^\w/.test(text) && !/^(->|\.|::)$/.test(at(first - 1));
    if (!isWhole || at(arrow) + at(arrow + 1) + at(arrow + 2) !== "->returns=") return [];
    let end = arrow + 3;
    for (let depth = 0; at(end) && (depth > 0 || !/^[;),]$/.test(at(end))); end++) {
      depth += Number(/^[({]$/.test(at(end))) - Number(/^[)}]$/.test(at(end)));
    }
    return [
      replacing(first, 0, "CESTER__STORE("),
      replacing(arrow + 2, 1, ","),
      replacing(end, 0, ")"),
    ];
  });
  return Buffer.from(applyEdits(source, edits), "latin1");
}

/** The first line of `given` names the source, and stays first. */
export function withAdditions(given: Buffer, additions: Additions): Buffer {
  const text = additions.hasConstResult ? withStoredResults(given) : given;
  const rest = text.indexOf("\n") + 1;
  const parts = [text.subarray(0, rest), additions.prelude, text.subarray(rest), additions.ending];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}
