// The compile step: takes a compiler's command line, and runs it on the expanded source.
import { realpathSync, rmSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { ToolFailed, UserError } from "../support/diagnostic.ts";
import { readIfPresent, writeIfChanged } from "../support/files.ts";
import { installRoot } from "../support/install.ts";
import { capture, passThrough } from "../support/process.ts";
import { cString } from "../support/quote.ts";
import { groupWords, pathWord } from "../support/words.ts";
import { dependenciesIn, depfileWord } from "./depfile.ts";
import { expandSource } from "./expand-file.ts";
import { languageOf, suiteFlags, type Target } from "./flags.ts";

/** Another `cester.h` has its own `main` and its own idea of a case, which we would never see. */
function refuseOtherHeader(source: string, dependencies: readonly string[]): void {
  const ours = realpathSync(join(installRoot(), "c-runtime")) + sep;
  const other = dependencies.find(
    (path) =>
      basename(path) === "cester.h" && readIfPresent(path) && !realpathSync(path).startsWith(ours),
  );
  if (other === undefined) return;
  throw new UserError({
    message: "this copy of cester.h is included in place of cester-build's",
    place: { file: other, line: 1 },
    notes: [
      { message: "it is reached through the includes of this source", place: { file: source } },
    ],
    help: "delete the copy, and have the header that includes it use `#include <exotic/cester.h>`",
  });
}

/** The compiler applies `-ffile-prefix-map` to `__FILE__`, but cannot to the path on our first line. */
function withMappedSource(text: Buffer, source: string, compiler: readonly string[]): Buffer {
  const maps = compiler.map((word) => /^-f(?:file|macro)-prefix-map=(.*)=(.*)$/.exec(word));
  const [, from, to] = maps.findLast((map) => map && source.startsWith(map[1] ?? "")) ?? [];
  if (from === undefined) return text;
  const first = `#define CESTER__SOURCE ${cString(`${to}${source.slice(from.length)}`)}`;
  return Buffer.concat([Buffer.from(first), text.subarray(text.indexOf("\n"))]);
}

/** `command` ends in the compiler's own words, with `-c`, `-o OBJECT` and one source among them. */
export async function compile(command: readonly string[], target: Target): Promise<number> {
  const groups = groupWords(command);
  const value = (flag: string): string | undefined =>
    groups.findLast(([word]) => word === flag)?.[1];
  const input = groups.findLast(([word = ""]) => !word.startsWith("-") && languageOf(word));
  const [source] = input ?? [];
  const object = value("-o");
  const ourFlags = suiteFlags(target, command);
  if (source === undefined || object === undefined || value("-x")?.endsWith("-header")) {
    return passThrough([...command, ...ourFlags]);
  }

  const isFlag = (group: string[]): boolean =>
    group !== input && !/^(-[co]|-M[DPFTQ]|-MMD)$/.test(group[0] ?? "");
  const compiler = [...groups.filter(isFlag).flat(), ...ourFlags];
  const expanded = pathWord(join(`${value("-MT") ?? object}.cester`, basename(source)));
  // An object from before the edit must not outlive a failure to compile it.
  rmSync(object, { force: true });
  const { text, rewrote, inlined } = await expandSource(source, compiler);
  if (rewrote) writeIfChanged(expanded, withMappedSource(text, source, compiler));
  const given = rewrote ? ["-iquote", pathWord(dirname(source)), expanded] : [source];
  const words = groups.flatMap((group) => (group === input ? given : group));
  const status = await passThrough([...words, ...ourFlags]);
  if (status !== 0) {
    refuseOtherHeader(
      source,
      dependenciesIn((await capture([...compiler, "-M", "-MG", ...given])).stdout),
    );
    throw new ToolFailed(status);
  }

  const depfile = value("-MF");
  const rules = depfile === undefined ? undefined : readIfPresent(depfile)?.toString();
  if (depfile === undefined || rules === undefined) return 0;
  try {
    refuseOtherHeader(source, dependenciesIn(rules));
  } catch (error) {
    rmSync(object, { force: true });
    throw error;
  }
  const generated = depfileWord(expanded.replace(/^\.\//, ""));
  const written = [source, ...new Set(inlined)].map(depfileWord).join(" ");
  const corrected = rules.replaceAll(generated, () => written);
  if (rewrote) writeIfChanged(depfile, corrected);
  return 0;
}

/** A compiler launcher. `words` are `--target=elf|other -- COMMAND...`. */
export function launchCompiler(words: readonly string[]): Promise<number> {
  const target = words[0] === "--target=elf" ? "elf" : "other";
  return compile(words.slice(words.indexOf("--") + 1), target);
}
