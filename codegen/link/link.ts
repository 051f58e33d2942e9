// Applies the link step to a link command. CMake and `cester run` link through this.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { UserError, warn } from "../support/diagnostic.ts";
import { digestOf } from "../support/digest.ts";
import {
  readIfPresent,
  removeFile,
  workFolderOf,
  writeIfChanged,
  writeWhole,
} from "../support/files.ts";
import { installRoot } from "../support/install.ts";
import { runTool } from "../support/process.ts";
import { responseWord } from "../support/quote.ts";
import { stampOf } from "../support/stamps.ts";
import { pathWord, targetFlags } from "../support/words.ts";
import { driverFlags, parseDriverCommand } from "./gather/command.ts";
import type { CommandsOf, SourceOf } from "./gather/inputs.ts";
import type { BuiltFile, SuiteSettings } from "./model.ts";
import { prepareLink } from "./prepare.ts";
import { dispatchObject } from "./write/command.ts";

export interface LinkOptions {
  readonly suite: SuiteSettings;
  /** How many of the command's first words are a launcher of the user's. */
  readonly launcherWords: number;
  /** The compiler for the generated code. The link's own driver is the default. */
  readonly cCompiler?: readonly string[];
  readonly sourceOf: SourceOf;
  readonly commandsOf?: CommandsOf;
}

/** A link for which only the linker has yet to run. */
export interface ReadyLink {
  readonly command: readonly string[];
  readonly files: readonly BuiltFile[];
  /** Saves the routing for the next link. This can be done while the linker runs. */
  saveRouting(): void;
}

/** Past this many bytes, the words go in a response file. */
const longestCommand = 100_000;

/** The stamp is written last, so an object that a killed compiler left behind is made again. */
async function compileDispatch(
  text: string,
  compiler: readonly string[],
  workFolder: string,
): Promise<void> {
  const source = pathWord(join(workFolder, "dispatch.c"));
  const object = dispatchObject(workFolder);
  const stamp = join(workFolder, "dispatch.stamp");
  const include = join(installRoot(), "c-runtime/include");
  const flags = ["-O1", "-fno-lto", "-I", include, "-x", "c"];
  const folder = join(include, "exotic/cester");
  const headers = readdirSync(folder).map((name) => stampOf(join(folder, name))?.text);
  const key = digestOf(JSON.stringify([compiler, headers, text]));
  if (readIfPresent(stamp)?.toString() === key && existsSync(object)) return;
  removeFile(stamp);
  writeIfChanged(source, text);
  await runTool([...compiler, ...flags, "-c", source, "-o", object]);
  writeWhole(stamp, key);
}

export async function readyLink(
  words: readonly string[],
  options: LinkOptions,
): Promise<ReadyLink> {
  // A compiler may be several words, as `zig cc` is. Its arguments start with a flag or an object.
  const start = words.findIndex(
    (word, at) => at > options.launcherWords && /^[-@]|\.o(bj)?$/.test(word),
  );
  const program = words.slice(0, start);
  const driver = program.slice(options.launcherWords);
  // A call such as `fabs` needs libm when the compile step has kept it from being a builtin.
  const command = parseDriverCommand([...words.slice(program.length), "-lm"]);
  const output = command.arguments.findLast(({ words: [flag] }) => flag === "-o")?.words[1];
  if (output === undefined) {
    const help = "use a compiler driver that takes gcc's flags";
    throw new UserError({ message: "the link command has no `-o`", help });
  }
  const workFolder = workFolderOf(output);

  const { suite, sourceOf, commandsOf } = options;
  const prepared = await prepareLink({ suite, driver, command, sourceOf, commandsOf, workFolder });
  prepared.warnings.forEach(warn);
  const compiler = [...(options.cCompiler ?? driver), ...targetFlags(driverFlags(command))];
  await compileDispatch(prepared.dispatch, compiler, workFolder);
  const linked = [...prepared.words];
  if (linked.join(" ").length > longestCommand) {
    const all = join(workFolder, "link.rsp");
    writeIfChanged(all, linked.splice(0).map(responseWord).join("\n"));
    linked.push(`@${all}`);
  }
  return {
    command: [...program, ...linked],
    files: prepared.files,
    saveRouting: prepared.save,
  };
}
