// Runs a bundled build step with V8's code cache, so that each start need not compile it again.
// Node 22 can do this itself, but Node 20 cannot.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { readIfPresent, writeWhole } from "../support/files.ts";
import { isSettled, stampOf } from "../support/stamps.ts";

type ModuleBody = (load: NodeJS.Require, filename: string, folder: string) => void;

function trySaving(cache: string, heading: Buffer, script: Script): void {
  try {
    writeWhole(cache, Buffer.concat([heading, script.createCachedData()]));
  } catch {
    // The step has done its work, and the next one is only slower without the cache.
  }
}

/** `program` may load only Node's own modules. `cache` is a file that is made if it is missing. */
export function runCached(program: string, cache: string): void {
  // V8 compares only the length of the source, so the cache starts with the program's stamp.
  const stamp = stampOf(program);
  const heading = Buffer.from(`${process.version} ${process.arch} ${stamp?.text}\n`);
  const saved = readIfPresent(cache);
  const isCurrent = saved?.subarray(0, heading.length).equals(heading);
  const cachedData = isCurrent ? saved?.subarray(heading.length) : undefined;

  const body = readFileSync(program, "utf8").replace(/^#!/, "//");
  const source = `(function (require, __filename, __dirname) {${body}\n})`;
  const script = new Script(source, { filename: program, cachedData });
  if ((cachedData === undefined || script.cachedDataRejected) && stamp && isSettled(stamp)) {
    // By the time of the exit, V8 has compiled the functions that the step needs.
    process.on("exit", (status) => status === 0 && trySaving(cache, heading, script));
  }
  (script.runInThisContext() as ModuleBody)(require, program, dirname(program));
}
