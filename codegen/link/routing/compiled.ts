// Says what a compiler was free to do with the calls in an object or a shared library.
import { foldableBuiltins } from "../../support/builtins.ts";
import { lazy } from "../../support/lazy.ts";
import type { Contents } from "../gather/contents.ts";
import type { CommandsOf, Input } from "../gather/inputs.ts";
import type { Library } from "../gather/libraries.ts";
import type { Resolved } from "../resolve/resolve.ts";
import type { Rewriter } from "./rewrites.ts";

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

/** Whether the calls of a function of the C library may have been rewritten in one way. */
export function mayRewrite(code: Code, name: string, by: Rewriter): boolean {
  // The flags that the compile step falls back on protect all but the builtins that it can evaluate.
  if (code.isOwn) return code.unprotected.includes("builtins") && foldableBuiltins.includes(name);
  if (by === "macro") return true;
  if (by === "fortification" && code.contents.ask("hasWrapper", name)) return true;
  const keepsBuiltin = (flags: readonly string[]): boolean =>
    ["-fno-builtin", `-fno-builtin-${name}`, "-ffreestanding"].some((flag) => flags.includes(flag));
  const fortifies = (flags: readonly string[]): boolean =>
    /D_FORTIFY_SOURCE(=[^0]|$)/.test(flags.findLast((flag) => /_FORTIFY_SOURCE/.test(flag)) ?? "");
  return !flagsShow(code, (flags) => {
    if (by === "compiler") return keepsBuiltin(flags);
    if (!optimises(flags)) return true;
    if (by === "optimiser") return keepsBuiltin(flags);
    return by === "header" ? flags.includes("-fno-inline") : !fortifies(flags);
  });
}

/** A library that looks up a function of its own was not told that none will be replaced. Packages seldom are. */
const hasUsualFlags = ({ isOpaque, calls, definitions }: Library): boolean =>
  isOpaque() || [...calls()].some((name) => definitions.has(name));

/** Whether the code that defines a function was compiled in the knowledge that it may be replaced. */
export function allowsReplacing(code: Code, symbol: string): boolean {
  const { source, contents, commands } = code;
  const isShared = !("globals" in source);
  const isHidden = !isShared && source.globals.some((one) => one.name === symbol && one.isHidden);
  if (code.isOwn && !code.unprotected.includes("calls") && !isHidden) return true;
  if (contents.ask("isUnoptimisedCallee", symbol)) return true;
  // gcc takes it that a function of position-independent code may be replaced. clang does so only if asked.
  const isInterposable = (flags: readonly string[]): boolean =>
    !isHidden &&
    (isShared ||
      (source.target?.format === "elf" &&
        flags.some((flag) => /^-f(pic|PIC)$/.test(flag)) &&
        !flags.some((flag) => /^-f(pie|PIE)$/.test(flag)))) &&
    (contents.ask("isClangs")
      ? flags.includes("-fsemantic-interposition")
      : !flags.includes("-fno-semantic-interposition"));
  if (isShared && commands().length === 0 && isInterposable([]) && hasUsualFlags(source))
    return true;
  return flagsShow(code, (flags) => !optimises(flags) || isInterposable(flags));
}

/** Whether it may have inlined a function and kept no record. A prebuilt shared library is taken on trust. */
export const hidesInlining = (code: Code): boolean =>
  ("globals" in code.source ? !code.isOwn : code.commands().length > 0) &&
  !flagsShow(code, (flags) => !optimises(flags)) &&
  !code.contents.ask("hasSection", ".debug_info");

export const neverInlines = (code: Code): boolean =>
  flagsShow(code, (flags) => flags.includes("-fno-inline"));
