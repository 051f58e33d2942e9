// Takes a compiler's command line apart.
import { groupWords, withResponseFiles } from "../support/words.ts";

export type Language = "c" | "c++";

export function languageOf(path: string): Language | undefined {
  if (path.endsWith(".c")) return "c";
  return /\.(cc|cpp|cxx|c\+\+|C|CPP)$/.test(path) ? "c++" : undefined;
}

/** Whether a flag asks for a dependency file. */
export function isDependencyFlag([flag = ""]: readonly string[]): boolean {
  return /^-(M[DPFTQ]|MMD$|Wp,-MM?D|fdeps-)/.test(flag);
}

export interface CompileCommand {
  /** Undefined if the command compiles no source, as for a precompiled header. */
  readonly source: string | undefined;
  /** The program and its flags, with no input or output, and with response files read. */
  readonly compiler: readonly string[];
  /** The flags that name the object and the dependency file. */
  readonly outputs: readonly string[];
  /** The word after the last `flag`. */
  value(flag: string): string | undefined;
  /** The command as it was given, with `input` in place of the source and with another object. */
  withFiles(input: readonly string[], object: string): string[];
}

export function parseCompile(command: readonly string[]): CompileCommand {
  const groups = groupWords(command);
  const value = (flag: string): string | undefined =>
    groups.findLast(([word]) => word === flag)?.[1];
  const input = groups.findLast(([word = ""]) => !word.startsWith("-") && languageOf(word));
  const isOutput = (group: string[]): boolean =>
    /^-[co]$/.test(group[0] ?? "") || isDependencyFlag(group);
  return {
    source: value("-x")?.endsWith("-header") ? undefined : input?.[0],
    compiler: withResponseFiles(groups.filter((each) => each !== input && !isOutput(each)).flat()),
    outputs: groups.filter(isOutput).flat(),
    value,
    withFiles: (words, object) =>
      groups.flatMap((group) =>
        group === input ? words : group[0] === "-o" ? ["-o", object] : group,
      ),
  };
}
