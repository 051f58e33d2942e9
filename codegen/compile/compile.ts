// The compile step: takes a compiler's command line, and runs it on the expanded source.
import { basename, join } from "node:path";
import { sourceLine } from "../expand/prelude.ts";
import type { OptionValues } from "../options/table.ts";
import { ToolFailed } from "../support/diagnostic.ts";
import { Disk } from "../support/disk.ts";
import {
  isSameFile,
  readIfPresent,
  removeOutput,
  workFolderOf,
  writeIfChanged,
} from "../support/files.ts";
import { capture, runTool } from "../support/process.ts";
import { pathWord } from "../support/words.ts";
import { compileWithGroups } from "./attempts.ts";
import { type CompileCommand, parseCompile } from "./command.ts";
import { dependenciesIn, withDependencies } from "./depfile.ts";
import { type Expanded, expandSource } from "./expand-file.ts";
import { relocate } from "./includes.ts";
import { refuseOtherHeader } from "./other-header.ts";
import {
  exposedFlags,
  exposingFlags,
  flagGroups,
  requiredFlags,
  suiteFlags,
} from "./suite-flags.ts";
import type { Target } from "./target.ts";

/** The compiler applies `-ffile-prefix-map` to `__FILE__`, but cannot to the path on our first line. */
function withMappedSource(text: Buffer, source: string, compiler: readonly string[]): Buffer {
  const maps = compiler.map((word) => /^-f(?:file|macro)-prefix-map=(.*)=(.*)$/.exec(word));
  const [, from, to] = maps.findLast((map) => map && source.startsWith(map[1] ?? "")) ?? [];
  if (from === undefined) return text;
  const first = sourceLine(`${to}${source.slice(from.length)}`);
  return Buffer.concat([Buffer.from(first), text.subarray(text.indexOf("\n"))]);
}

/** The flags that the options of its suite give to a source. */
export function flagsOfSource(
  source: string,
  compiler: readonly string[],
  { expose }: OptionValues,
): string[] {
  return [
    ...(expose.length > 0 ? exposingFlags : []),
    ...(expose.some((path) => isSameFile(path, source)) ? exposedFlags(compiler) : []),
  ];
}

/** What the compiler is given in place of a source, or the source itself. */
export interface CompilerInput {
  readonly words: readonly string[];
  /** The caller writes this file. */
  readonly copy?: { readonly path: string; readonly text: Buffer };
}

/** `-MT` has the object's lasting name where the compiler writes it under a temporary one. */
const folderOf = ({ value }: CompileCommand): string =>
  workFolderOf(value("-MT") ?? value("-o") ?? "");

export function inputFor(
  source: string,
  command: CompileCommand,
  { text, rewrote }: Expanded,
  disk: Disk,
): CompilerInput {
  if (!rewrote) return { words: [source] };
  const path = join(folderOf(command), basename(source));
  const moved = relocate(withMappedSource(text, source, command.compiler), source, disk);
  return { words: [...moved.flags, pathWord(path)], copy: { path, text: moved.text } };
}

/** `words` end in the compiler's own, with `-c`, `-o OBJECT` and one source among them. */
export async function compile(
  words: readonly string[],
  target: Target,
  options: OptionValues,
): Promise<void> {
  const parsed = parseCompile(words);
  const { source, compiler, value, withInput } = parsed;
  const object = value("-o");
  if (source === undefined || object === undefined) {
    return runTool([...words, ...suiteFlags(target, compiler)]);
  }

  // An object from before the edit must not outlive a failure to compile it.
  removeOutput(object);
  const own = flagsOfSource(source, compiler, options);
  const expanded = await expandSource(source, [...compiler, ...own], folderOf(parsed));
  const { rewrote, inlined, probed } = expanded;
  const { words: input, copy } = inputFor(source, parsed, expanded, new Disk());
  if (copy) writeIfChanged(copy.path, copy.text);
  const command = [...withInput(input), ...requiredFlags, ...own];
  const status = await compileWithGroups(source, object, command, flagGroups(target, compiler));
  if (status !== 0) {
    const { stdout } = await capture([...compiler, "-M", "-MG", ...input]);
    refuseOtherHeader(source, dependenciesIn(stdout));
    throw new ToolFailed(status);
  }

  const depfile = value("-MF");
  const rule = depfile === undefined ? undefined : readIfPresent(depfile)?.toString();
  if (depfile === undefined || !rule) return;
  const read = dependenciesIn(rule);
  try {
    refuseOtherHeader(source, read);
  } catch (error) {
    removeOutput(object);
    throw error;
  }
  if (!rewrote) return;
  // A launcher such as ccache may report the copy by another path, so only its end is compared.
  const headers = read.filter((path) => !path.endsWith(`.cester/${basename(source)}`));
  writeIfChanged(depfile, withDependencies(rule, [source, ...inlined, ...probed, ...headers]));
}
