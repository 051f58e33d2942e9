// Node's start costs half as much as compiling a test file. So while the compiler works on one source
// in a first build, the step expands others, and leaves a script that compiles each without Node.
// The script checks all that the expansion depended on. rules/cmake/compile.sh runs it.
import { mkdirSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import render from "../../templates/cmake/early-expansion.sh.hbs";
import { parseCompile } from "../compile/command.ts";
import { inputFor } from "../compile/compile.ts";
import { expandWithoutCompiler } from "../compile/expand-file.ts";
import { suiteFlags } from "../compile/suite-flags.ts";
import type { Target } from "../compile/target.ts";
import { cksumLine } from "../support/cksum.ts";
import { Disk } from "../support/disk.ts";
import { readIfPresent, workFolderOf, writeWhole } from "../support/files.ts";
import { installRoot } from "../support/install.ts";
import { shellWord, shellWords } from "../support/quote.ts";
import { objectOfSource } from "./object-names.ts";
import type { CMakeSuite } from "./settings.ts";

/** One run of the compile step. */
export interface CompileJob {
  readonly settings: CMakeSuite;
  readonly target: Target;
  /** The step's own arguments, which come before the command. */
  readonly heading: readonly string[];
  readonly command: readonly string[];
}

/** Only one step can make an object's folder, so no two expand the same source early. */
function claim(object: string): boolean {
  try {
    mkdirSync(workFolderOf(object));
    return true;
  } catch {
    return false;
  }
}

/** A script can check neither a response file nor which sources are exposed. */
function suitsScripts({ settings, command }: CompileJob): boolean {
  const hasResponseFile = command.some((word) => word.startsWith("@"));
  // compile.sh splits the dependency file at spaces to find our header in it.
  const isPlainPath = !/[\s#$\\]/.test(installRoot());
  return (
    settings.hasShell && settings.options.expose.length === 0 && !hasResponseFile && isPlainPath
  );
}

/** Guesses the commands for the suite's other sources, starting with those that come next. */
function* otherCommands({ settings, command }: CompileJob): Generator<string[]> {
  const { source = "" } = parseCompile(command);
  const { sourceFolder } = settings;
  const sources = settings.sources.map((path) => resolve(sourceFolder, path));
  const at = sources.indexOf(source);
  const ownObject = `/${objectOfSource(source, sourceFolder)}`;
  if (at < 0 || !command.some((word) => word.includes(ownObject))) return;
  for (const other of [...sources.slice(at + 1), ...sources.slice(0, at)]) {
    if (extname(other) !== extname(source)) continue;
    const object = `/${objectOfSource(other, sourceFolder)}`;
    yield command.map((word) => (word === source ? other : word.replace(ownObject, () => object)));
  }
}

/** The sources of a suite share most of their headers, so each is summed once. */
class Checksums {
  private readonly lines = new Map<string, string>();

  /** Gives undefined unless the file still has the state that the expansion saw. */
  lineOf(path: string, state: string): string | undefined {
    const key = `${state} ${path}`;
    if (!this.lines.has(key)) {
      const bytes = readIfPresent(path);
      if (bytes && new Disk().isUnchanged(path, state)) this.lines.set(key, cksumLine(path, bytes));
    }
    return this.lines.get(key);
  }
}

function expandEarly({ target, heading, command }: CompileJob, checksums: Checksums): void {
  const parsed = parseCompile(command);
  const { source, compiler } = parsed;
  const [object, depfile] = ["-o", "-MF"].map(parsed.value);
  if (!source || !object || !depfile || !claim(object)) return;
  const disk = new Disk();
  const expanded = expandWithoutCompiler(source, compiler, disk);
  // The compiler would leave a file that was inlined out of the dependency file.
  if (expanded === undefined || expanded.inlined.length > 0) return;
  const { words, copy } = inputFor(source, parsed, expanded, disk);
  const present = [...disk.states].filter(([path]) => disk.has(path));
  const sums = present.map(([path, state]) => checksums.lineOf(path, state));
  if (sums.includes(undefined)) return;

  const stem = join(workFolderOf(object), "early-expansion");
  if (copy) {
    // The source's own step may be running by now, so only the script puts the copy in its place.
    mkdirSync(dirname(copy.path), { recursive: true });
    writeWhole(`${stem}.text`, copy.text);
  }
  const script = render({
    given: shellWord(["", ...heading, ...command].join("\n")),
    absent: [...disk.states.keys()].filter((path) => !disk.has(path)).map(shellWord),
    present: shellWords(present.map(([path]) => path)),
    sums: shellWord(sums.join("\n")),
    move: copy ? shellWords([`${stem}.text`, copy.path]) : "",
    command: shellWords([...parsed.withInput(words), ...suiteFlags(target, compiler)]),
    depfile: shellWord(depfile),
  });
  writeWhole(`${stem}.sh`, script);
}

/** Runs `compile`, which is the job's own work, and expands other sources until that has ended. */
export async function withEarlyExpansion(
  job: CompileJob,
  compile: () => Promise<void>,
): Promise<void> {
  const object = parseCompile(job.command).value("-o");
  if (object === undefined || !suitsScripts(job) || !claim(object)) return compile();
  const compiling = compile();
  const ended = compiling.then(
    () => true,
    () => true,
  );
  const checksums = new Checksums();
  for (const command of otherCommands(job)) {
    const nextTurn = new Promise<boolean>((finish) => setImmediate(finish, false));
    if (await Promise.race([ended, nextTurn])) break;
    try {
      expandEarly({ ...job, command }, checksums);
    } catch {
      // The source's own step will meet the same fault, and report it.
    }
  }
  return compiling;
}
