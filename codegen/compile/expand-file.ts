// Gives the plain C that the compiler gets for a source, with its compile tests judged.
import { type ExpandOptions, expand } from "../expand/expand.ts";
import { inlineCaseFiles } from "../expand/inline.ts";
import { prelude } from "../expand/prelude.ts";
import { readSourceBytes } from "../lex/includes.ts";
import { addTypes, probeNeeds } from "../probe/add-types.ts";
import { ToolFailed } from "../support/diagnostic.ts";
import { Disk } from "../support/disk.ts";
import { includeFolders } from "../support/words.ts";
import { languageOf } from "./command.ts";
import { relocate } from "./includes.ts";
import { judgeSnippets } from "./snippets.ts";

export interface Expanded {
  readonly text: Buffer;
  /** If not, `text` is only a copy, and the compiler may as well have the source. */
  readonly rewrote: boolean;
  /** Included files whose text is now in `text`. */
  readonly inlined: readonly string[];
  /** Headers that its compile tests read, on which `text` therefore depends. */
  readonly probed: readonly string[];
}

function plainCopy(source: string, bytes: Buffer): Buffer {
  // A byte-order mark is legal only at the very start.
  const start = bytes.subarray(0, 3).equals(Buffer.from("\uFEFF")) ? 3 : 0;
  return Buffer.concat([Buffer.from(prelude(source)), bytes.subarray(start)]);
}

const optionsOf = (compiler: readonly string[]): ExpandOptions => ({
  charset: compiler.findLast((word) => word.startsWith("-finput-charset="))?.split("=")[1],
});

/** `own` is the expansion of the source's own text, if it has one. */
function withCaseFiles(
  source: string,
  bytes: Buffer,
  own: Uint8Array | undefined,
  compiler: readonly string[],
  disk: Disk,
): Omit<Expanded, "probed"> {
  const includeDirs = includeFolders(compiler, ["-iquote", "-I", "-isystem"]);
  const { text, files } = inlineCaseFiles(
    Buffer.from(own ?? plainCopy(source, bytes)).toString("latin1"),
    source,
    { ...optionsOf(compiler), includeDirs, disk },
  );
  const rewrote = own !== undefined || files.length > 0;
  return { text: Buffer.from(text, "latin1"), rewrote, inlined: files };
}

/** `compiler` is the command with its flags, and with no input or output. */
export async function expandSource(
  source: string,
  compiler: readonly string[],
  folder?: string,
): Promise<Expanded> {
  const bytes = readSourceBytes(source);
  const expansion = expand(source, bytes, optionsOf(compiler));
  const judged = expansion ? await judgeSnippets(source, expansion, compiler) : [];
  const own = expansion?.render(judged.map(({ problem }) => problem));
  const { text, rewrote, inlined } = withCaseFiles(source, bytes, own, compiler, new Disk());
  const isCpp = languageOf(source) === "c++";
  const typed = await addTypes(text, { source, compiler, isCpp, folder, relocate });
  if (typed.errors !== undefined) {
    process.stderr.write(typed.errors);
    throw new ToolFailed(1);
  }
  return {
    text: typed.text,
    rewrote: rewrote || typed.text !== text,
    inlined,
    probed: judged.flatMap(({ headers }) => headers),
  };
}

/**
 * Gives what `expandSource` would, or undefined if that would have to run the compiler. The result
 * then depends only on the arguments and on the paths that `disk` has noted.
 */
export function expandWithoutCompiler(
  source: string,
  compiler: readonly string[],
  disk: Disk,
): Expanded | undefined {
  if (!disk.has(source)) return undefined;
  const bytes = readSourceBytes(source);
  const expansion = expand(source, bytes, optionsOf(compiler));
  if (expansion?.snippets.length) return undefined;
  const expanded = withCaseFiles(source, bytes, expansion?.render([]), compiler, disk);
  const needs = probeNeeds(expanded.text.toString("latin1"), { source, compiler }, disk);
  return needs ? undefined : { ...expanded, probed: [] };
}
