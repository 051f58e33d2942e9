// Gives a source the types that its fakes and its `cester_assert_eq` need.
//
// Nothing here parses C types. The compiler builds a probe of the file with debugging information,
// and what that shows goes in front of the file as macros. A file that needs no types is left alone.
import { exposingFlag } from "../options/exposing.ts";
import { formatDiagnostic, UserError } from "../support/diagnostic.ts";
import { Disk } from "../support/disk.ts";
import { includeFolders } from "../support/words.ts";
import { findMentions } from "./mentions.ts";
import { type Compilation, type Needs, ProbeFailed } from "./model.ts";

export interface Typed {
  readonly text: Buffer;
  /** Set if the file does not compile. The messages are worded as a compiler's are. */
  readonly errors?: string;
}

/** Gives undefined for a file that needs no probe. */
export function probeNeeds(
  text: string,
  { source, compiler }: Pick<Compilation, "source" | "compiler">,
  disk: Disk,
): Needs | undefined {
  const folders = includeFolders(compiler, ["-iquote", "-I", "-isystem", "-idirafter"]);
  const { cester, fakes, equality } = findMentions(text, source, folders, disk);
  const declarations = cester && compiler.includes(exposingFlag);
  return fakes || equality || declarations ? { fakes, equality, declarations } : undefined;
}

/** `expanded` is what the compiler would otherwise be given. It comes back if it needs nothing. */
export async function addTypes(expanded: Buffer, compilation: Compilation): Promise<Typed> {
  const text = expanded.toString("latin1");
  const needs = probeNeeds(text, compilation, new Disk());
  if (needs === undefined) return { text: expanded };
  // Most sources stop above, and do not pay for loading the DWARF reader.
  const { runProbes } = await import("./run-probes.ts");
  try {
    const typed = await runProbes(text, compilation, needs);
    return { text: Buffer.from(typed, "latin1") };
  } catch (error) {
    if (error instanceof ProbeFailed) return { text: expanded, errors: error.message };
    if (!(error instanceof UserError)) throw error;
    return { text: expanded, errors: formatDiagnostic("error", error.diagnostic) };
  }
}
