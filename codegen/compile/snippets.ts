// Judges compile tests. Each snippet is compiled apart, so whatever it does cannot break the build.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Expansion, Snippet } from "../dialect/model.ts";
import { guardBraces } from "../probe/braces.ts";
import { dependenciesIn } from "../support/depfile.ts";
import { formatDiagnostic, UserError } from "../support/diagnostic.ts";
import { withTempFolder } from "../support/files.ts";
import { capture, type Finished, mapParallel } from "../support/process.ts";
import { withTypeTable } from "../types/notes.ts";
import { relocate } from "./includes.ts";
import { compileWithFakes } from "./with-fakes.ts";

const longestQuote = 300;

export interface Judgement {
  /** What went wrong, or nothing. */
  readonly problem: string;
  /** The headers on which that depends, including those that are missing. */
  readonly headers: readonly string[];
}

/** Only the text of errors counts. The compiler also echoes the source, which holds the message. */
function problemOf(snippet: Snippet, { status, stderr }: Finished): string {
  const errors = [...stderr.matchAll(/^(?!\s*\d*\s*\|).*?:\d+: (?:fatal )?error: (.*)$/gm)].map(
    (match) => match[1] ?? "",
  );
  const first = (errors[0] ?? stderr.trim().split("\n")[0] ?? "").slice(0, longestQuote);
  const { message } = snippet;
  if (message === undefined) return status === 0 ? "" : `the snippet did not compile: ${first}`;
  if (status === 0) return `the snippet compiled, but it should fail with "${message}"`;
  if (errors.some((error) => error.includes(message))) return "";
  return `the snippet should fail with "${message}", but it failed with: ${first}`;
}

/** One snippet in its file, as it is compiled. */
interface Trial {
  readonly source: string;
  readonly text: Buffer;
  /** Where to write it. */
  readonly path: string;
  readonly compiler: readonly string[];
}

function writeTrial({ source, text, path, compiler }: Trial): string[] {
  const copy = relocate(text, source);
  writeFileSync(path, copy.text);
  return [...compiler, ...copy.flags, path];
}

/** Our own errors count as the compiler's do. */
async function compileTrial(trial: Trial): Promise<Finished> {
  const object = `${trial.path}.o`;
  try {
    const result = await compileWithFakes({
      ...trial,
      compile: (text) => capture([...writeTrial({ ...trial, text }), "-c", "-o", object]),
    });
    if (result.status === 0) withTypeTable(readFileSync(object), object);
    return result;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { status: 1, stdout: "", stderr: formatDiagnostic("error", error.diagnostic) };
  }
}

/** A compile that fails may write no dependency file, so the preprocessor is asked separately. */
async function headersOf(trial: Trial): Promise<string[]> {
  const { stdout } = await capture([...writeTrial(trial), "-M", "-MG"]);
  return dependenciesIn(stdout).filter((path) => basename(path) !== basename(trial.path));
}

export async function judgeSnippets(
  source: string,
  expansion: Expansion,
  compiler: readonly string[],
): Promise<Judgement[]> {
  const { snippets } = expansion;
  if (snippets.length === 0) return [];
  const none = snippets.map(() => "");
  const countIncludes = (text: Buffer): number => text.toString("latin1").split("include").length;
  const includesOutside = countIncludes(Buffer.from(expansion.render(none)));
  return withTempFolder((folder) =>
    mapParallel(snippets, async (snippet, index) => {
      const text = Buffer.from(expansion.render(none, index)).toString("latin1");
      const trial = {
        source,
        text: Buffer.from(guardBraces(text, source), "latin1"),
        path: join(folder, `${index}-${basename(source)}`),
        compiler: [...compiler, "-fno-lto", "-fdiagnostics-color=never"],
      };
      const hasOwnIncludes = countIncludes(trial.text) > includesOutside;
      return {
        problem: problemOf(snippet, await compileTrial(trial)),
        headers: hasOwnIncludes ? await headersOf(trial) : [],
      };
    }),
  );
}
