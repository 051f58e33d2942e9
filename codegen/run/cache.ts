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
import { readIfPresent, removeFile, writeWhole } from "../support/files.ts";
import type { Stamp } from "../support/stamps.ts";
import type { CompilerFacts } from "./compiler.ts";
import { Snapshot } from "./stamps.ts";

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

const digest = (value: unknown): string => digestOf(JSON.stringify(value));

/** The folder for the objects that are made in one way. */
function cacheFolder(key: unknown): string {
  const root = cacheRoot();
  const folder = join(root, digest(key));
  if (mkdirSync(folder, { recursive: true }) !== undefined) dropUnused(root);
  utimesSync(folder, new Date(), new Date());
  return folder;
}

/** What is kept beside an object, to tell whether it is still current. */
interface Manifest {
  readonly dependencies: readonly string[];
  /** The headers whose presence the source may have tested for. */
  readonly testedNames: readonly string[];
  readonly stamps: string;
}

function readManifest(path: string): Manifest | undefined {
  try {
    const manifest = JSON.parse(readIfPresent(path)?.toString() ?? "") as Manifest;
    return manifest.stamps === undefined ? undefined : manifest;
  } catch {
    return undefined;
  }
}

const digestOfStamps = (stamps: Map<string, Stamp>): string =>
  digest([...stamps].map(([path, { text }]) => `${path}:${text}`));

export interface ObjectRequest {
  /** The object's file name. */
  readonly name: string;
  readonly facts: CompilerFacts;
  /** Whatever decides the object, apart from the compiler's command and the files that it reads. */
  readonly key: unknown;
  /** Compiles it, given the words that name the outputs. */
  readonly make: (outputs: string[]) => Promise<void>;
}

/** The cache as one build uses it. */
export class ObjectCache {
  private readonly snapshot = new Snapshot();

  async get({ name, facts, key, make }: ObjectRequest): Promise<CachedObject> {
    const object = join(cacheFolder([facts.identity, key]), name);
    const manifestPath = `${object}.json`;
    const known = existsSync(object) ? readManifest(manifestPath) : undefined;
    if (known && this.isCurrent(known, facts)) return { object, dependencies: known.dependencies };

    // Two runs may want the same object at once, so each compiles to a name of its own.
    const partial = `${object}.${process.pid}`;
    const began = Date.now();
    removeFile(manifestPath);
    try {
      await make(["-MD", "-MT", object, "-MF", `${partial}.d`, "-o", `${partial}.o`]);
      renameSync(`${partial}.o`, object);
      const dependencies = dependenciesIn(readIfPresent(`${partial}.d`)?.toString() ?? "");
      const manifest = this.manifestFor(dependencies, facts, began);
      if (manifest) writeWhole(manifestPath, JSON.stringify(manifest));
      return { object, dependencies };
    } finally {
      for (const extension of ["o", "d"]) removeFile(`${partial}.${extension}`);
    }
  }

  private isCurrent(
    { dependencies, testedNames, stamps }: Manifest,
    facts: CompilerFacts,
  ): boolean {
    const now = this.snapshot.stampsFor(dependencies, testedNames, facts.searchPath);
    return digestOfStamps(now) === stamps;
  }

  /** Gives undefined if a later build could not tell whether the object is current. */
  private manifestFor(
    dependencies: string[],
    facts: CompilerFacts,
    began: number,
  ): Manifest | undefined {
    const hidden = dependencies.map(this.snapshot.hiddenInputs);
    if (dependencies.length === 0 || facts.searchPath.length === 0) return undefined;
    if (hidden.some(({ isVolatile }) => isVolatile)) return undefined;
    const testedNames = [...new Set(hidden.flatMap(({ names }) => names))];
    const stamps = this.snapshot.stampsFor(dependencies, testedNames, facts.searchPath);
    // A file that was saved while the compiler ran may or may not be in the object.
    if ([...stamps.values()].some(({ changed }) => changed >= began)) return undefined;
    return { dependencies, testedNames, stamps: digestOfStamps(stamps) };
  }
}
