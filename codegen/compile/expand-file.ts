// Gives the plain C that the compiler gets for a source, with its compile tests judged.
import { type ExpandOptions, expand } from "../expand/expand.ts";
import { inlineCaseFiles } from "../expand/inline.ts";
import { prelude } from "../expand/prelude.ts";
import { readSourceBytes } from "../lex/includes.ts";
import { guardBraces } from "../probe/braces.ts";
import { includeFolders } from "../support/words.ts";
import { judgeSnippets } from "./snippets.ts";

export interface Expanded {
  readonly text: Buffer;
  /** If not, `text` is only a copy, and the compiler may as well have the source. */
  readonly rewrote: boolean;
  /** Included files whose text is now in `text`. */
  readonly inlined: readonly string[];
  /** Those files, and the headers that its compile tests read. `text` depends on them all. */
  readonly dependencies: readonly string[];
}

function plainCopy(source: string, bytes: Buffer): Buffer {
  // A byte-order mark is legal only at the very start.
  const start = bytes.subarray(0, 3).equals(Buffer.from("\uFEFF")) ? 3 : 0;
  return Buffer.concat([Buffer.from(prelude(source)), bytes.subarray(start)]);
}

const optionsOf = (compiler: readonly string[]): ExpandOptions => ({
  charset: compiler.findLast((word) => word.startsWith("-finput-charset="))?.split("=")[1],
});

/** `compiler` is the command with its flags, and with no input or output. */
export async function expandSource(source: string, compiler: readonly string[]): Promise<Expanded> {
  const bytes = readSourceBytes(source);
  const expansion = expand(source, bytes, optionsOf(compiler));
  const judged = expansion ? await judgeSnippets(source, expansion, compiler) : [];
  const own = expansion?.render(judged.map(({ problem }) => problem));
  const includeDirs = includeFolders(compiler, ["-iquote", "-I", "-isystem"]);
  const { text, files } = inlineCaseFiles(
    Buffer.from(own ?? plainCopy(source, bytes)).toString("latin1"),
    source,
    { ...optionsOf(compiler), includeDirs },
  );
  const guarded = guardBraces(text, source);
  return {
    text: Buffer.from(guarded, "latin1"),
    rewrote: own !== undefined || files.length > 0 || guarded !== text,
    inlined: files,
    dependencies: [...files, ...judged.flatMap(({ headers }) => headers)],
  };
}
