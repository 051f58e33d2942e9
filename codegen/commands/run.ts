import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { buildSuite } from "../run/build.ts";
import { matchFiles } from "../support/patterns.ts";
import { passThrough } from "../support/process.ts";

interface RunOptions {
  readonly timeout?: number;
  readonly output?: string;
  readonly watch?: boolean;
}

function seconds(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds, such as 5 or 0.5.");
}

function binaryName(inputs: readonly string[]): string {
  return inputs.length === 1 ? parse(inputs[0] ?? "").name.replaceAll(".", "_") : "tests";
}

async function run(
  patterns: string[],
  testWords: string[],
  { timeout = 0, output, watch }: RunOptions,
): Promise<number> {
  const inputs = await matchFiles(patterns);
  if (watch) {
    const { watchSuite } = await import("../watch/session.ts");
    return watchSuite({ patterns, words: testWords, timeout, binaryName });
  }
  if (output !== undefined) {
    await buildSuite({ inputs, output, timeout });
    return 0;
  }
  const folder = mkdtempSync(join(tmpdir(), "cester-"));
  try {
    const binary = join(folder, binaryName(inputs));
    await buildSuite({ inputs, output: binary, timeout });
    return await passThrough([binary, ...testWords]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** `testWords` are those after `--`, which commander would mix up with the patterns. */
export function addRun(program: Command, testWords: string[]): void {
  program
    .command("run")
    .description("build test files into one binary and run it, with no build system")
    .usage("[options] <patterns...> [-- flags for the tests]")
    .argument("<patterns...>", "sources, objects and libraries, or globs for them")
    .option("--timeout <seconds>", "the time limit for each case", seconds)
    .option("--output <path>", "build the binary there, and do not run it")
    .addOption(
      new Option("--watch", "build and run again on each save, and take keys").conflicts("output"),
    )
    .addHelpText(
      "after",
      "\nCC, CXX, CPPFLAGS, CFLAGS, CXXFLAGS and LDFLAGS are used as make uses them.",
    )
    .action(async (patterns: string[], options: RunOptions) => {
      process.exitCode = await run(patterns, testWords, options);
    });
}
