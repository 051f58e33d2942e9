// Keeps the objects that `cester run` has compiled, for as long as the compiler would give the same.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
} from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { dependenciesIn } from "../support/depfile.ts";
import { digestOf } from "../support/digest.ts";
import { readIfPresent, removeFile } from "../support/files.ts";
import { keep, readKept } from "../support/kept.ts";
import type { CompilerFacts } from "./compiler.ts";
import type { Snapshot } from "./snapshot.ts";

const keptForDays = 14;

export interface CachedObject {
  readonly object: string;
  /** Every file that the compiler read. */
  readonly dependencies: readonly string[];
}

function cacheRoot(): string {
  const { CESTER_CACHE, XDG_CACHE_HOME } = process.env;
  return resolve(
    CESTER_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "cester-build"),
    "objects",
  );
}

function dropUnused(root: string): void {
  const oldest = Date.now() - keptForDays * 86_400_000;
  for (const name of readdirSync(root).filter((entry) => /^[\da-f]{24}$/.test(entry))) {
    const used = statSync(join(root, name), { throwIfNoEntry: false })?.mtimeMs ?? oldest;
    if (used < oldest) rmSync(join(root, name), { recursive: true, force: true });
  }
}

/** The folder for the objects that are made in one way. */
function cacheFolder(key: unknown): string {
  const root = cacheRoot();
  const folder = join(root, digestOf(JSON.stringify(key)));
  if (mkdirSync(folder, { recursive: true }) !== undefined) dropUnused(root);
  utimesSync(folder, new Date(), new Date());
  return folder;
}

/** What is kept beside an object, to tell whether it is still current. */
interface Manifest {
  readonly dependencies: readonly string[];
  /** The headers whose presence the source may have tested for. */
  readonly testedNames: readonly string[];
  readonly states: Readonly<Record<string, string>>;
}

export interface ObjectRequest {
  /** The object's file name. */
  readonly name: string;
  readonly facts: CompilerFacts;
  /** Whatever decides the object, apart from the compiler's command and the files that it reads. */
  readonly key: unknown;
  /** Compiles it, given the words that name the outputs. */
  readonly make: (outputs: string[]) => Promise<void>;
}

function isCurrent(manifest: Manifest, facts: CompilerFacts, snapshot: Snapshot): boolean {
  const { dependencies, testedNames, states } = manifest;
  const found = snapshot.filesFor(dependencies, testedNames, facts.searchPath);
  return [...found, ...Object.keys(states)].every((path) =>
    snapshot.isUnchanged(path, states[path]),
  );
}

/** Gives undefined if a later build could not tell whether the object is current. */
function manifestFor(
  dependencies: string[],
  facts: CompilerFacts,
  snapshot: Snapshot,
): Manifest | undefined {
  const hidden = dependencies.map(snapshot.hiddenInputs);
  if (dependencies.length === 0 || facts.searchPath.length === 0) return undefined;
  if (hidden.some(({ isVolatile }) => isVolatile)) return undefined;
  const testedNames = [...new Set(hidden.flatMap(({ names }) => names))];
  const found = snapshot.filesFor(dependencies, testedNames, facts.searchPath);
  const states = Object.fromEntries(found.map((path) => [path, snapshot.stateOf(path)]));
  return { dependencies, testedNames, states };
}

export async function cachedObject(
  request: ObjectRequest,
  snapshot: Snapshot,
): Promise<CachedObject> {
  const { name, facts, key, make } = request;
  const object = join(cacheFolder([facts.identity, key]), name);
  const manifestPath = `${object}.json`;
  const known = existsSync(object) ? readKept<Manifest>(manifestPath, name) : undefined;
  if (known && isCurrent(known, facts, snapshot))
    return { object, dependencies: known.dependencies };

  // Two runs may want the same object at once, so each compiles to a name of its own.
  const partial = `${object}.${process.pid}`;
  removeFile(manifestPath);
  try {
    await make(["-MD", "-MT", object, "-MF", `${partial}.d`, "-o", `${partial}.o`]);
    renameSync(`${partial}.o`, object);
    const dependencies = dependenciesIn(readIfPresent(`${partial}.d`)?.toString() ?? "");
    const manifest = manifestFor(dependencies, facts, snapshot);
    if (manifest) keep(manifestPath, name, manifest);
    return { object, dependencies };
  } finally {
    for (const extension of ["o", "d"]) removeFile(`${partial}.${extension}`);
  }
}
