// The compilers and flags of `cester run`, from the variables that make uses.
import { type Target, targetOf } from "../compile/flags.ts";
import { ToolFailed } from "../support/diagnostic.ts";
import { capture } from "../support/process.ts";
import { splitWords } from "../support/quote.ts";
import { targetFlags } from "../support/words.ts";

export interface Compiler {
  readonly command: readonly string[];
  readonly flags: readonly string[];
}

export interface Toolchain {
  readonly c: Compiler;
  readonly "c++": Compiler;
  readonly linkFlags: readonly string[];
  readonly target: Target;
  /** Changes when the compiler does, so that its old objects are not used. */
  readonly identity: string;
}

function words(variable: string): string[] {
  return splitWords(process.env[variable] ?? "");
}

/** `CC=clang` alone should not put g++'s objects beside clang's. */
function cxxBeside(c: readonly string[]): string[] {
  const twins: Record<string, string> = { clang: "clang++", gcc: "g++", cc: "c++" };
  return c.map((word) =>
    word.replace(/(?<=^|[/-])(clang|gcc|cc)(?=[-\d.]*$)/, (name) => twins[name] ?? name),
  );
}

export async function findToolchain(): Promise<Toolchain> {
  const c = words("CC").length > 0 ? words("CC") : ["cc"];
  const cxx = words("CXX").length > 0 ? words("CXX") : cxxBeside(c);
  const flags = (variable: string): string[] => ["-g", ...words("CPPFLAGS"), ...words(variable)];
  const { status, stderr } = await capture([...c, ...targetFlags(words("CFLAGS")), "-v"]);
  if (status !== 0 && !stderr.includes("Target:")) {
    process.stderr.write(stderr);
    throw new ToolFailed(status);
  }
  return {
    c: { command: c, flags: flags("CFLAGS") },
    "c++": { command: cxx, flags: flags("CXXFLAGS") },
    linkFlags: words("LDFLAGS"),
    target: targetOf(/^Target: (.*)/m.exec(stderr)?.[1] ?? ""),
    identity: stderr.match(/^(Target:|.* version ).*/gm)?.join("\n") ?? "",
  };
}
