// One build of a watch session, and the files whose change calls for another.
import { dirname, join, resolve } from "node:path";
import { languageOf } from "../compile/command.ts";
import { buildSuite } from "../run/build.ts";
import { findInputs, type SuiteWords } from "../run/request.ts";
import { findToolchain, type Toolchain } from "../run/toolchain.ts";
import { dependenciesIn } from "../support/depfile.ts";
import { reportError } from "../support/main.ts";
import { capture, mapParallel } from "../support/process.ts";
import { includeFolders, pathWord } from "../support/words.ts";

export interface WatchedBuild {
  readonly inputs: readonly string[];
  /** Undefined if the build failed, which has then been shown. */
  readonly binary?: string;
  readonly paths: readonly string[];
}

/** The headers of a source that may not compile, and each place where a missing one could appear. */
async function headersOf(source: string, toolchain: Toolchain): Promise<string[]> {
  const compiler = toolchain[languageOf(source) ?? "c"].command;
  const { stdout } = await capture([...compiler, "-M", "-MG", pathWord(source)]);
  const headers = dependenciesIn(stdout);
  const own = headers.filter((path) => resolve(path) !== path);
  const searched = includeFolders(compiler, ["-iquote", "-I", "-isystem", "-idirafter"]);
  const folders = new Set([...searched, ...own.map(dirname)]);
  return [...headers, ...[...folders].flatMap((folder) => own.map((path) => join(folder, path)))];
}

async function includedBy(inputs: readonly string[]): Promise<string[]> {
  const toolchain = findToolchain();
  const sources = inputs.filter((path) => languageOf(path));
  return (await mapParallel(sources, (source) => headersOf(source, toolchain))).flat();
}

/** Builds the binary in `folder`. */
export async function buildWatched(suite: SuiteWords, folder: string): Promise<WatchedBuild> {
  let inputs: readonly string[] = [];
  try {
    const found = await findInputs(suite);
    const binary = join(folder, found.name);
    inputs = found.inputs;
    return { inputs, binary, paths: await buildSuite({ ...found, output: binary }) };
  } catch (error) {
    reportError(error);
    const headers = await includedBy(inputs).catch((): string[] => []);
    return { inputs, paths: [...new Set([...inputs, ...headers])] };
  }
}
