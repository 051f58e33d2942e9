// Keeps third_party/cester/ equal to this version, without losing anything that the user wrote.
import { createHash } from "node:crypto";
import { readdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../support/diagnostic.ts";
import { readIfPresent, writeWhole } from "../support/files.ts";
import { type System, vendoredFiles } from "./contents.ts";

export const VENDOR_FOLDER = "third_party/cester";

/**
 * This file lists what was written, with digests, so that our files can be told from the user's.
 */
const MANIFEST = "MANIFEST";

/** The digest ignores the kind of line ending, because git may convert it. */
function digest(contents: Buffer): string {
  const text = contents.toString("latin1").replaceAll("\r\n", "\n");
  return createHash("sha256").update(text, "latin1").digest("hex");
}

function readManifest(folder: string): Map<string, string> {
  const text = readIfPresent(join(folder, MANIFEST))?.toString() ?? "";
  const entries = [...text.matchAll(/^([0-9a-f]{64}) {2}(.+)$/gm)];
  return new Map(
    entries
      .map(([, sum = "", path = ""]) => [path, sum] as const)
      .filter(([path]) => !path.split(/[/\\]/).includes("..")),
  );
}

function refuse(folder: string, paths: readonly string[]): never {
  const [first = "", ...others] = paths.map((path) => join(folder, path));
  throw new UserError({
    place: { file: first },
    message: "this file is not as `cester init` left it, and this version would replace it",
    notes: others.map((file) => ({ place: { file }, message: "so is this one" })),
    help: "move your changes elsewhere, delete the file and run `cester init` again",
  });
}

/** Removes a file of an earlier version, and each folder that this leaves empty. */
function remove(folder: string, path: string): void {
  rmSync(join(folder, path));
  for (let parent = dirname(path); parent !== "."; parent = dirname(parent)) {
    if (readdirSync(join(folder, parent)).length > 0) return;
    rmdirSync(join(folder, parent));
  }
}

/** Says whether anything changed. If a user's file is in the way it throws, and changes nothing. */
export function vendor(project: string, systems: readonly System[]): boolean {
  const folder = join(project, VENDOR_FOLDER);
  const files = vendoredFiles(systems);
  const before = readManifest(folder);
  const after = new Map([...files].map(([path, contents]) => [path, digest(contents)]));
  const onDisk = (path: string): string | undefined => {
    const contents = readIfPresent(join(folder, path));
    return contents && digest(contents);
  };

  const outdated: string[] = [];
  const conflicts: string[] = [];
  for (const [path, wanted] of after) {
    const found = onDisk(path);
    if (found === wanted) continue;
    if (found === undefined || found === before.get(path)) outdated.push(path);
    // An edit may stay for as long as our own file does not change.
    else if (wanted !== before.get(path)) conflicts.push(path);
  }
  if (before.size === 0 && onDisk(MANIFEST) !== undefined) conflicts.push(MANIFEST);
  if (conflicts.length > 0) refuse(folder, conflicts);

  for (const path of outdated) writeWhole(join(folder, path), files.get(path) ?? "");
  for (const [path, sum] of before) {
    if (!after.has(path) && onDisk(path) === sum) remove(folder, path);
  }
  // The manifest is written last, so that an interrupted run can be repeated.
  const manifest = [...after].map(([path, sum]) => `${sum}  ${path}\n`).join("");
  const isCurrent = readIfPresent(join(folder, MANIFEST))?.toString() === manifest;
  if (!isCurrent) writeWhole(join(folder, MANIFEST), manifest);
  return !isCurrent || outdated.length > 0;
}
