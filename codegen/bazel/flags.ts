// Bazel fixes a compile's flags before any action runs, so it gets them all beforehand as a table.
import { runtimeFlags } from "../compile/runtime-flags.ts";
import { exposedFlags, suiteFlags, typeFlags } from "../compile/suite-flags.ts";
import type { Target } from "../compile/target.ts";
import { exposingFlag } from "../options/exposing.ts";

/** The rules tell only ELF systems from the rest, and the flags for Windows suit all of the rest. */
const systemOf = { elf: "elf", other: "windows" } as const;

/** Our headers are behind a link. gcc would record its absolute target, which Bazel refuses as undeclared. */
const keepHeaderPaths = ({ isGcc }: Target): string[] =>
  isGcc ? ["-fno-canonical-system-headers"] : [];

/** Gives the flags by `TARGET COMPILER USE`, for rules/bazel/private/flags.bzl to choose from. */
export function flagTable(): Record<string, readonly string[]> {
  const table: Record<string, readonly string[]> = {};
  for (const [name, system] of Object.entries(systemOf)) {
    for (const compiler of ["gcc", "clang", "other"]) {
      // With a version, a compiler that is not gcc gets the flags that only clang accepts.
      const target = {
        system,
        isGcc: compiler === "gcc",
        ...(compiler === "clang" && { version: 0 }),
      };
      const suiteWith = (...given: string[]): string[] => [
        ...suiteFlags(target, undefined, given),
        ...keepHeaderPaths(target),
      ];
      const uses = {
        suite: suiteWith(),
        suite_builtins: suiteWith("-fbuiltin"),
        suite_asan: suiteWith("-fsanitize=address"),
        suite_builtins_asan: suiteWith("-fbuiltin", "-fsanitize=address"),
        types: typeFlags(target),
        exposing: [exposingFlag],
        exposed: exposedFlags(),
        runtime: [...runtimeFlags(system), ...keepHeaderPaths(target)],
      };
      for (const [use, flags] of Object.entries(uses)) table[`${name} ${compiler} ${use}`] = flags;
    }
  }
  return table;
}
