/** "elf" is a hosted ELF system. "other" is bare metal, Windows or macOS. */
export type Target = "elf" | "other";

export function targetOf(triple: string): Target {
  return /linux|bsd|solaris/.test(triple) ? "elf" : "other";
}

/** What every source of a suite is compiled with, so that each call it makes can reach a mock. */
export function suiteFlags(target: Target): string[] {
  return [
    // Builtins, fortified forms and glibc's inline functions turn one call into another.
    "-fno-builtin",
    "-U_FORTIFY_SOURCE",
    "-D__NO_INLINE__",
    // The link step reads and patches real objects, with every definition in place.
    "-fno-lto",
    "-fno-common",
    // A function that may be replaced is neither inlined nor reasoned about within its own file.
    ...(target === "elf"
      ? ["-fPIC", "-fsemantic-interposition", "-fvisibility=default"]
      : ["-fno-inline", "-ffunction-sections"]),
  ];
}

export function languageOf(path: string): "c" | "c++" | undefined {
  if (path.endsWith(".c")) return "c";
  return /\.(cc|cpp|cxx|c\+\+|C|CPP)$/.test(path) ? "c++" : undefined;
}
