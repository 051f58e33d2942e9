// One build of a watch session, and the files whose change calls for another.
import { dirname, join, resolve } from "node:path";
import { dependenciesIn } from "../compile/depfile.ts";
import { languageOf } from "../compile/flags.ts";
import { buildSuite } from "../run/build.ts";
import { findToolchain, type Toolchain } from "../run/toolchain.ts";
import { reportError } from "../support/main.ts";
import { matchFiles } from "../support/patterns.ts";
import { capture, mapParallel } from "../support/process.ts";
import { groupWords, pathWord } from "../support/words.ts";

export interface WatchedBuild {
  readonly inputs: readonly string[];
  /** Undefined if the build failed, which has then been shown. */
  readonly binary?: string;
  readonly paths: readonly string[];
}

/** The headers of a source that may not compile, and each place where a missing one could appear. */
async function headersOf(source: string, toolchain: Toolchain): Promise<string[]> {
  const { command, flags } = toolchain[languageOf(source) ?? "c"];
  const compiler = [...command, ...flags, "-I."];
  const { stdout } = await capture([...compiler, "-M", "-MG", pathWord(source)]);
  const headers = dependenciesIn(stdout);
  const own = headers.filter((path) => resolve(path) !== path);
  const searched = groupWords(compiler).flatMap(
    (group) => /^-(?:I|iquote|isystem|idirafter)(.+)/s.exec(group.join(""))?.[1] ?? [],
  );
  const folders = new Set([...searched, ...own.map(dirname)]);
  return [...headers, ...[...folders].flatMap((folder) => own.map((path) => join(folder, path)))];
}

async function includedBy(inputs: readonly string[]): Promise<string[]> {
  const toolchain = await findToolchain();
  const sources = inputs.filter((path) => languageOf(path));
  return (await mapParallel(sources, (source) => headersOf(source, toolchain))).flat();
}

export async function buildWatched(
  patterns: readonly string[],
  binaryFor: (inputs: readonly string[]) => string,
  timeout: number,
): Promise<WatchedBuild> {
  let inputs: string[] = [];
  let binary: string | undefined;
  let read: readonly string[] = [];
  try {
    inputs = await matchFiles([...patterns]);
    read = (await buildSuite({ inputs, output: binaryFor(inputs), timeout })).dependencies;
    binary = binaryFor(inputs);
  } catch (error) {
    reportError(error);
  }
  // A build names no headers if it failed, or if it went round the cache as one for coverage does.
  if (read.length <= inputs.length) read = await includedBy(inputs).catch((): string[] => []);
  return { inputs, binary, paths: [...new Set([...inputs, ...read])] };
}
