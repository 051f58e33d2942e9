// The flags that we add to the user's own for the sources of a suite. Nearly all of them keep a call
// a call, so that it can reach a mock. docs/flags.md gives the reason for each.
import { builtinsWithEffects, cxxBuiltins, foldableBuiltins } from "../support/builtins.ts";
import type { Target } from "./target.ts";

/** Flags with one purpose. The compile step gives them up for a source that they would break. */
export interface FlagGroup {
  readonly flags: readonly string[];
  /** What is used when they are given up. It serves part of their purpose, and tells the link step. */
  readonly fallback: readonly string[];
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

const unoptimised = ["-O0", "-DCESTER__UNOPTIMISED"];

/** A project that turns builtins off itself may well have a `printf` of another type. */
const checksFormats = (given: readonly string[]): boolean =>
  given.some((word) => /^-W(all|format|error=format)/.test(word)) &&
  !given.some((word) => word.startsWith("-fno-builtin"));

function builtinGroup({ isGcc, version }: Target, given: readonly string[]): FlagGroup {
  const formats = isGcc && checksFormats(given) ? ["-include", "exotic/cester/formats.h"] : [];
  const fallback = [
    ...withoutBuiltins(builtinsWithEffects),
    ...formats,
    ...unprotected("BUILTINS"),
  ];
  // Under a plain -fno-builtin, clang forgets that `setjmp` and `vfork` return twice.
  const all = isGcc
    ? ["-fno-builtin", ...formats]
    : withoutBuiltins([...builtinsWithEffects, ...foldableBuiltins]);
  // clang ignores the flag for a function that only its optimiser knows, such as `atoi`.
  if (!isGcc && version !== undefined) {
    all.push("-Xclang", "-default-function-attr", "-Xclang", "no-builtins");
    // That attribute makes clang call these functions, so it must be told to define them too.
    all.push(...withoutBuiltins(cxxBuiltins));
  }
  return { flags: given.includes("-fbuiltin") ? fallback : all, fallback };
}

/** The C library's headers give some functions inline forms, and say that calls of others can be dropped. */
function libraryHeaderGroup({ system }: Target, user: UserFlags): FlagGroup {
  const flags = ["-D__NO_INLINE__", "-D__NO_CTYPE", "-D__pure__=__unused__"];
  // Apple's headers fortify by default, and so do some distributions' compilers when they optimise.
  if (system === "macos" || (system === "elf" && mayOptimise(user)))
    flags.push("-include", "exotic/cester/fortified.h");
  return { flags, fallback: unprotected("BUILTINS") };
}

/** On ELF systems a compiler can be told that any function may be replaced, and does the rest. */
function interpositionFlags({ isGcc }: Target, user: UserFlags): string[] {
  const flags = ["-fPIC"];
  const isFortified = user?.some((word) => /D_FORTIFY_SOURCE(=[^0]|$)/.test(word));
  // Under this flag clang takes variables to be replaceable too, and no longer knows their sizes.
  if (isGcc || !isFortified || !mayOptimise(user)) flags.push("-fsemantic-interposition");
  else flags.push("-fno-inline-functions", ...unprotected("CALLS"));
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
  const analyses = ["cp", "icf", "pure-const", "ra", "reference", "vrp"];
  if (version >= 11) analyses.push("modref", "stack-alignment");
  const inlining = ["-fno-inline-small-functions", "-fno-inline-functions-called-once"];
  return [...inlining, ...analyses.map((name) => `-fno-ipa-${name}`)];
}

/** The compiler must neither inline a function nor rely on its body, since a mock may replace it. */
function sameFileGroup(target: Target, user: UserFlags, given: readonly string[]): FlagGroup {
  // clang's AddressSanitizer would leave out every variable that may be replaced.
  if (!target.isGcc && given.some((word) => /^-fsanitize=.*address/.test(word))) {
    const flags = [...unoptimised, target.system === "elf" ? "-fPIC" : "-ffunction-sections"];
    return { flags, fallback: unprotected("CALLS") };
  }
  // A function's call of itself would otherwise become a loop.
  const common = mayOptimise(user) ? ["-fno-optimize-sibling-calls"] : [];
  if (target.system === "elf") {
    return {
      flags: [...common, ...interpositionFlags(target, user)],
      fallback: unprotected("CALLS"),
    };
  }
  const flags = [...common, "-ffunction-sections", ...separationFlags(target)];
  // clang has no flag for these systems that keeps it from relying on a function's body.
  if (!target.isGcc && target.system !== "macos") flags.push(...unprotected("CALLS"));
  return { flags, fallback: ["-ffunction-sections", ...unprotected("CALLS")] };
}

/** `given` are those of the user's flags that are known, which under Bazel are only a few. */
export function flagGroups(target: Target, user?: UserFlags, given = user ?? []): FlagGroup[] {
  return [
    builtinGroup(target, given),
    libraryHeaderGroup(target, user),
    sameFileGroup(target, user, given),
  ];
}

/** The link step reads and edits machine code, which an object for link-time optimisation lacks. */
export const requiredFlags: readonly string[] = ["-fno-lto"];

export function suiteFlags(target: Target, user?: UserFlags, given?: readonly string[]): string[] {
  return [...requiredFlags, ...flagGroups(target, user, given).flatMap(({ flags }) => flags)];
}

/** Older compilers lack some flags, so such a flag is added only to undo one of the user's. */
const undoing = (user: UserFlags, given: RegExp, flag: string): string[] =>
  mayHave(user, given) ? [flag] : [];

/** These leave debug information in a form from which we can read the types of a suite's values. */
export function typeFlags({ system, isGcc }: Target, user?: UserFlags): string[] {
  return [
    "-DCESTER__HAS_TYPES",
    // After `-g3`, a plain `-g` would make clang leave out the macros.
    user?.includes("-g3") ? "-g3" : "-g",
    ...undoing(user, /^-gz/, "-gz=none"),
    ...undoing(user, /^-fdebug-types-section/, "-fno-debug-types-section"),
    ...(isGcc ? undoing(user, /^-femit-struct-debug/, "-femit-struct-debug-detailed=any") : []),
    // Some assemblers compress by default.
    ...(system === "elf" || system === "bare" ? ["-Wa,--compress-debug-sections=none"] : []),
  ];
}

/** An exposed source gets these too, so that each `static` name survives in a section of its own. */
export function exposedFlags(user?: UserFlags): string[] {
  return [
    ...[...unoptimised, "-ffunction-sections", "-fdata-sections"],
    // The link step looks for the types of those names in the object itself.
    ...undoing(user, /^-gsplit-dwarf/, "-gno-split-dwarf"),
    ...undoing(user, /^-gdwarf64/, "-gdwarf32"),
    ...["-include", "exotic/cester/exposed.h"],
  ];
}
