// The compiler launchers of a CMake build: one for the sources of a suite, and one for the runtime.
import { parseCompile } from "../compile/command.ts";
import { compile } from "../compile/compile.ts";
import { runtimeCommand } from "../compile/runtime-flags.ts";
import type { System } from "../compile/target.ts";
import { runTool } from "../support/process.ts";
import { withResponseFiles } from "../support/words.ts";
import { markUnbuilt } from "./built.ts";
import { readSettings, variantFolder } from "./settings.ts";

/** Only a multi-config generator defines this. */
function configOf(words: readonly string[]): string | undefined {
  return withResponseFiles(words)
    .map((word) => /^-DCMAKE_INTDIR="(.*)"$/.exec(word)?.[1])
    .find(Boolean);
}

/** Compiles one source of a suite. A failure removes the suite's last binary. */
export async function compileSource(words: readonly string[]): Promise<void> {
  const [folder = "", system, compiler = "", ...command] = words;
  const [id, version = "0"] = compiler.split(":");
  const settings = readSettings(variantFolder(decodeURIComponent(folder), configOf(command)));
  const target = {
    system: system as System,
    isGcc: id === "GNU",
    version: Number.parseInt(version, 10),
  };
  try {
    await compile(command, target, settings.options);
  } catch (error) {
    markUnbuilt(settings);
    throw error;
  }
}

/** Runs CMake's command for the runtime, with our flags in place of most of the project's. */
export function compileRuntime([system, ...words]: readonly string[]): Promise<void> {
  const launcher = words.slice(0, words.indexOf("--"));
  const { source = "", compiler, outputs } = parseCompile(words.slice(launcher.length + 1));
  const firstFlag = compiler.findIndex((word) => word.startsWith("-"));
  const [program, flags] = [compiler.slice(0, firstFlag), compiler.slice(firstFlag)];
  return runTool([
    ...launcher,
    ...runtimeCommand(system as System, program, flags),
    ...outputs,
    source,
  ]);
}
