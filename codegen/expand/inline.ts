// Replaces the `#include` of a file of cases with that file's expansion. Otherwise its bodies would
// have no lines of their own for a failure to name or for a debugger to stop on.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { directiveAt, isOurHeader } from "../lex/directives.ts";
import { findInclude, type ScanCache } from "../lex/includes.ts";
import { Kind, Lexer } from "../lex/lexer.ts";
import { limits, overLimit } from "../lex/limits.ts";
import { Source } from "../lex/source.ts";
import { cString } from "../support/quote.ts";
import { stampOf } from "../support/stamps.ts";
import { type ExpandOptions, expand } from "./expand.ts";
import { hasPlainNumbers } from "./prelude.ts";

export interface InlineOptions extends ExpandOptions {
  readonly includeDirs: readonly string[];
}

export interface Inlined {
  /** The new text, with one character for each byte like the text that was given. */
  readonly text: string;
  /** The files that are now part of it, which the compiler will not know it depends on. */
  readonly files: readonly string[];
}

interface Walk extends InlineOptions {
  readonly cache: ScanCache;
  readonly files: string[];
  bytes: number;
}

const notWrittenOut = "a compile test has to be written out in a source of the suite, not included";

/** A file is not inlined if it has a directive that would mean something else outside it. */
function holdsCases({ text }: Source): boolean {
  return (
    /^[ \t]*CESTER_\w*(TEST|BODY|EACH|ALL)\s*\(/m.test(text) &&
    !/^[ \t]*#[ \t]*(pragma[ \t]+(once|GCC[ \t]+system_header)|include_next|line)\b/m.test(text)
  );
}

function expansionOf(path: string, walk: Walk): string | undefined {
  const expansion = expand(path, readFileSync(path), walk);
  const text = expansion?.render(expansion.snippets.map(() => notWrittenOut));
  // The first line names the translation unit, and an included file is not one.
  return text && Buffer.from(text).toString("latin1").replace(/^.*\n/, "");
}

/** `folder` leads from the suite's source to `path`, whose neighbours the compiler must still find. */
function inlineInto(
  text: string,
  path: string,
  folder: string,
  open: string[],
  walk: Walk,
): string {
  const source = new Source(path, Buffer.from(text, "latin1"));
  const preludeLines = text.slice(0, text.indexOf("#line 1 ")).split("\n").length;
  const lexer = new Lexer(source.text);
  const parts: string[] = [];
  let copied = 0;
  let hasMoved = false;
  const replace = (start: number, end: number, replacement: string): void => {
    parts.push(source.written.slice(copied, source.writtenOffset(start)), replacement);
    copied = source.writtenOffset(end);
  };
  const resumeAfter = (end: number): string =>
    `\n#line ${source.place(end).line + 1 - preludeLines} ${cString(path)}`;

  const lastInclude = source.text.lastIndexOf("include");
  while ((hasMoved || lexer.end <= lastInclude) && lexer.next() !== Kind.End) {
    if (lexer.kind !== Kind.Directive) continue;
    const { name, role, start, rest, end } = directiveAt(source.text, lexer);
    // A `#line` in a branch that is skipped has no effect, so each later branch needs its own.
    if (hasMoved && (role === "else" || role === "endif")) replace(end, end, resumeAfter(end));
    const operand = new Lexer(source.text, rest, end);
    if (name !== "include" || operand.next() !== Kind.String) continue;
    const written = Buffer.from(operand.spelling().slice(1, -1), "latin1").toString();
    const file = isOurHeader(written)
      ? undefined
      : findInclude(written, path, walk.includeDirs, walk.cache);
    const isNew = file && !open.includes(file.identity) && open.length < limits.includeDepth.most;
    const inner =
      isNew && holdsCases(file.source) ? expansionOf(file.source.path, walk) : undefined;
    const isBeside =
      !posix.isAbsolute(written) && stampOf(posix.join(posix.dirname(path), written));
    const fromSource = isBeside ? posix.join(folder, written) : written;
    if (file && inner !== undefined) {
      walk.files.push(file.source.path);
      walk.bytes += inner.length;
      if (walk.files.length > limits.includes.most)
        throw overLimit(limits.includes, { file: path });
      if (walk.bytes > limits.includedBytes.most)
        throw overLimit(limits.includedBytes, { file: path });
      const nested = inlineInto(
        inner,
        file.source.path,
        posix.dirname(fromSource),
        [...open, file.identity],
        walk,
      );
      replace(start, end, nested + resumeAfter(end));
      hasMoved = true;
    } else if (folder !== "." && fromSource !== written) {
      replace(operand.start, operand.end, `"${Buffer.from(fromSource).toString("latin1")}"`);
    }
  }
  return parts.length === 0 ? text : parts.join("") + source.written.slice(copied);
}

/** `text` is what the compiler would be given for `path`: a prelude, `#line 1`, and then the file. */
export function inlineCaseFiles(text: string, path: string, options: InlineOptions): Inlined {
  const walk: Walk = { ...options, cache: new Map(), files: [], bytes: 0 };
  const mayInline = /include\s*"/.test(text) && hasPlainNumbers(text);
  return { text: mayInline ? inlineInto(text, path, ".", [], walk) : text, files: walk.files };
}
