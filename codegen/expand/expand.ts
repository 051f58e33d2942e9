// Rewrites the definition macros of a source into the plain functions they stand for, so that a body
// has lines of its own. Every line keeps its number. What is not safe to rewrite is left to the header.

import type { Expansion } from "../dialect/model.ts";
import { directiveAt, type Macro, operands, parseDefine, skipIfZero } from "../lex/directives.ts";
import { Kind, Lexer, type Token } from "../lex/lexer.ts";
import { stringValue } from "../lex/literals.ts";
import { Source } from "../lex/source.ts";
import { mentionsAllocator, unwatch } from "./allocators.ts";
import { applyEdits, type Edit } from "./edits.ts";
import { assertsAtExit } from "./exit-checks.ts";
import { type Definition, Outline } from "./outline.ts";
import { ending, prelude } from "./prelude.ts";
import { redefinitionChecks } from "./redefinitions.ts";
import { rewriteCompiled } from "./rewrite.ts";
import { mentionsState, SharedStateFinder } from "./shared-state.ts";

export interface ExpandOptions {
  /** The value of `-finput-charset`. */
  readonly charset?: string;
}

/** The body of a definition, or the code between two. */
interface Region {
  readonly from: number;
  readonly to: number;
  readonly definition?: Definition;
}

function* regionsOf(source: Source, outline: Outline): Generator<Region> {
  let from = 0;
  for (const definition of outline.definitions) {
    const { form, start, bodyStart, close } = definition.call;
    yield { from, to: start };
    if (form.shape !== "todo" && form.shape !== "comment") {
      yield { from: bodyStart, to: close, definition };
    }
    from = close + 1;
  }
  yield { from, to: source.text.length };
}

/** The body of each `#define` in a region, and then the rest of its tokens. */
function* tokenListsOf(
  text: string,
  { from, to }: Region,
): Generator<[readonly Token[], Macro | undefined]> {
  const lexer = new Lexer(text, from, to);
  const code: Token[] = [];
  while (lexer.next() !== Kind.End) {
    if (lexer.kind !== Kind.Directive) {
      code.push(lexer.token());
      continue;
    }
    const directive = directiveAt(text, lexer);
    const macro = directive.name === "define" ? parseDefine(operands(text, directive)) : undefined;
    if (macro) yield [macro.body, macro];
    skipIfZero(lexer, directive);
  }
  yield [code, undefined];
}

function allocatorEdits(source: Source, outline: Outline): Edit[] {
  const { redefined, headerAt } = outline;
  return [...regionsOf(source, outline)]
    .filter(({ from, to }) => mentionsAllocator.test(source.text.slice(from, to)))
    .flatMap((region) =>
      [...tokenListsOf(source.text, region)].flatMap(([tokens, macro]) =>
        unwatch(tokens, { inMacro: macro !== undefined, headerAt, redefined }),
      ),
    );
}

/**
 * What is found in a definition under `#if` is recorded beside it, so that it counts only if that
 * definition is built.
 */
function findStateRecords(
  source: Source,
  outline: Outline,
): { beside: Edit[]; atEnd: Set<string> } {
  const finder = new SharedStateFinder();
  const beside: Edit[] = [];
  const atEnd = new Set<string>();
  const record = "CESTER__SHARES_STATE";
  const running = [...regionsOf(source, outline)].filter(
    ({ definition }) => definition?.call.form.shape !== "snippet",
  );
  for (const region of running) {
    const call = region.definition?.call;
    const instance = call?.head[call.form.head.indexOf("instance")]?.[0];
    if (instance) finder.declareInstance(instance.text);
    if (!mentionsState.test(source.text.slice(region.from, region.to))) continue;
    for (const [tokens, macro] of tokenListsOf(source.text, region)) {
      if (!finder.find(tokens, macro)) continue;
      const after = region.to + 1;
      if (region.definition?.conditional)
        beside.push({ start: after, end: after, text: `${record} ` });
      else atEnd.add(record);
    }
  }
  const shares = finder.sharesThroughMacros(function* () {
    for (const region of running) yield* tokenListsOf(source.text, region);
  });
  if (shares) atEnd.add(record);
  return { beside, atEnd };
}

function hasExitChecks(source: Source, outline: Outline): boolean {
  if (!/~[ \t]*[A-Za-z_]\w*[ \t]*\(|destructor|atexit|on_exit/.test(source.text)) return false;
  const regions = [...regionsOf(source, outline)];
  return assertsAtExit(regions.flatMap((region) => [...tokenListsOf(source.text, region)]));
}

/** Gives undefined if the compiler can take the file as it is. */
export function expand(
  path: string,
  bytes: Uint8Array,
  options: ExpandOptions = {},
): Expansion | undefined {
  const source = new Source(path, bytes, options.charset);
  const outline = source.mentionsCester ? new Outline(source) : undefined;
  const output = (text: string): Uint8Array => Buffer.from(prelude(path) + text, "latin1");
  if (!outline?.usesCester) {
    return source.repaired ? { snippets: [], render: () => output(source.written) } : undefined;
  }

  const isSnippet = ({ call }: Definition): boolean => call.form.shape === "snippet";
  const snippets = outline.definitions.filter(isSnippet);
  const unwatched = allocatorEdits(source, outline);
  const { beside, atEnd } = findStateRecords(source, outline);
  const records = [...atEnd, ...(hasExitChecks(source, outline) ? ["CESTER__EXIT_CHECKS"] : [])];
  const fixed = outline.definitions
    .flatMap((definition) => (isSnippet(definition) ? [] : definition.edits))
    .concat(outline.includeEdits, unwatched, beside);
  const changesNothing = fixed.length + snippets.length + records.length === 0;
  if (changesNothing && !source.repaired) return undefined;
  const last = ending(records) + ending(redefinitionChecks(source, outline));
  return {
    snippets: snippets.map(({ call: { head } }) => ({ message: head[1] && stringValue(head[1]) })),
    render(problems, tried): Uint8Array {
      const compiled = snippets.flatMap(({ call, edits }, index) =>
        index === tried ? edits : rewriteCompiled(call, problems[index] ?? ""),
      );
      const text = applyEdits(source, fixed.concat(compiled)) + last;
      return output(text.endsWith("\n") ? text : `${text}\n`);
    },
  };
}
