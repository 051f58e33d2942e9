// The flags that we add to the user's own for the sources of a suite. Nearly all of them keep a call
// a call, so that it can reach a mock. docs/flags.md gives the reason for each.
import { exposingFlag } from "../options/exposing.ts";
import { builtinsWithEffects, foldableBuiltins } from "../support/builtins.ts";
import type { Target } from "./target.ts";

/** Flags with one purpose. The compile step gives them up for a source that they would break. */
export interface FlagGroup {
  readonly flags: readonly string[];
  /** What is used when they are given up. It serves part of their purpose, and tells the link step. */
  readonly fallback?: readonly string[];
  /** How a message names the flags. */
  readonly label: string;
  /** The calls that may miss a mock without them. */
  readonly protects: string;
}

/** The user's flags, or undefined where they are not known, as under Bazel. */
type UserFlags = readonly string[] | undefined;

const mayHave = (user: UserFlags, pattern: RegExp): boolean =>
  user?.some((word) => pattern.test(word)) ?? true;

const mayOptimise = (user: UserFlags): boolean => mayHave(user, /^-O(?!0)/);

const withoutBuiltins = (names: readonly string[]): string[] =>
  names.map((name) => `-fno-builtin-${name}`);

/** Has the object tell the link step that calls of this kind may miss their mocks. */
const unprotected = (kind: "BUILTINS" | "CALLS"): string[] => [
  `-DCESTER__UNPROTECTED_${kind}`,
  "-include",
  "exotic/cester/unprotected.h",
];

function builtinGroup({ isGcc, version }: Target, user: UserFlags): FlagGroup {
  const fallback = [...withoutBuiltins(builtinsWithEffects), ...unprotected("BUILTINS")];
  // Under a plain -fno-builtin, clang forgets that `setjmp` and `vfork` return twice.
  const all = isGcc
    ? ["-fno-builtin"]
    : withoutBuiltins([...builtinsWithEffects, ...foldableBuiltins]);
  // clang ignores the flag for a function that only its optimiser knows, such as `atoi`.
  if (!isGcc && version !== undefined)
    all.push("-Xclang", "-default-function-attr", "-Xclang", "no-builtins");
  return {
    flags: user?.includes("-fbuiltin") ? fallback : all,
    fallback,
    label: "-fno-builtin",
    protects: "calls to functions such as `strlen` and `sqrt`",
  };
}

/** The C library's headers give some functions inline forms, and say that calls of others can be dropped. */
function libraryHeaderGroup({ system }: Target, user: UserFlags): FlagGroup {
  const flags = ["-D__NO_INLINE__", "-D__pure__=__unused__"];
  // Apple's headers fortify by default, and so do some distributions' compilers when they optimise.
  if (system === "macos" || (system === "elf" && mayOptimise(user)))
    flags.push("-include", "exotic/cester/fortified.h");
  return {
    flags,
    fallback: unprotected("BUILTINS"),
    label: "-D__NO_INLINE__",
    protects: "calls that the C library's headers replace",
  };
}

/** On ELF systems a compiler can be told that any function may be replaced, and does the rest. */
function interpositionFlags({ isGcc }: Target, user: UserFlags): string[] {
  const flags = ["-fPIC", "-fsemantic-interposition"];
  const inlinesHidden = mayHave(user, /^-fvisibility=/) && mayOptimise(user);
  if (inlinesHidden) flags.push("-fvisibility=default");
  // glibc declares that many functions never call back into this file, but their mocks may be here.
  if (isGcc) flags.push("-fno-ipa-reference");
  return flags;
}

/** Elsewhere each optimisation is turned off. -fno-inline would break C99's `inline` functions. */
function separationFlags({ system, isGcc, version = 0 }: Target): string[] {
  if (!isGcc) {
    return system === "macos" ? ["-Xclang", "-fsemantic-interposition"] : ["-fno-inline-functions"];
  }
  const analyses = ["cp", "icf", "pure-const", "ra", "reference"];
  if (version >= 11) analyses.push("modref", "stack-alignment");
  const inlining = ["-fno-inline-small-functions", "-fno-inline-functions-called-once"];
  return [...inlining, ...analyses.map((name) => `-fno-ipa-${name}`)];
}

/** The compiler must neither inline a function nor rely on its body, since a mock may replace it. */
function sameFileGroup(target: Target, user: UserFlags): FlagGroup {
  const protects = "calls to its own functions";
  // A function's call of itself would otherwise become a loop.
  const common = mayOptimise(user) ? ["-fno-optimize-sibling-calls"] : [];
  if (target.system === "elf") {
    const label = "-fPIC -fsemantic-interposition";
    return {
      flags: [...common, ...interpositionFlags(target, user)],
      fallback: unprotected("CALLS"),
      label,
      protects,
    };
  }
  const flags = [...common, "-ffunction-sections", ...separationFlags(target)];
  // clang has no flag for these systems that keeps it from relying on a function's body.
  if (!target.isGcc && target.system !== "macos") flags.push(...unprotected("CALLS"));
  return {
    flags,
    fallback: ["-ffunction-sections", ...unprotected("CALLS")],
    label: separationFlags(target).join(" "),
    protects,
  };
}

export function flagGroups(target: Target, user?: UserFlags): FlagGroup[] {
  return [builtinGroup, libraryHeaderGroup, sameFileGroup].map((group) => group(target, user));
}

/** The link step reads and edits machine code, which an object for link-time optimisation lacks. */
export const requiredFlags: readonly string[] = ["-fno-lto"];

export function suiteFlags(target: Target, user?: UserFlags): string[] {
  return [...requiredFlags, ...flagGroups(target, user).flatMap(({ flags }) => flags)];
}

/** Debug information that is whole, uncompressed and inside the object, where our reader looks. */
function debugInfoFlags(user?: UserFlags): string[] {
  // Older compilers lack some of these flags, so each is added only to undo one of the user's.
  const undoing = [
    [/^-gsplit-dwarf/, "-gno-split-dwarf"],
    [/^-gz/, "-gz=none"],
    [/^-fdebug-types-section/, "-fno-debug-types-section"],
    [/^-gdwarf64/, "-gdwarf32"],
  ] as const;
  const level = user?.includes("-g3") ? "-g3" : "-g2";
  return [level, ...undoing.filter(([given]) => mayHave(user, given)).map(([, flag]) => flag)];
}

/** What every source gets in a suite that exposes any. */
export const exposingFlags: readonly string[] = [exposingFlag];

/** What an exposed source gets as well, so that each `static` name survives in a section of its own. */
export function exposedFlags(user?: UserFlags): string[] {
  const layout = ["-O0", "-DCESTER__UNOPTIMISED", "-ffunction-sections", "-fdata-sections"];
  return [...layout, ...debugInfoFlags(user), "-include", "exotic/cester/exposed.h"];
}
