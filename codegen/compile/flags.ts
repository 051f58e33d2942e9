/** "elf" is a hosted ELF system. "other" is bare metal, Windows or macOS. */
export type Target = "elf" | "other";

export function targetOf(triple: string): Target {
  return /linux|bsd|solaris/.test(triple) ? "elf" : "other";
}

/** Without PIC, gcc leans on what a function of the same file does, down to the registers it uses. */
function gccBlindfold(command: readonly string[]): string[] {
  const isGcc = command.some((word) => /^(?!-)(.*[-/\\])?(gcc|g\+\+)(-[\w.]+|\.exe)?$/.test(word));
  const analyses = ["ra", "pure-const", "reference", "cp", "sra", "icf"];
  return isGcc ? analyses.map((name) => `-fno-ipa-${name}`) : [];
}

/** What every source of a suite is compiled with, above all so that each call can reach a mock. */
export function suiteFlags(target: Target, command: readonly string[] = []): string[] {
  return [
    // The assembler then works while the compiler does.
    "-pipe",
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
      : ["-fno-inline", "-ffunction-sections", ...gccBlindfold(command)]),
  ];
}

export function languageOf(path: string): "c" | "c++" | undefined {
  if (path.endsWith(".c")) return "c";
  return /\.(cc|cpp|cxx|c\+\+|C|CPP)$/.test(path) ? "c++" : undefined;
}
