// Compiles the runtime and the sources of a suite for `cester run`, through its cache.
import { mkdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Language, languageOf } from "../compile/command.ts";
import { compile, flagsOfSource } from "../compile/compile.ts";
import { runtimeCommand } from "../compile/runtime-flags.ts";
import type { OptionValues } from "../options/table.ts";
import { dependenciesIn } from "../support/depfile.ts";
import { digestOf } from "../support/digest.ts";
import { removeFile } from "../support/files.ts";
import { installRoot } from "../support/install.ts";
import { mapParallel, runTool } from "../support/process.ts";
import { pathWord, targetFlags } from "../support/words.ts";
import { type CachedObject, cachedObject } from "./cache.ts";
import { type CompilerFacts, describeCompiler } from "./compiler.ts";
import { Snapshot } from "./snapshot.ts";
import type { Compiler, Toolchain } from "./toolchain.ts";

/** With these flags the compiler or the binary uses files that are named after the object. */
const hasCompanionFiles =
  /^--coverage|^-f(test-coverage|profile-(arcs|use)|branch-prob)|^-gsplit-dwarf/;

/** A compiler's messages pass through us, so it cannot see for itself that they go to a terminal. */
function colourFlags({ command }: Compiler): string[] {
  const isChosen = command.some((word) => /^-f(no-)?(diagnostics-color|color-diag)/.test(word));
  const wanted = !process.env["NO_COLOR"] && process.env["TERM"] !== "dumb" && process.stderr.isTTY;
  return wanted && !isChosen ? ["-fdiagnostics-color=always"] : [];
}

async function runtimeObject(
  { program, flags }: Compiler,
  snapshot: Snapshot,
): Promise<CachedObject> {
  // The project's own flags are left out here, so that projects share one object.
  const facts = await describeCompiler([...program, ...targetFlags(flags)], "c");
  const source = join(installRoot(), "c-runtime/cester.c");
  const command = [...runtimeCommand(facts.target.system, program, flags), "-c", source];
  const make = (outputs: string[]): Promise<void> => runTool([...command, ...outputs]);
  return cachedObject({ name: "cester.o", facts, key: command, make }, snapshot);
}

/** Gives the runtime's object, and then one for each source. */
export function buildObjects(
  sources: readonly string[],
  binary: string,
  toolchain: Toolchain,
  options: OptionValues,
): Promise<CachedObject[]> {
  const snapshot = new Snapshot();
  const described: Partial<Record<Language, Promise<CompilerFacts>>> = {};

  async function sourceObject(source: string): Promise<CachedObject> {
    const language = languageOf(source) ?? "c";
    const compiler = toolchain[language];
    described[language] ??= describeCompiler(compiler.command, language);
    const facts = await described[language];
    const command = [...compiler.command, ...colourFlags(compiler), "-c", pathWord(source)];
    const make = (outputs: string[]): Promise<void> =>
      compile([...command, ...outputs], facts.target, options);
    const name = `${basename(source)}-${digestOf(source).slice(0, 8)}.o`;
    if (!compiler.flags.some((flag) => hasCompanionFiles.test(flag))) {
      const key = [process.cwd(), flagsOfSource(source, compiler.command, options)];
      return cachedObject({ name, facts, key, make }, snapshot);
    }
    // The object goes beside the binary, where the user and gcov can find its companions.
    const object = resolve(`${binary}.objects`, name);
    mkdirSync(dirname(object), { recursive: true });
    removeFile(object.replace(/\.o$/, ".gcda"));
    const depfile = object.replace(/\.o$/, ".d");
    await make(["-MD", "-MF", depfile, "-o", object]);
    return { object, dependencies: dependenciesIn(readFileSync(depfile, "utf8")) };
  }

  return mapParallel([undefined, ...sources], (source) =>
    source === undefined ? runtimeObject(toolchain.c, snapshot) : sourceObject(source),
  );
}
