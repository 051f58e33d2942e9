// The compile step: takes a compiler's command line, and runs it on the expanded source.
import { readFileSync, renameSync } from "node:fs";
import { basename, join } from "node:path";
import { sourceLine } from "../expand/prelude.ts";
import { exposingFlag } from "../options/exposing.ts";
import type { OptionValues } from "../options/table.ts";
import { dependenciesIn, withDependencies } from "../support/depfile.ts";
import { ToolFailed } from "../support/diagnostic.ts";
import {
  isSameFile,
  readIfPresent,
  removeOutput,
  workFolderOf,
  writeIfChanged,
} from "../support/files.ts";
import { capture, collect, isUnderMake, runTool, showOutput } from "../support/process.ts";
import { pathWord } from "../support/words.ts";
import { withTypeTable } from "../types/notes.ts";
import { compileWithGroups } from "./attempts.ts";
import { type CompileCommand, parseCompile } from "./command.ts";
import { type Expanded, expandSource } from "./expand-file.ts";
import { relocate } from "./includes.ts";
import { refuseOtherHeader } from "./other-header.ts";
import { exposedFlags, flagGroups, requiredFlags, suiteFlags, typeFlags } from "./suite-flags.ts";
import type { Target } from "./target.ts";
import { type Compiled, compileWithFakes } from "./with-fakes.ts";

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
    ...(expose.length > 0 ? [exposingFlag] : []),
    ...(expose.some((path) => isSameFile(path, source)) ? exposedFlags(compiler) : []),
  ];
}

/** One source on its way to an object. */
interface Unit {
  readonly source: string;
  readonly object: string;
  /** Where the object is until it is complete. */
  readonly partial: string;
  readonly command: CompileCommand;
  readonly expanded: Expanded;
  /** Holds the copy of the source, and lasts from one build to the next. */
  readonly folder: string;
}

/** The words that give the compiler `text`, which are just the source if that has the same text. */
function inputFor({ source, command, expanded, folder }: Unit, text: Buffer): string[] {
  if (!expanded.rewrote && text === expanded.text) return [source];
  const path = join(folder, basename(source));
  const moved = relocate(withMappedSource(text, source, command.compiler), source);
  writeIfChanged(path, moved.text);
  return [...moved.flags, pathWord(path)];
}

/** Runs the compiler once. Its dependency file then names the source, and never the copy. */
async function runCompiler(unit: Unit, text: Buffer, flags: readonly string[]): Promise<Compiled> {
  const { source, partial, command, expanded } = unit;
  const input = inputFor(unit, text);
  const finished = await collect([...command.withFiles(input, partial), ...flags], partial);
  if (finished.status !== 0) return finished;
  const result = { ...finished, object: readFileSync(partial) };
  const depfile = command.value("-MF");
  const rule = depfile && readIfPresent(depfile)?.toString();
  if (!depfile || !rule) return result;
  // A launcher such as ccache may report the copy by another path, so only its end is compared.
  const headers = dependenciesIn(rule).filter(
    (path) => path !== source && !path.endsWith(`.cester/${basename(source)}`),
  );
  if (input[0] !== source) {
    writeIfChanged(depfile, withDependencies(rule, [source, ...expanded.dependencies, ...headers]));
  }
  return { ...result, headers };
}

async function compileUnit(unit: Unit, target: Target, own: readonly string[]): Promise<void> {
  const { source, object, partial, command, expanded, folder } = unit;
  const { compiler } = command;
  const result = await compileWithGroups(flagGroups(target, compiler), (chosen) => {
    const flags = [...requiredFlags, ...own, ...chosen];
    return compileWithFakes({
      source,
      text: expanded.text,
      compiler: [...compiler, ...flags],
      folder,
      compile: (text) => runCompiler(unit, text, flags),
    });
  });
  showOutput(result.stdout, result.stderr);
  if (result.object === undefined) {
    const { stdout } = await capture([...compiler, "-M", "-MG", ...inputFor(unit, expanded.text)]);
    refuseOtherHeader(source, dependenciesIn(stdout));
    throw new ToolFailed(result.status);
  }
  refuseOtherHeader(source, result.headers ?? []);
  const complete = withTypeTable(result.object, object);
  if (complete !== result.object) writeIfChanged(partial, complete);
  renameSync(partial, object);
}

/** Only the extension differs, since the compiler names other files after the rest. */
function partialName(object: string, compiler: readonly string[]): string {
  // With this flag, clang records the object's whole name for the debugger.
  const keepsName = !isUnderMake() || compiler.includes("-gsplit-dwarf=single");
  return keepsName ? object : object.replace(/(\.\w+)?$/, ".partial");
}

/** `words` end in the compiler's own, with `-c`, `-o OBJECT` and one source among them. */
export async function compile(
  words: readonly string[],
  target: Target,
  options: OptionValues,
): Promise<void> {
  const command = parseCompile(words);
  const { source, compiler, value } = command;
  const object = value("-o");
  const forTypes = typeFlags(target, compiler);
  if (source === undefined || object === undefined) {
    return runTool([...words, ...forTypes, ...suiteFlags(target, compiler)]);
  }

  // `-MT` has the object's lasting name where the compiler writes it under a temporary one.
  const folder = workFolderOf(value("-MT") ?? object);
  const own = [...forTypes, ...flagsOfSource(source, compiler, options)];
  const partial = partialName(object, compiler);
  removeOutput(object);
  try {
    const expanded = await expandSource(source, [...compiler, ...own]);
    await compileUnit({ source, object, partial, command, expanded, folder }, target, own);
  } catch (error) {
    removeOutput(partial);
    throw error;
  }
}
