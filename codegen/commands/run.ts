// The command line of `cester run`.
import { join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { type SuiteOption, suiteOptions } from "../options/table.ts";
import { buildSuite } from "../run/build.ts";
import { depfileInFlags, writeDepfile } from "../run/depfile.ts";
import { findInputs, type SuiteWords } from "../run/request.ts";
import { UserError } from "../support/diagnostic.ts";
import { withTempFolder } from "../support/files.ts";
import { passThrough } from "../support/process.ts";
import { shellWord } from "../support/quote.ts";

interface RunOptions {
  readonly output?: string;
  readonly depfile?: string;
  readonly watch?: boolean;
}

const placeholders: Partial<Record<SuiteOption["kind"], string>> = {
  seconds: "<seconds>",
  sources: "<pattern>",
};

/** Each flag gathers its words in a list, which is the form that `readOptions` takes. */
function flagFor({ flag, kind, meaning }: SuiteOption): Option {
  const help = meaning.replace(/^./, (letter) => letter.toLowerCase());
  const option = new Option(`${flag} ${placeholders[kind] ?? ""}`.trim(), help);
  return option.argParser((word: string | undefined, earlier: string[] = []): string[] => {
    if (kind === "seconds" && !/^(\d+\.?\d*|\.\d+)$/.test(word ?? "")) {
      throw new InvalidArgumentError("Give a number of seconds, such as 5 or 0.5.");
    }
    return [...earlier, word ?? ""];
  });
}

/** A failed run prints a command that reruns one case. The binary is gone by then, so it gets ours. */
function rerunCommand(words: readonly string[]): string {
  const program = process.env["npm_command"] === "exec" ? ["npx", "cester"] : ["cester"];
  return [...program, ...words.filter((word) => word !== "--watch"), "--"].map(shellWord).join(" ");
}

async function run(
  suite: SuiteWords,
  testWords: string[],
  { output, depfile, watch }: RunOptions,
): Promise<number> {
  if (depfile !== undefined && output === undefined) {
    const help = "give --output the path of the binary";
    throw new UserError({ message: "--depfile needs --output", help });
  }
  const { name, inputs, options } = await findInputs(suite);
  if (watch) {
    const { watchSuite } = await import("../watch/session.ts");
    return watchSuite({ suite, words: testWords });
  }
  if (output !== undefined) {
    const dependencies = await buildSuite({ inputs, output, options });
    const path = depfile ?? depfileInFlags(output);
    if (path !== undefined) writeDepfile(path, output, dependencies);
    return 0;
  }
  return withTempFolder(async (folder) => {
    const binary = join(folder, name);
    await buildSuite({ inputs, output: binary, options });
    return passThrough([binary, ...testWords]);
  });
}

/** `testWords` are those after `--`, which commander would mix up with the patterns. */
export function addRun(program: Command, testWords: string[]): void {
  const command = program.command("run");
  for (const option of suiteOptions) if (option.flag) command.addOption(flagFor(option));
  command
    .description("build test files into one binary and run it, with no build system")
    .usage("[options] <patterns...> [-- flags for the tests]")
    .argument("<patterns...>", "sources, objects and libraries, or globs for them")
    .option("--output <path>", "build the binary there, and do not run it")
    .option(
      "--depfile <path>",
      "with --output, list the files that the binary depends on, for make",
    )
    .addOption(
      new Option("--watch", "build and run again on each save, and take keys").conflicts("output"),
    )
    .addHelpText(
      "after",
      "\nCC, CXX, CPPFLAGS, CFLAGS, CXXFLAGS and LDFLAGS are used as make uses them.",
    )
    .action(async (patterns: string[], options: RunOptions) => {
      const suite = { patterns, given: command.opts<SuiteWords["given"]>() };
      process.env["CESTER_RERUN"] = rerunCommand(program.args);
      process.exitCode = await run(suite, testWords, options);
    });
}
