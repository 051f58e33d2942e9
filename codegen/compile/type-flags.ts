// The flags that let us read the types of a suite's values from its objects.
import type { Target } from "./target.ts";

/** Older compilers lack some of these flags, so each is added only to undo one of the user's. */
const undoing = [
  [/^-gz/, "-gz=none"],
  [/^-fdebug-types-section/, "-fno-debug-types-section"],
] as const;

/** `user` is undefined where the user's flags are not known, as under Bazel. */
export function typeFlags({ system, isGcc }: Target, user?: readonly string[]): string[] {
  const mayHave = (pattern: RegExp): boolean => user?.some((word) => pattern.test(word)) ?? true;
  const isElf = system === "elf" || system === "bare";
  return [
    "-DCESTER__HAS_TYPES",
    // After `-g3`, a plain `-g` would make clang leave out the macros.
    user?.includes("-g3") ? "-g3" : "-g",
    ...undoing.filter(([given]) => mayHave(given)).map(([, flag]) => flag),
    ...(isGcc && mayHave(/^-femit-struct-debug/) ? ["-femit-struct-debug-detailed=any"] : []),
    // Some assemblers compress by default.
    ...(isElf ? ["-Wa,--compress-debug-sections=none"] : []),
  ];
}
