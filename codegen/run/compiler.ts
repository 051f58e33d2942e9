// Asks a compiler to describe itself. Its verbose output shows the flags and search path that are
// really in force, after any wrapper script, specs file or environment variable has had its effect.
import { devNull } from "node:os";
import { delimiter, join } from "node:path";
import type { Language } from "../compile/command.ts";
import { systemOf, type Target } from "../compile/target.ts";
import { ToolFailed } from "../support/diagnostic.ts";
import { capture } from "../support/process.ts";
import { stampOf } from "../support/stamps.ts";

export interface CompilerFacts {
  readonly target: Target;
  /** The folders that are searched for headers. It is empty if the compiler did not list them. */
  readonly searchPath: readonly string[];
  /** This changes whenever the same command might compile the same files differently. */
  readonly identity: string;
}

/** The stamps of the programs, plugins and other files that the command or its output names. */
function stampsOfNamedFiles(command: readonly string[], output: string): string[] {
  const folders = process.env["PATH"]?.split(delimiter) ?? [];
  const programs = [...command.filter((word) => /^\w[^/]*$/.test(word)), "as"];
  const paths = new Set([
    ...programs.flatMap((name) => folders.map((folder) => join(folder, name))),
    ...command.flatMap((word) => [word, word.slice(word.indexOf("=") + 1)]),
    ...output.split(/[\s"'=]+/).filter((word) => word.includes("/")),
  ]);
  return [...paths].flatMap((path) => stampOf(path)?.text ?? []);
}

export async function describeCompiler(
  command: readonly string[],
  language: Language,
): Promise<CompilerFacts> {
  const { status, stderr } = await capture([...command, "-E", "-v", "-x", language, devNull]);
  const triple = /^Target: (.*)/m.exec(stderr)?.[1];
  if (status !== 0 && triple === undefined) {
    process.stderr.write(stderr);
    throw new ToolFailed(status);
  }
  const list = /search starts here:\n(.*)^End of search list/ms.exec(stderr)?.[1] ?? "";
  // clang prints the current folder, which must not keep projects from sharing the runtime.
  const description = stderr.replace(/-f\w+-compilation-dir=("[^"]*"|\S*)/g, "");
  const gccVersion = /^gcc version (\d+)/m.exec(stderr)?.[1];
  return {
    target: {
      system: systemOf(triple ?? process.platform),
      isGcc: gccVersion !== undefined,
      version: Number(gccVersion ?? 0),
    },
    searchPath: [...list.matchAll(/^ (.+)/gm)].map(([, folder = ""]) => folder),
    identity: JSON.stringify([command, description, stampsOfNamedFiles(command, stderr)]),
  };
}
