// Runs other programs, and passes the signals that we get on to them.
import { type ChildProcess, type SpawnOptions, spawn, spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { availableParallelism, constants } from "node:os";
import { ToolFailed, UserError } from "./diagnostic.ts";
import { removeFile } from "./files.ts";

export interface Finished {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

const children = new Set<ChildProcess>();
const relayed = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
let interruption: NodeJS.Signals | undefined;

/** A signal is passed on to our own children, and the step then unwinds through its clean-ups. */
function relay(signal: NodeJS.Signals): void {
  interruption = signal;
  for (const child of children) child.kill(signal);
}

function statusOf(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

function cannotRun(program: string, error: NodeJS.ErrnoException): UserError {
  const cause = error.code === "ENOENT" ? "it was not found" : error.message;
  const help = "install it, or name another: CC and CXX choose the compilers";
  return new UserError({ message: `cannot run \`${program}\`: ${cause}`, help });
}

function start(command: readonly string[], options: SpawnOptions): Promise<Finished> {
  const [program = "", ...words] = command;
  if (interruption) return Promise.reject(new ToolFailed(statusOf(interruption)));
  return new Promise((finish, fail) => {
    // A signal that came just after the spawn would otherwise end us and leave the child running.
    if (children.size === 0) for (const signal of relayed) process.on(signal, relay);
    const child = spawn(program, words, options);
    const out: Buffer[] = [];
    const err: Buffer[] = [];
    children.add(child);
    child.stdout?.on("data", (chunk: Buffer) => out.push(chunk));
    child.stderr?.on("data", (chunk: Buffer) => err.push(chunk));
    child.on("error", (error) => fail(cannotRun(program, error)));
    child.on("close", (code, signal) => {
      children.delete(child);
      if (children.size === 0) for (const signal of relayed) process.off(signal, relay);
      const status = signal ? statusOf(signal) : (code ?? 1);
      if (interruption) fail(new ToolFailed(status || statusOf(interruption)));
      finish({
        status,
        stdout: Buffer.concat(out).toString(),
        stderr: Buffer.concat(err).toString(),
      });
    });
  });
}

/**
 * Runs a tool and keeps its output, which is in the user's language. The output passes through two
 * files whose paths start with `stem`, because Node takes several milliseconds to set up a pipe.
 */
export async function collect(command: readonly string[], stem: string): Promise<Finished> {
  const [out, err] = [`${stem}.out`, `${stem}.err`];
  const descriptors = [out, err].map((path) => openSync(path, "w"));
  try {
    const { status } = await start(command, { stdio: ["ignore", ...descriptors] });
    return { status, stdout: readFileSync(out, "utf8"), stderr: readFileSync(err, "utf8") };
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
    for (const path of [out, err]) removeFile(path);
  }
}

/** Shows what a tool has printed. */
export function showOutput(stdout: string | Buffer, stderr: string | Buffer): void {
  // Opening a stream takes Node several milliseconds, and most tools print nothing.
  if (stdout.length > 0) process.stdout.write(stdout);
  if (stderr.length > 0) process.stderr.write(stderr);
}

const inCLocale = (): SpawnOptions => ({
  stdio: ["ignore", "pipe", "pipe"],
  env: { ...process.env, LC_ALL: "C" },
});

/** Runs a tool whose output we parse, so it runs in the C locale. */
export function capture(command: readonly string[]): Promise<Finished> {
  return start(command, inCLocale());
}

/** Gives the messages of a tool that ends at once. Waiting spares Node the set-up of its streams. */
export function messagesOf([program = "", ...words]: readonly string[]): string {
  const { error, stdout, stderr } = spawnSync(program, words, inCLocale());
  if (error) throw cannotRun(program, error);
  return `${stdout}${stderr}`;
}

/** Runs a program on our own streams and gives its exit status. */
export async function passThrough(command: readonly string[]): Promise<number> {
  return (await start(command, { stdio: "inherit" })).status;
}

/** Runs a tool that reports its own errors. */
export async function runTool(command: readonly string[]): Promise<void> {
  const status = await passThrough(command);
  if (status !== 0) throw new ToolFailed(status);
}

/** Maps with one task for each core. After a failure it starts no more, and waits for the rest. */
export async function mapParallel<Item, Result>(
  items: readonly Item[],
  task: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const failures: unknown[] = [];
  const queue = items.entries();
  const worker = async (): Promise<void> => {
    for (const [index, item] of queue) {
      if (failures.length > 0) return;
      try {
        results[index] = await task(item, index);
      } catch (error) {
        failures.push(error);
      }
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  if (failures.length > 0) throw failures[0];
  return results;
}

/**
 * Make takes any new file for a finished output, so a step that is killed under it must not leave one.
 * Ninja's log tells it which commands finished, and it insists on the output's name in a dependency file.
 */
export const isUnderMake = (): boolean => process.env["MAKELEVEL"] !== undefined;
