// Builds a suite with no build system, through the same compile and link steps that those use.
import { mkdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, parse, resolve } from "node:path";
import { languageOf } from "../compile/command.ts";
import { type LinkOptions, readyLink } from "../link/link.ts";
import type { BuiltFile } from "../link/model.ts";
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

export interface Build {
  readonly files: readonly BuiltFile[];
  /** Every file that went into the binary. */
  readonly dependencies: readonly string[];
}

const isBuilt = (path: string): boolean => /\.(o|obj|a|lo|so(\.[\d.]+)?|dylib)$/.test(path);
const isHeader = (path: string): boolean => /\.(h|hh|hpp|hxx|inc)$/.test(path);

function checkInputs({ inputs, output }: BuildRequest): void {
  for (const file of inputs) {
    if (!languageOf(file) && !isBuilt(file) && !isHeader(file)) {
      const help =
        "pass C or C++ sources, objects and libraries; flags for the tests go after `--`";
      throw new UserError({
        message: "this is not a file that a suite can be built from",
        place: { file },
        help,
      });
    }
  }
  if (
    languageOf(output) ||
    isHeader(output) ||
    inputs.some((file) => resolve(file) === resolve(output))
  ) {
    const help = "give --output the path of the binary";
    throw new UserError({
      message: "the binary would overwrite a source or an input",
      place: { file: output },
      help,
    });
  }
  if (statSync(output, { throwIfNoEntry: false })?.isFile() === false) {
    throw new UserError({
      message: "this is not a file",
      place: { file: output },
      help: "give --output the path of the binary",
    });
  }
}

export async function buildSuite(request: BuildRequest): Promise<Build> {
  const { inputs, options } = request;
  const output = pathWord(request.output);
  checkInputs(request);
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
  try {
    const command = [
      ...linker.program,
      ...linker.flags,
      ...paths,
      ...built,
      ...toolchain.linkFlags,
      "-o",
      output,
    ];
    const settings: LinkOptions = {
      suite,
      launcherWords: 0,
      cCompiler: toolchain.c.program,
      // The first object is the runtime.
      sourceOf: (path) => sources[paths.indexOf(path) - 1],
    };
    const link = await readyLink(command, settings);
    await runTool(link.command);
    return {
      files: link.files,
      dependencies: [
        ...new Set([...inputs, ...objects.slice(1).flatMap(({ dependencies }) => dependencies)]),
      ],
    };
  } finally {
    rmSync(workFolderOf(output), { recursive: true, force: true });
  }
}
