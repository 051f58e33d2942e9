// Internal: the program of @cester_scan, in rules/bazel/private/scan.bzl.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { notForUsers } from "../bazel/arguments.ts";
import { type Request, scanWorkspace } from "../bazel/workspace.ts";
import { main } from "../support/main.ts";

main(async ([requestFile]): Promise<number> => {
  if (requestFile === undefined) throw notForUsers();
  const request: Request = JSON.parse(readFileSync(requestFile, "utf8"));
  const folder = dirname(resolve(requestFile));
  process.chdir(request.root);
  const { table, watched } = await scanWorkspace(request);
  writeFileSync(join(folder, "scanned.bzl.in"), table);
  writeFileSync(join(folder, "watched.json"), JSON.stringify(watched));
  return 0;
});
