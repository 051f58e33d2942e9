// Compiles a source that may have fakes, with as few runs of the compiler as will do.
//
// A fake whose type is not known does not compile. So the compiler itself shows that a probe is
// needed, wherever the fake is written.
import { exposingFlag } from "../options/exposing.ts";
import { withAdditions } from "../probe/additions.ts";
import { type Additions, type Probed, ProbeFailed } from "../probe/model.ts";
import type { Finished } from "../support/process.ts";
import { relocate } from "./includes.ts";
import { KeptProbe } from "./kept-probe.ts";

export interface Compiled extends Finished {
  /** The compiler's list of the headers that it read, if it wrote one. */
  readonly headers?: readonly string[] | undefined;
  /** The object, if the compile succeeded. */
  readonly object?: Buffer;
}

export interface Job {
  readonly source: string;
  /** The expanded source. */
  readonly text: Buffer;
  /** The command with all its flags, and with no input or output. */
  readonly compiler: readonly string[];
  /** Where a probe's result can be kept from one build to the next, if anywhere. */
  readonly folder?: string;
  /** Runs the real compile on `text` or on a longer form of it. */
  compile(text: Buffer): Promise<Compiled>;
}

/** Most compiles need no probe, and do not pay for loading its code. */
export async function probeSource({
  source,
  text,
  compiler,
}: Pick<Job, "source" | "text" | "compiler">): Promise<Probed | undefined> {
  const { probe } = await import("../probe/probe.ts");
  return probe(text, { source, compiler, relocate });
}

/** A faked header's function gives way to a stub once its last expectation is gone. */
function expectsAll({ object }: Compiled, { implied }: Additions): boolean {
  return implied.every((name) => object?.includes(`\0of ${name}\0`));
}

export async function compileWithFakes(job: Job): Promise<Compiled> {
  const { text, compiler, folder } = job;
  const kept = folder === undefined ? undefined : new KeptProbe(folder, compiler, text);
  const current = kept?.current();
  const compile = (additions?: Additions): Promise<Compiled> =>
    job.compile(additions ? withAdditions(text, additions) : text);

  // A compile that is bound to fail, or that would lack the record of its declarations, is left out.
  const needsProbe =
    kept?.exists || compiler.includes(exposingFlag) || text.includes("CESTER_FAKE");
  let result = current || !needsProbe ? await compile(current) : undefined;
  if (result?.status === 0) {
    if (!current) return result;
    if (result.headers && kept?.knows(result.headers) && expectsAll(result, current)) return result;
  }
  try {
    const probed = await probeSource(job);
    const isSame = probed?.prelude === current?.prelude && probed?.ending === current?.ending;
    if (result === undefined || !isSame) result = await compile(probed);
    kept?.keep(probed, result.headers ?? []);
    return result;
  } catch (error) {
    if (!(error instanceof ProbeFailed)) throw error;
    return { status: 1, stdout: "", stderr: error.message };
  }
}
