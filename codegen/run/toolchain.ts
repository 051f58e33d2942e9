// Finds the compilers and flags of `cester run`, from the variables that make uses.
import { resolve } from "node:path";
import { isDependencyFlag, type Language } from "../compile/command.ts";
import { includeFolder } from "../support/install.ts";
import { splitWords } from "../support/quote.ts";
import { groupWords, includeFolders, withResponseFiles } from "../support/words.ts";

export interface Compiler {
  readonly program: readonly string[];
  /** The user's flags, which the link takes too. */
  readonly flags: readonly string[];
  /** The command that compiles a source of the suite, less its input and output. */
  readonly command: readonly string[];
}

export interface Toolchain extends Readonly<Record<Language, Compiler>> {
  readonly linkFlags: readonly string[];
}

export function wordsOf(variable: string): string[] {
  return withResponseFiles(splitWords(process.env[variable] ?? ""));
}

/** `CC=clang` alone should not put g++'s objects beside clang's. */
function cxxBeside(c: readonly string[]): string[] {
  const twins: Record<string, string> = { clang: "clang++", gcc: "g++", cc: "c++" };
  return c.map((word) =>
    word.replace(/(?<=^|[/-])(clang|gcc|cc)(?=[-\d.]*$)/, (name) => twins[name] ?? name),
  );
}

/** libcester's suites are built with `-I.`. Searched last, it cannot hide a system header. */
function currentFolderLast(flags: readonly string[]): string[] {
  // If a folder is given both ways, the compiler ignores the user's `-I`.
  const isGiven = includeFolders(flags, ["-I"]).some((folder) => resolve(folder) === resolve());
  return isGiven ? [] : ["-idirafter", "."];
}

function compilerOf(program: readonly string[], variable: string): Compiler {
  // The cache asks for its own dependency file, and `-MMD` would leave system headers out of it.
  const flags = groupWords(["-g", ...wordsOf("CPPFLAGS"), ...wordsOf(variable)])
    .filter((group) => !isDependencyFlag(group))
    .flat();
  const command = [...program, "-I", includeFolder(), ...flags, ...currentFolderLast(flags)];
  return { program, flags, command };
}

export function findToolchain(): Toolchain {
  const c = wordsOf("CC").length > 0 ? wordsOf("CC") : ["cc"];
  const cxx = wordsOf("CXX").length > 0 ? wordsOf("CXX") : cxxBeside(c);
  return {
    c: compilerOf(c, "CFLAGS"),
    "c++": compilerOf(cxx, "CXXFLAGS"),
    linkFlags: wordsOf("LDFLAGS"),
  };
}
