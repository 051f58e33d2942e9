// The row that times the scanner.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeWhole } from "../../codegen/support/files.ts";
import { bodies, cester, sourceOf } from "./frameworks.ts";
import type { Row } from "./model.ts";
import { CASES_IN_A_FILE } from "./project.ts";
import { count } from "./tables.ts";
import { expectOutput, folderOf, inCheckout, times } from "./workspace.ts";

export const scan: Row = {
  name: "scan",
  title: (size) => `Scan ${count(size)} files of ${CASES_IN_A_FILE} cases for Bazel`,
  size: 1000,
  quickSize: 10,
  repeats: 3,
  async ours(size) {
    const text = sourceOf(cester, "work", bodies(cester, CASES_IN_A_FILE, 5));
    const root = folderOf(
      Object.fromEntries(
        times(size, (index) => [
          `p${Math.floor(index / 20)}/f${index}_test.c`,
          `/* ${index} */\n${text}`,
        ]),
      ),
    );
    const cwd = folderOf();
    const [cache, table] = [join(cwd, "cache"), join(cwd, "scanned.bzl.in")];
    const request = { root, cache, patterns: [], exclude: [], includes: [] };
    writeWhole(join(cwd, "request.json"), JSON.stringify(request));
    const found = (): number => readFileSync(table, "utf8").match(/"case_\d+"/g)?.length ?? 0;
    return [
      {
        name: "cester",
        cwd,
        commands: [[process.execPath, inCheckout("dist/bazel-scan.cjs"), "request.json"]],
        before(): void {
          for (const path of [cache, table]) rmSync(path, { force: true });
        },
        check: () =>
          expectOutput(`${found()} cases`, new RegExp(`^${size * CASES_IN_A_FILE} cases`)),
      },
    ];
  },
  peers: async () => [
    {
      name: "Node's bare start",
      cwd: folderOf({ "bare.cjs": 'require("node:fs").writeSync(1, "started");' }),
      commands: [[process.execPath, "bare.cjs"]],
      check: (output) => expectOutput(output, /started/),
    },
  ],
  targets: [{ ours: "cester", against: "Node's bare start", ratio: 10 }],
  megabytesUnder: 200,
};
