// Holds the layers of codegen/: a folder imports only from earlier ones, and no imports form a cycle.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { globbySync } from "globby";
import { expect, test } from "vitest";
import { checkout } from "./support/shell.ts";

/** From the bottom up. Folders in one inner list may not import from each other. */
const LAYERS = [
  ["support"],
  ["options"],
  ["lex"],
  ["dialect"],
  ["scan", "expand", "single-header"],
  ["objects"],
  ["types"],
  ["probe"],
  ["compile", "link"],
  ["bazel", "cmake", "run"],
  ["init", "report"],
  ["watch"],
  ["commands"],
  ["bin"],
];

const root = join(checkout, "codegen");
const folderOf = (path) => path.split("/")[0];
const layerOf = (path) => LAYERS.findIndex((folders) => folders.includes(folderOf(path)));

/** The files of codegen/ that each file imports, whether for values, for types or on demand. */
const imports = new Map(
  globbySync("*/**/*.ts", { cwd: root }).map((path) => {
    const text = readFileSync(join(root, path), "utf8");
    // `typeof import()` describes another bundle, which is loaded by its path and not imported.
    const names =
      text.match(/(?<=\b(?:from |import |(?<!typeof )import\()")\.[^"]*\.ts(?=")/g) ?? [];
    return [path, names.map((name) => posix.join(posix.dirname(path), name))];
  }),
);

function upwardImports(graph) {
  const isAllowed = (from, to) =>
    folderOf(from) === folderOf(to) || (layerOf(to) >= 0 && layerOf(to) < layerOf(from));
  return [...graph].flatMap(([from, targets]) =>
    targets.filter((to) => !isAllowed(from, to)).map((to) => `${from} -> ${to}`),
  );
}

function cycles(graph) {
  const found = [];
  const finished = new Set();
  const visit = (path, trail) => {
    if (trail.includes(path)) found.push([...trail.slice(trail.indexOf(path)), path].join(" -> "));
    else if (!finished.has(path))
      for (const to of graph.get(path) ?? []) visit(to, [...trail, path]);
    finished.add(path);
  };
  for (const path of graph.keys()) visit(path, []);
  return found;
}

test("every folder has a layer", () => {
  expect([...imports.values()].flat().length).toBeGreaterThan(100);
  expect([...imports.keys()].filter((path) => layerOf(path) < 0)).toEqual([]);
});

test("no import goes up a layer or sideways", () => {
  expect(upwardImports(new Map([["lex/a.ts", ["run/b.ts"]]]))).toEqual(["lex/a.ts -> run/b.ts"]);
  expect(upwardImports(imports)).toEqual([]);
});

test("no imports form a cycle", () => {
  expect(cycles(new Map(Object.entries({ a: ["b"], b: ["a"] })))).toEqual(["a -> b -> a"]);
  expect(cycles(imports)).toEqual([]);
});
