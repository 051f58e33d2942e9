// Runs a link command with the link step's plan applied to it.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { warn } from "../support/diagnostic.ts";
import { writeIfChanged } from "../support/files.ts";
import { installRoot } from "../support/install.ts";
import { runTool } from "../support/process.ts";
import { responseWord } from "../support/quote.ts";
import { pathWord, targetFlags } from "../support/words.ts";
import { type Part, parseLink } from "./command.ts";
import type { BuiltFile, SuiteSettings, Tools } from "./model.ts";
import { planLink } from "./plan.ts";

export interface LinkOptions {
  readonly suite: SuiteSettings;
  /** How many of the command's first words are a launcher of the user's. */
  readonly launcherWords: number;
  readonly tools?: Partial<Omit<Tools, "driver">>;
  /** For the dispatch code. The link's own driver by default. */
  readonly cCompiler?: readonly string[];
}

/** Past this many bytes, the words go in a response file. */
const longestCommand = 100_000;

/** A cross compiler such as `aarch64-linux-gnu-gcc` has its binutils under the same prefix. */
function toolBeside(driver: string, tool: string): string {
  const prefix = /^(.*\w+-\w+-\w+-)(gcc|g\+\+|cc|c\+\+)[-\w.]*$/.exec(driver)?.[1] ?? "";
  return process.env[tool.toUpperCase()] || `${prefix}${tool}`;
}

async function compileDispatch(
  text: string,
  compiler: readonly string[],
  workFolder: string,
): Promise<string> {
  const source = pathWord(join(workFolder, "dispatch.c"));
  const object = pathWord(join(workFolder, "dispatch.o"));
  const stamp = join(workFolder, "dispatch.stamp");
  const include = join(installRoot(), "c-runtime/include");
  const flags = ["-O1", "-fno-lto", "-I", include, "-x", "c"];
  const headers = [...text.matchAll(/^#include "(.*)"/gm)].map(([, name = ""]) =>
    readFileSync(join(include, name), "utf8"),
  );
  const changed = [
    writeIfChanged(source, text),
    writeIfChanged(stamp, JSON.stringify([compiler, headers])),
  ];
  if (changed.includes(true)) rmSync(object, { force: true });
  if (!existsSync(object)) await runTool([...compiler, ...flags, "-c", source, "-o", object]);
  return object;
}

export async function linkSuite(
  command: readonly string[],
  options: LinkOptions,
): Promise<BuiltFile[]> {
  const program = command.slice(0, options.launcherWords + 1);
  const driver = program.at(-1) ?? "";
  const { output, workFolder, parts } = parseLink(command.slice(program.length));
  const pathsOf = (role: Part["role"]): string[] =>
    parts.filter((part) => part.role === role).map(({ path }) => path);
  const writesFile = /--dependency-file|-Map|--out-implib/;
  const flags = parts
    .filter(
      ({ role, words }) =>
        role === "shared" || (role === "flag" && !writesFile.test(words.join(" "))),
    )
    .flatMap(({ words }) => words);

  // A binary from before the edit must not outlive a failure to link it.
  rmSync(output, { force: true });
  const plan = await planLink({
    suite: options.suite,
    objects: pathsOf("object"),
    archives: pathsOf("archive"),
    sharedLibraries: pathsOf("shared"),
    workFolder,
    tools: {
      driver: [driver, ...flags],
      nm: options.tools?.nm || toolBeside(driver, "nm"),
      objcopy: options.tools?.objcopy || toolBeside(driver, "objcopy"),
      objdump: options.tools?.objdump || toolBeside(driver, "objdump"),
    },
  });
  for (const warning of plan.warnings) warn(warning);

  const dispatch = await compileDispatch(
    plan.dispatch,
    [...(options.cCompiler ?? [driver]), ...targetFlags(flags)],
    workFolder,
  );
  const response = join(workFolder, "wrap.rsp");
  writeIfChanged(response, plan.linkerResponse);
  const objects = [...plan.objects];
  const firstInput = parts.find(({ role }) => role === "object" || role === "archive");
  const words = parts.flatMap((part) => [
    ...(part === firstInput ? [dispatch, ...plan.standIns.map(pathWord)] : []),
    ...(part.role === "object" ? [pathWord(objects.shift() ?? part.path)] : part.words),
  ]);
  // `-Wl,` would split a path at its commas. Without builtins, a call such as `fabs` needs libm.
  const inline = response.includes(",")
    ? plan.linkerResponse.split("\n").filter(Boolean)
    : [`@${response}`];
  words.push(...(plan.linkerResponse ? inline.map((word) => `-Wl,${word}`) : []), "-lm");
  if (words.join(" ").length > longestCommand) {
    const all = join(workFolder, "link.rsp");
    writeIfChanged(all, words.splice(0).map(responseWord).join("\n"));
    words.push(`@${all}`);
  }
  await runTool([...program, ...words]);
  return [...plan.files];
}
