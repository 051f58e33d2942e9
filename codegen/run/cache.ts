// Objects that `cester run` has compiled, kept for as long as what they were made from is unchanged.
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
} from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { dependenciesIn } from "../compile/depfile.ts";
import { readIfPresent, writeWhole } from "../support/files.ts";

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
export function cacheFolder(key: unknown): string {
  const root = cacheRoot();
  const folder = join(
    root,
    createHash("sha256").update(JSON.stringify(key)).digest("hex").slice(0, 24),
  );
  if (mkdirSync(folder, { recursive: true }) !== undefined) dropUnused(root);
  utimesSync(folder, new Date(), new Date());
  return folder;
}

/** The change time moves on every write, and no tool sets it back as some do the other. */
function stampOf(path: string): { readonly text: string; readonly changed: number } {
  const about = statSync(path, { throwIfNoEntry: false });
  return {
    text: `${about?.ino}:${about?.size}:${about?.ctimeMs}`,
    changed: about?.ctimeMs ?? Number.POSITIVE_INFINITY,
  };
}

function stillValid(record: string): string[] | undefined {
  try {
    const stamps = Object.entries(
      JSON.parse(readFileSync(record, "utf8")) as Record<string, string>,
    );
    return stamps.every(([path, text]) => stampOf(path).text === text)
      ? stamps.map(([path]) => path)
      : undefined;
  } catch {
    return undefined;
  }
}

/** `make` is given the words that name its outputs, and is called only if the object is stale. */
export async function cachedObject(
  object: string,
  make: (words: string[]) => Promise<unknown>,
): Promise<CachedObject> {
  const record = `${object}.json`;
  const known = existsSync(object) ? stillValid(record) : undefined;
  if (known) return { object, dependencies: known };

  // Under a name of this process's own, since two runs may want the same object at once.
  const partial = `${object}.${process.pid}`;
  const began = Date.now();
  rmSync(record, { force: true });
  try {
    await make(["-MD", "-MT", object, "-MF", `${partial}.d`, "-o", `${partial}.o`]);
    renameSync(`${partial}.o`, object);
    const dependencies = dependenciesIn(readIfPresent(`${partial}.d`)?.toString() ?? "");
    const stamps = dependencies.map((path) => [path, stampOf(path)] as const);
    // A file that was saved while the compiler ran may or may not be in the object.
    if (stamps.length > 0 && stamps.every(([, { changed }]) => changed < began)) {
      writeWhole(
        record,
        JSON.stringify(Object.fromEntries(stamps.map(([path, { text }]) => [path, text]))),
      );
    }
    return { object, dependencies };
  } finally {
    for (const extension of ["o", "d"]) rmSync(`${partial}.${extension}`, { force: true });
  }
}
