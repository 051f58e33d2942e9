// Compares the object reader with `nm`, which is its oracle for every format.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { readArchive } from "../../codegen/objects/archive.ts";
import { isCompiled, readObject } from "../../codegen/objects/read.ts";
import { must } from "../support/shell.ts";

export const describeSymbols = (symbols) => symbols.map(({ name, state }) => `${name} ${state}`);

/** The global symbols of a file, in the form of `describeSymbols`. `prefix` starts each C name. */
export async function listedByNm(nm, path, flags = [], prefix = "") {
  const { stdout } = await must(nm, ["-g", "-p", "-P", ...flags, path]);
  // A defined name with a single `@` is an old version, which no new link can use.
  const current = stdout.replace(/^[^\s@]+@[^@\s]+ [^Uwv].*$/gm, "");
  return [...current.matchAll(/^([^\s@]+)(?:@\S*)? (\w)(?: |$)/gm)].map(([, name, letter]) => {
    const state = "Uwv".includes(letter) ? "undefined" : letter === "C" ? "common" : "defined";
    return `${name.slice(prefix.length)} ${state}`;
  });
}

export async function matchesBinutils(nm, path, prefix = "") {
  const read = readArchive(readFileSync(path), path)
    .filter(({ bytes }) => isCompiled(bytes))
    .flatMap(({ name, bytes }) => describeSymbols(readObject(bytes, name).globals));
  expect(read.length).toBeGreaterThan(5);
  expect(read).toEqual(await listedByNm(nm, path, [], prefix));
}
