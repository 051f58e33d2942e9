// How the runtime is compiled, for every front end. The user's flags must not change how it judges,
// so it takes only those that it needs in order to link with their code.
import { includeFolder } from "../support/install.ts";
import { groupWords, targetFlags } from "../support/words.ts";
import type { System } from "./target.ts";

// The first link of every build waits for the runtime. Optimising it would make that wait five times
// as long, and would save each case about a microsecond.
const flagsBySystem: Record<System, readonly string[]> = {
  // With a PLT, each forked case would look up the C library's functions again.
  elf: ["-O0", "-fPIE", "-fno-plt"],
  macos: ["-O0"],
  windows: ["-O0"],
  // Flash is scarcer than time, and --gc-sections can then drop the assertions that are not used.
  bare: ["-Os", "-ffunction-sections", "-fdata-sections"],
};

/** Bazel cannot leave the user's flags out, so these come after them and undo the harmful ones. */
export function runtimeFlags(system: System): string[] {
  // With -pipe, gcc's assembler works beside its compiler.
  return [...flagsBySystem[system], "-pipe", "-w", "-fno-lto", "-fno-fast-math"];
}

/** The user's flags that apply to the runtime too. */
function inheritedFlags(system: System, user: readonly string[]): string[] {
  const always = /^-(f(file|macro)-prefix-map=|fcf-protection|ffixed-|ffreestanding$)/;
  // With no operating system, these flags may be what finds and configures the C library.
  const onBareMetal = /^-(I|D_|DCESTER_|f(no-)?(pi[ce]|PI[CE]|stack-protector))/;
  const isInherited = (group: string[]): boolean =>
    targetFlags(group).length > 0 ||
    always.test(group.join("")) ||
    (system === "bare" && onBareMetal.test(group.join("")));
  return groupWords(user).filter(isInherited).flat();
}

/** The command that compiles the runtime, with no input or output. */
export function runtimeCommand(
  system: System,
  program: readonly string[],
  user: readonly string[],
): string[] {
  return [
    ...program,
    "-I",
    includeFolder(),
    ...inheritedFlags(system, user),
    ...runtimeFlags(system),
  ];
}
