// Builds a suite with no build system, through the same compile and link steps that those use.
import { createHash } from "node:crypto";
import { mkdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { compile } from "../compile/compile.ts";
import { languageOf } from "../compile/flags.ts";
import { linkSuite } from "../link/link.ts";
import type { BuiltFile } from "../link/model.ts";
import { UserError } from "../support/diagnostic.ts";
import { installRoot } from "../support/install.ts";
import { mapParallel, runTool } from "../support/process.ts";
import { pathWord, targetFlags } from "../support/words.ts";
import { type CachedObject, cachedObject, cacheFolder } from "./cache.ts";
import { findToolchain, type Toolchain } from "./toolchain.ts";

export interface BuildRequest {
  readonly inputs: readonly string[];
  /** The binary. Its name is the suite's. */
  readonly output: string;
  readonly timeout: number;
}

export interface Build {
  readonly files: readonly BuiltFile[];
  /** Every file that went into the binary. */
  readonly dependencies: readonly string[];
}

const isBuilt = (path: string): boolean => /\.(o|obj|a|lo|so(\.[\d.]+)?|dylib)$/.test(path);
const isHeader = (path: string): boolean => /\.(h|hh|hpp|hxx|inc)$/.test(path);
const includeFolder = (): string => join(installRoot(), "c-runtime/include");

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

function buildRuntime({ c, identity, target }: Toolchain): Promise<CachedObject> {
  // With a PLT, each forked case would look up the C library's functions again.
  const layout =
    target === "elf" ? ["-fPIE", "-fno-plt"] : ["-ffunction-sections", "-fdata-sections"];
  const command = [...c.command, ...targetFlags(c.flags), "-O2", ...layout, "-I", includeFolder()];
  const source = join(installRoot(), "c-runtime/cester.c");
  const object = join(cacheFolder([identity, command]), "cester.o");
  return cachedObject(object, (words) => runTool([...command, ...words, "-c", source]));
}

async function buildSource(
  source: string,
  toolchain: Toolchain,
  output: string,
): Promise<CachedObject> {
  const { command, flags } = toolchain[languageOf(source) ?? "c"];
  // libcester's suites are built with `-I.`, and some of their includes rely on it.
  const compiler = [...command, "-I", includeFolder(), ...flags, "-I."];
  const make = (words: string[]): Promise<number> =>
    compile([...compiler, ...words, "-c", pathWord(source)], toolchain.target);
  const name = `${basename(source)}-${createHash("sha256").update(source).digest("hex").slice(0, 8)}.o`;
  if (!flags.some((flag) => /coverage|profile-arcs/.test(flag))) {
    // The steps are part of the key, since another version may expand a source differently.
    const key = [toolchain.identity, compiler, process.cwd(), statSync(__filename).ctimeMs];
    return cachedObject(join(cacheFolder(key), name), make);
  }
  // gcov's files are named after the object, and the user has to be able to find them.
  const object = resolve(`${output}.objects`, name);
  mkdirSync(dirname(object), { recursive: true });
  rmSync(object.replace(/\.o$/, ".gcda"), { force: true });
  await make(["-o", object]);
  return { object, dependencies: [source] };
}

export async function buildSuite(request: BuildRequest): Promise<Build> {
  const { inputs, timeout } = request;
  const output = pathWord(request.output);
  checkInputs(request);
  const toolchain = await findToolchain();
  const sources = inputs.filter((path) => languageOf(path));
  const built = inputs
    .filter(isBuilt)
    .map((path) => (/\.(so|dylib)/.test(basename(path)) ? resolve(path) : pathWord(path)));
  mkdirSync(dirname(output), { recursive: true });
  rmSync(output, { force: true });
  const objects = await mapParallel([undefined, ...sources], (source) =>
    source === undefined ? buildRuntime(toolchain) : buildSource(source, toolchain, output),
  );

  const linker = toolchain[sources.some((path) => languageOf(path) === "c++") ? "c++" : "c"];
  const launcherWords = linker.command.findLastIndex((word) => !word.startsWith("-"));
  const paths = objects.map(({ object }) => object);
  const suite = { name: parse(output).name, root: process.cwd(), timeout, isolate: false };
  try {
    const command = [
      ...linker.command,
      ...linker.flags,
      ...paths,
      ...built,
      ...toolchain.linkFlags,
      "-o",
      output,
    ];
    const files = await linkSuite(command, {
      suite,
      launcherWords,
      cCompiler: toolchain.c.command,
    });
    return {
      files,
      dependencies: [
        ...new Set([...inputs, ...objects.slice(1).flatMap(({ dependencies }) => dependencies)]),
      ],
    };
  } finally {
    rmSync(`${output}.cester`, { recursive: true, force: true });
  }
}
