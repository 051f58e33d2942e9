// The command line of `cester list`.
import type { Command } from "commander";
import type { ScanCache } from "../lex/includes.ts";
import { scanFile } from "../scan/scan.ts";
import { warn } from "../support/diagnostic.ts";
import { fileIds } from "../support/ids.ts";
import { matchFiles } from "../support/patterns.ts";

interface ListOptions {
  readonly json?: boolean;
  readonly includeDir?: readonly string[];
}

async function list(patterns: string[], options: ListOptions): Promise<void> {
  const cache: ScanCache = new Map();
  const files = (await matchFiles(patterns))
    .map((path) => scanFile(path, { includeDirs: options.includeDir, cache }))
    .filter(({ cases }) => cases.length > 0);
  if (files.length === 0) {
    warn({ message: "these files hold no cases", help: "a case is written with `CESTER_CASE`" });
  }
  const ids = fileIds(files.map(({ path }) => path));
  const rows = files.flatMap(({ cases }, index) =>
    cases.map(({ name, kind, place, conditional }) => {
      return { id: `${ids[index]}.${name}`, name, kind, ...place, conditional };
    }),
  );
  process.stdout.write(
    options.json
      ? `${JSON.stringify(rows, undefined, 2)}\n`
      : rows.map(({ id }) => `${id}\n`).join(""),
  );
}

export function addList(program: Command): void {
  program
    .command("list")
    .description("list the cases of test files, without compiling them")
    .argument("<patterns...>", "test files, or quoted patterns such as 'test/**/*.c'")
    .option("--json", "print each case's id, name, kind, place and whether it is conditional")
    .option(
      "-I, --include-dir <folder>",
      "also look here for files included in quotes (may be repeated)",
      (folder: string, earlier: string[] = []): string[] => [...earlier, folder],
    )
    .action(list);
}
