import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { ToolFailed } from "../support/diagnostic.ts";
import { responseWord } from "../support/quote.ts";

function archiver(ar: string, words: readonly string[], cwd?: string): string {
  const program = ar.includes("/") ? resolve(ar) : ar;
  const result = spawnSync(program, words, {
    cwd,
    encoding: "utf8",
    maxBuffer: Number.POSITIVE_INFINITY,
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (result.error) throw result.error;
  if (result.status !== 0) throw new ToolFailed(result.status ?? 1);
  return result.stdout;
}

/** Takes every member out of an archive, those with equal names too, and gives their paths. */
export function unpack(ar: string, archive: string, folder: string): string[] {
  const names = archiver(ar, ["t", archive]).split("\n").filter(Boolean);
  const seen = new Map<string, number>();
  return names.map((name) => {
    const count = (seen.get(name) ?? 0) + 1;
    seen.set(name, count);
    const into = join(folder, String(count));
    mkdirSync(into, { recursive: true });
    archiver(ar, ["xN", String(count), "--", resolve(archive), name], into);
    return join(into, name);
  });
}

/** Makes an archive of the objects, in order, with no dates in it. */
export function pack(
  ar: string,
  archive: string,
  objects: readonly string[],
  folder: string,
): void {
  const list = join(folder, "members.rsp");
  writeFileSync(list, objects.map(responseWord).join("\n"));
  // `q` keeps members of equal names, where `r` would replace one with the other.
  archiver(ar, ["qcsD", archive, `@${list}`]);
}
