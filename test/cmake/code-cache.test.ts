// The build steps start from V8's code cache, which must never stand in for another program.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { checkout, run, scratch } from "../support/shell.ts";

const program = (word) =>
  `#!/usr/bin/env node\nconsole.log("${word}", ...process.argv.slice(2), require("path").basename(__filename));`;

async function cachedProgram() {
  const cwd = scratch();
  const cache = join(cwd, "step.cache");
  const rewrite = async (word) => {
    writeFileSync(join(cwd, "step.cjs"), program(word));
    // No cache is made of a program that has only just changed.
    await sleep(50);
  };
  const start = async (file = cache) => {
    const words = [join(checkout, "dist/cmake-cached.cjs"), file, "step.cjs", "a b"];
    const { status, output } = await run(process.execPath, words, { cwd });
    return `${status}: ${output}`;
  };
  await rewrite("one");
  return { cwd, cache, rewrite, start };
}

test("the cache is made once, and again when the program changes to one of the same length", async () => {
  const { cache, rewrite, start } = await cachedProgram();
  expect(await start()).toBe("0: one a b step.cjs\n");
  const made = statSync(cache).mtimeMs;
  expect(await start()).toBe("0: one a b step.cjs\n");
  expect(statSync(cache).mtimeMs).toBe(made);
  await rewrite("two");
  expect(await start()).toBe("0: two a b step.cjs\n");
  expect(statSync(cache).mtimeMs).toBeGreaterThan(made);
});

test("a step works with a cache that is cut short, or that cannot be written", async () => {
  const { cwd, cache, start } = await cachedProgram();
  await start();
  const whole = readFileSync(cache);
  writeFileSync(cache, whole.subarray(0, whole.length - 100));
  expect(await start()).toBe("0: one a b step.cjs\n");
  const impossible = join(cwd, "step.cjs/cache");
  expect(await start(impossible)).toBe("0: one a b step.cjs\n");
  expect(existsSync(impossible)).toBe(false);
});
