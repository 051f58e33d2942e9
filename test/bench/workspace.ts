// Scratch folders and the untimed commands that fill them.
import { execFile } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UserError } from "../../codegen/support/diagnostic.ts";
import { writeWhole } from "../../codegen/support/files.ts";
import { checkout } from "../../tools/checkout.ts";

let root: string | undefined;
const cleanUps: (() => Promise<unknown>)[] = [];

export const inCheckout = (path: string): string => join(checkout, path);
export const CESTER = [process.execPath, inCheckout("dist/cester.cjs")];
export const FLAGS = ["-O0", "-g"];

export function write(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) writeWhole(join(folder, name), text);
}

export function folderOf(files: Record<string, string> = {}): string {
  root ??= realpathSync(mkdtempSync(join(tmpdir(), "cester-bench-")));
  const folder = mkdtempSync(join(root, "work-"));
  write(folder, files);
  return folder;
}

/** Gives what a command printed, on either stream. */
export function must(cwd: string, [program = "", ...words]: readonly string[]): Promise<string> {
  const env = {
    ...process.env,
    CC: "gcc",
    CXX: "g++",
    CFLAGS: FLAGS.join(" "),
    CXXFLAGS: FLAGS.join(" "),
    CESTER_CACHE: join(root ?? cwd, "cache"),
  };
  return new Promise((finish, fail) => {
    execFile(program, words, { cwd, env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      if (error) fail(new UserError({ message: `${error.message}\n${stdout.slice(-2000)}` }));
      finish(stdout + stderr);
    });
  });
}

/** Throws unless `output` matches, and so shows that the work was done. */
export function expectOutput(output: string, pattern: RegExp): void {
  if (pattern.test(output)) return;
  throw new UserError({
    message: `the work was not done: ${pattern} is not in\n${output.slice(-2000)}`,
  });
}

export function afterRun(cleanUp: () => Promise<unknown>): void {
  cleanUps.push(cleanUp);
}

export async function endRun(): Promise<void> {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
}

export function removeFolders(): void {
  if (root && !process.env["CESTER_KEEP"]) rmSync(root, { recursive: true, force: true });
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
