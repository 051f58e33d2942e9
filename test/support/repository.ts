import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { checkout, must, scratch } from "./shell.ts";

/** A new git repository of the work tree as it would be committed, with dist/ as it was just bundled. */
export async function committedCopy(repository = scratch()) {
  const words = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const names = (await must("git", words, { cwd: checkout })).stdout.split("\0");
  for (const name of [...names, "dist"]) {
    if (name === "" || !existsSync(join(checkout, name))) continue;
    cpSync(join(checkout, name), join(repository, name), { recursive: true });
  }
  const commit = "git -c user.name=test -c user.email=test@example.invalid commit -qm all";
  await must("sh", ["-ec", `git init -qb main && git add -A && ${commit}`], { cwd: repository });
  return repository;
}
