// Builds a suite with no build system, through the same compile and link steps that those use.
import { mkdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, parse, resolve } from "node:path";
import { languageOf } from "../compile/command.ts";
import { readyLink } from "../link/link.ts";
import type { OptionValues } from "../options/table.ts";
import { UserError } from "../support/diagnostic.ts";
import { removeOutput, workFolderOf } from "../support/files.ts";
import { runTool } from "../support/process.ts";
import { pathWord } from "../support/words.ts";
import { buildObjects } from "./objects.ts";
import { findToolchain } from "./toolchain.ts";

export interface BuildRequest {
  readonly inputs: readonly string[];
  /** The binary. Its name is the suite's. */
  readonly output: string;
  readonly options: OptionValues;
}

const isBuilt = (path: string): boolean => /\.(o|obj|a|lo|so(\.[\d.]+)?|dylib)$/.test(path);
const isHeader = (path: string): boolean => /\.(h|hh|hpp|hxx|inc)$/.test(path);

function checkFiles({ inputs, output }: BuildRequest): void {
  const file = inputs.find((path) => !languageOf(path) && !isBuilt(path) && !isHeader(path));
  if (file !== undefined) {
    throw new UserError({
      message: "this is not a file that a suite can be built from",
      place: { file },
      help: "pass C or C++ sources, objects and libraries; flags for the tests go after `--`",
    });
  }
  const badOutput = { place: { file: output }, help: "give --output the path of the binary" };
  const isInput = inputs.some((path) => resolve(path) === resolve(output));
  if (languageOf(output) || isHeader(output) || isInput) {
    throw new UserError({
      message: "the binary would overwrite a source or an input",
      ...badOutput,
    });
  }
  if (statSync(output, { throwIfNoEntry: false })?.isFile() === false) {
    throw new UserError({ message: "this is not a file", ...badOutput });
  }
}

/** Gives every file that went into the binary. */
export async function buildSuite(request: BuildRequest): Promise<string[]> {
  const { inputs, options } = request;
  const output = pathWord(request.output);
  checkFiles(request);
  const toolchain = findToolchain();
  const sources = inputs.filter((path) => languageOf(path));
  const built = inputs
    .filter(isBuilt)
    .map((path) => (/\.(so|dylib)/.test(basename(path)) ? resolve(path) : pathWord(path)));
  mkdirSync(dirname(output), { recursive: true });
  removeOutput(output);
  const objects = await buildObjects(sources, output, toolchain, options);

  const linker = toolchain[sources.some((path) => languageOf(path) === "c++") ? "c++" : "c"];
  const paths = objects.map(({ object }) => object);
  const { timeout, isolate } = options;
  const suite = { name: parse(output).name, root: process.cwd(), timeout, isolate };
  const words = [...linker.flags, ...paths, ...built, ...toolchain.linkFlags, "-o", output];
  try {
    const link = await readyLink([...linker.program, ...words], {
      suite,
      launcherWords: 0,
      cCompiler: toolchain.c.program,
      // The first object is the runtime.
      sourceOf: (path) => sources[paths.indexOf(path) - 1],
    });
    await runTool(link.command);
    return [
      ...new Set([...inputs, ...objects.slice(1).flatMap(({ dependencies }) => dependencies)]),
    ];
  } finally {
    rmSync(workFolderOf(output), { recursive: true, force: true });
  }
}
