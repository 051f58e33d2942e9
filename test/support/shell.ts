import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, expect } from "vitest";

export const checkout = resolve(import.meta.dirname, "../..");

const folders = [];
afterAll(() => {
  if (process.env.CESTER_KEEP) return;
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** Writes `{ "relative/path": contents }` under a folder. */
export function write(folder, files) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
}

/** A new folder outside the checkout. It is removed after the test file, unless CESTER_KEEP is set. */
export function scratch(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "cester-test-")));
  folders.push(folder);
  write(folder, files);
  return folder;
}

/** Starts a program. `done` rejects if it cannot start, so a missing tool fails the test. */
export function start(program, words = [], { cwd, env = {}, input = "" } = {}) {
  const child = spawn(program, words, { cwd, env: { ...process.env, ...env } });
  const out = [];
  const err = [];
  child.stdout.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => err.push(chunk));
  child.stdin.on("error", () => {});
  child.stdin.end(input);
  const done = new Promise((finish, fail) => {
    child.on("error", fail);
    child.on("close", (status, signal) => {
      const bytes = Buffer.concat(out);
      const stdout = bytes.toString();
      const stderr = Buffer.concat(err).toString();
      finish({ status, signal, bytes, stdout, stderr, output: stdout + stderr });
    });
  });
  return { child, done };
}

/** Gives `{ status, signal, stdout, stderr, output, bytes }`. */
export function run(program, words, options) {
  return start(program, words, options).done;
}

/** Runs a program that must succeed. */
export async function must(program, words, options) {
  const result = await run(program, words, options);
  expect(result.status, `${program} ${words?.join(" ")}\n${result.output}`).toBe(0);
  return result;
}

export const cesterProgram = join(checkout, "dist/cester.cjs");

/** The tests share one cache of compiled runtimes, inside the checkout. */
export const cacheEnv = { CESTER_CACHE: join(checkout, "build/cache") };

export function cester(words, options = {}) {
  const env = { ...cacheEnv, ...options.env };
  return run(process.execPath, [cesterProgram, ...words], { ...options, env });
}
