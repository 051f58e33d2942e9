// The structure of the C runtime: its layers, and that each of its files stands alone.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkout, must } from "../support/shell.ts";
import { runtimeSources, sourceFolder, standAloneFlags } from "./sources.ts";

const layers = "base platform heap protocol plan report assert worker search supervisor".split(" ");
const files = readdirSync(sourceFolder, { recursive: true }).filter((name) => /\.[ch]$/.test(name));
const textOf = (file) => readFileSync(join(sourceFolder, file), "utf8");
const layerOf = (file) => layers.indexOf(file.split("/")[0]);
const portOf = (file) => file.match(/^platform\/(\w+)\//)?.[1];

/** The runtime's own headers that a file includes. */
function includesOf(file) {
  return [...textOf(file).matchAll(/^#include "(?!exotic\/)(.+)"/gm)].map(([, name]) =>
    join(dirname(file), name),
  );
}

test("a file includes only headers of its own layer and of those below", () => {
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  const isAllowed = (file, header) =>
    header.endsWith(".h") &&
    layerOf(header) <= layerOf(file) &&
    [undefined, portOf(file)].includes(portOf(header));
  const wrong = files.flatMap((file) =>
    includesOf(file).flatMap((header) => (isAllowed(file, header) ? [] : `${file}: ${header}`)),
  );
  expect(wrong).toEqual([]);
});

test("no modules include each other in a circle", () => {
  const moduleOf = (file) => file.slice(0, -2);
  const uses = new Map(files.map((file) => [moduleOf(file), new Set()]));
  for (const file of files) {
    for (const header of includesOf(file)) uses.get(moduleOf(file)).add(moduleOf(header));
  }
  // Modules are taken away once all that they use is gone. Those in a circle never are.
  const isFree = (name) => [...uses.get(name)].every((used) => used === name || !uses.has(used));
  for (let free = [""]; free.length > 0; ) {
    free = [...uses.keys()].filter(isFree);
    for (const name of free) uses.delete(name);
  }
  expect([...uses.keys()]).toEqual([]);
});

test("only platform/ includes the headers of an operating system", () => {
  const portable = /^(stdarg|stddef|stdio|stdlib|string|limits|float|intrin)\.h$/;
  const wrong = files
    .filter((file) => !file.startsWith("platform/"))
    .flatMap((file) =>
      [...textOf(file).matchAll(/^#include <(.+)>/gm)].flatMap(([, name]) =>
        portable.test(name) ? [] : `${file}: ${name}`,
      ),
    );
  expect(wrong).toEqual([]);
});

test("the one-file build holds every source", () => {
  const whole = readFileSync(join(checkout, "c-runtime/cester.c"), "utf8");
  const included = whole.match(/(?<=^#include "src\/).*\.c(?=")/gm);
  expect(included.sort()).toEqual(files.filter((file) => file.endsWith(".c")).sort());
});

test("every source compiles alone, and declares in a header what it exports", async () => {
  const sources = runtimeSources("posix", "no_fork");
  expect(sources.length).toBeGreaterThan(50);
  const { stderr } = await must("gcc", ["-std=c89", ...standAloneFlags, ...sources]);
  expect(stderr).toBe("");
});
