// Says what a compiler was free to do with the calls in an object or a shared library.
import { lazy } from "../../support/lazy.ts";
import type { Contents } from "../gather/contents.ts";
import type { CommandsOf, Input } from "../gather/inputs.ts";
import type { Library } from "../gather/libraries.ts";
import type { Resolved } from "../resolve/resolve.ts";

export interface Code {
  readonly source: Input | Library;
  readonly label: string;
  readonly contents: Contents;
  /** The compile step built it, with the flags that keep calls, apart from the `unprotected` kinds. */
  readonly isOwn: boolean;
  readonly unprotected: readonly string[];
  /** The commands that the project compiled it with, as far as the front end knows them. */
  commands(): readonly (readonly string[])[];
}

/** All the code under test. */
export function codeOf(
  { linked, names }: Resolved,
  commandsOf: CommandsOf,
): Map<Code["source"], Code> {
  const inputs = [...linked.keys()].map((source): Code => {
    const { label, contents, isOwn, marks, file, fileName } = source;
    const commands = lazy(
      () => commandsOf(file.path, file.kind === "archive" ? fileName : undefined) ?? [],
    );
    return { source, label, contents, isOwn, unprotected: marks.unprotected, commands };
  });
  const libraries = names.libraries
    .filter(({ isSystem }) => !isSystem)
    .map((source): Code => {
      const { path } = source.file;
      return {
        source,
        label: path,
        contents: source.contents(),
        isOwn: false,
        unprotected: [],
        commands: lazy(() => commandsOf(path) ?? []),
      };
    });
  return new Map([...inputs, ...libraries].map((code) => [code.source, code]));
}

/** Whether the flags of all its sources are known, from the build or else from DWARF, and pass a test. */
function flagsShow(
  { contents, commands }: Code,
  test: (flags: readonly string[]) => boolean,
): boolean {
  const all = commands().length > 0 ? commands() : contents.ask("flags");
  return all.length > 0 && all.every(test);
}

const optimises = (flags: readonly string[]): boolean =>
  (flags.findLast((flag) => flag.startsWith("-O")) ?? "-O0") !== "-O0";

export const isOptimised = (code: Code): boolean => !flagsShow(code, (flags) => !optimises(flags));

export const keepsBuiltin = (code: Code, name: string): boolean =>
  code.isOwn ||
  flagsShow(code, (flags) =>
    ["-fno-builtin", `-fno-builtin-${name}`, "-ffreestanding"].some((flag) => flags.includes(flag)),
  );

/** Whether the code that defines a function may have inlined it, where no DWARF shows that it did. */
export function mayInline(code: Code, symbol: string): boolean {
  const { source, contents, commands } = code;
  const isShared = !("globals" in source);
  const isHidden = !isShared && source.globals.some((one) => one.name === symbol && one.isHidden);
  if (code.isOwn && !code.unprotected.includes("calls") && !isHidden) return false;
  // gcc takes it that a function of position-independent code may be replaced. clang does so only if asked.
  const allowsReplacing = (flags: readonly string[]): boolean =>
    !isHidden &&
    (isShared ||
      (source.target?.format === "elf" &&
        flags.some((flag) => /^-f(pic|PIC)$/.test(flag)) &&
        !flags.some((flag) => /^-f(pie|PIE)$/.test(flag)))) &&
    (contents.ask("isClangs")
      ? flags.includes("-fsemantic-interposition")
      : !flags.includes("-fno-semantic-interposition"));
  if (isShared && commands().length === 0 && allowsReplacing([])) return false;
  return (
    !flagsShow(
      code,
      (flags) => !optimises(flags) || flags.includes("-fno-inline") || allowsReplacing(flags),
    ) && !contents.ask("tracesInlining", symbol)
  );
}
