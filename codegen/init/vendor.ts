// Keeps third_party/cester/ equal to this version, without losing anything that the user wrote.
import { createHash } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { globbySync } from "globby";
import renderEntry from "../../templates/cmake/entry.hbs";
import { bazelVendoredFiles } from "../bazel/wiring.ts";
import { UserError } from "../support/diagnostic.ts";
import { readIfPresent, writeIfChanged } from "../support/files.ts";
import { installRoot, version } from "../support/install.ts";

export const VENDOR_FOLDER = "third_party/cester";

/** Lists each file that was written, with its digest, which tells ours from the user's. */
const MANIFEST = "MANIFEST";
const SHIPPED = [
  "LICENSE",
  "THIRD_PARTY_NOTICES",
  "c-runtime/**",
  "dist/bazel-*.cjs",
  "dist/cmake-*.cjs",
  "rules/**",
];

/** Blind to line ends, which git may convert. */
function digest(contents: Buffer): string {
  const text = contents.toString("latin1").replaceAll("\r\n", "\n");
  return createHash("sha256").update(text, "latin1").digest("hex");
}

function filesOfThisVersion(): Map<string, Buffer> {
  const root = installRoot();
  const files = new Map<string, Buffer>();
  for (const path of globbySync(SHIPPED, { cwd: root }).sort()) {
    files.set(path, readFileSync(join(root, path)));
  }
  const generated = { ...bazelVendoredFiles(), "cester.cmake": renderEntry({ version }) };
  for (const [path, text] of Object.entries(generated)) files.set(path, Buffer.from(text));
  return files;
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

/** Says whether anything changed. If a user's file is in the way it throws, and changes nothing. */
export function vendor(project: string): boolean {
  const folder = join(project, VENDOR_FOLDER);
  const files = filesOfThisVersion();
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

  for (const path of outdated) writeIfChanged(join(folder, path), files.get(path) ?? "");
  for (const [path, sum] of before) {
    if (!after.has(path) && onDisk(path) === sum) rmSync(join(folder, path));
  }
  // Last, so that an interrupted run can be repeated.
  const manifest = [...after].map(([path, sum]) => `${sum}  ${path}\n`).join("");
  return writeIfChanged(join(folder, MANIFEST), manifest) || outdated.length > 0;
}
