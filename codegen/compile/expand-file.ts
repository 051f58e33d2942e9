import { readFileSync } from "node:fs";
import { expand } from "../source/expand.ts";
import { UserError } from "../support/diagnostic.ts";
import { writeIfChanged } from "../support/files.ts";
import { cString } from "../support/quote.ts";
import { judgeSnippets } from "./snippets.ts";

function readSource(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code ?? "unknown error";
    const help = "check the path, and that it is a file you may read";
    throw new UserError({ message: `cannot read this source (${cause})`, place: { file }, help });
  }
}

async function rewritten(
  source: string,
  bytes: Buffer,
  compiler: readonly string[] | undefined,
): Promise<Uint8Array | undefined> {
  const compilerDecodes = compiler?.some((word) => word.startsWith("-finput-charset")) ?? false;
  const expansion = expand(source, bytes, { compilerDecodes });
  return expansion?.render(await judgeSnippets(source, expansion, compiler));
}

/** The compiler applies `-ffile-prefix-map` to `__FILE__`, but cannot to the path on our first line. */
function withMappedSource(text: Buffer, source: string, compiler: readonly string[]): Buffer {
  const maps = compiler.map((word) => /^-f(?:file|macro)-prefix-map=(.*)=(.*)$/.exec(word));
  const [, from, to] = maps.findLast((map) => map && source.startsWith(map[1] ?? "")) ?? [];
  if (from === undefined) return text;
  const first = `#define CESTER__SOURCE ${cString(`${to}${source.slice(from.length)}`)}`;
  return Buffer.concat([Buffer.from(first), text.subarray(text.indexOf("\n"))]);
}

/** Writes `output` only if the source has something to rewrite, and says whether it had. */
export async function expandIfNeeded(
  source: string,
  output: string,
  compiler: readonly string[],
): Promise<boolean> {
  const text = await rewritten(source, readSource(source), compiler);
  if (text) writeIfChanged(output, withMappedSource(Buffer.from(text), source, compiler));
  return text !== undefined;
}

/**
 * Always writes `output`, for a build system that must know its files beforehand. `compiler` is
 * the command with its flags and no input or output; only compile tests need it.
 */
export async function expandTo(
  source: string,
  output: string,
  compiler?: readonly string[],
): Promise<boolean> {
  const bytes = readSource(source);
  const text = await rewritten(source, bytes, compiler);
  const prelude = `#define CESTER__SOURCE ${cString(source)}\n#line 1 ${cString(source)}\n`;
  // A byte-order mark is legal only at the very start.
  const start = bytes.subarray(0, 3).equals(Buffer.from("\uFEFF")) ? 3 : 0;
  writeIfChanged(output, text ?? Buffer.concat([Buffer.from(prelude), bytes.subarray(start)]));
  return text !== undefined;
}
