// Internal: the action of rules/bazel/private/link.bzl. It runs once for the whole suite, and then once
// for each test file, on what the first run packed for that file.
import { readFileSync, rmSync } from "node:fs";
import { StepArguments } from "../bazel/arguments.ts";
import { packFile, unpackFile } from "../bazel/programs.ts";
import { TypedDisk } from "../bazel/typed-disk.ts";
import { parseDriverCommand } from "../link/gather/command.ts";
import { askToolchain } from "../link/gather/toolchain.ts";
import { type LinkRequest, runLinkStep } from "../link/step.ts";
import { writeArchive } from "../objects/archive.ts";
import { warn } from "../support/diagnostic.ts";
import { writeWhole } from "../support/files.ts";
import { step } from "../support/main.ts";
import { splitWords } from "../support/quote.ts";

/** The command that `cc_test` would link the suite with if there were no link step. */
function linkCommand(own: readonly string[], given: StepArguments): string[] {
  const whole = ["-Wl,--whole-archive", ...given.all("whole"), "-Wl,--no-whole-archive"];
  return [
    ...own,
    ...given.all("object"),
    ...whole,
    ...given.all("archive"),
    ...given.all("shared"),
    ...given.all("driver").slice(1),
    ...given.all("options").flatMap(splitWords),
  ];
}

/** Each `--compiled` holds a path and the flags of one compile, with tabs between them. */
function commandsOf(path: string, given: StepArguments): string[][] | undefined {
  const lines = given.all("compiled").filter((line) => line.startsWith(`${path}\t`));
  return lines.length > 0 ? lines.map((line) => line.split("\t").slice(1)) : undefined;
}

async function link(given: StepArguments, workFolder: string): Promise<void> {
  const packed = given.one("packed");
  const { objects: own, ids } = packed
    ? unpackFile(readFileSync(packed), workFolder)
    : { objects: given.all("own"), ids: undefined };
  const isOwn = new Set(own);
  const request: LinkRequest = {
    suite: {
      name: given.one("suite"),
      root: "",
      timeout: Number(given.one("timeout")),
      isolate: given.has("isolate"),
      ...(ids && { ids }),
    },
    driver: [given.one("driver")],
    command: parseDriverCommand(linkCommand(own, given)),
    sourceOf: (path) => (isOwn.has(path) ? path : undefined),
    commandsOf: (path) => commandsOf(path, given),
    workFolder,
  };
  const toolchain = askToolchain(request.driver, request.command);
  const search = { ...toolchain, disk: new TypedDisk(given.all("own")) };
  const result = await runLinkStep(request, search);
  // Bazel has to know an action's outputs beforehand, so the objects travel as one file.
  writeWhole(given.one("objects-out"), writeArchive([...result.objects, ...result.members]));
  writeWhole(given.one("dispatch-out"), result.dispatch);
  if (packed) return;

  result.warnings.forEach(warn);
  writeWhole(given.one("listed-out"), given.all("listed").join("\n"));
  const sources = given.all("pack");
  given.all("pack-out").forEach((path, index) => {
    writeWhole(path, packFile(sources[index] ?? "", result));
  });
}

step(async (words): Promise<number> => {
  const given = new StepArguments(words);
  const workFolder = `${given.one("objects-out")}.work`;
  given.applyEnvironment();
  try {
    await link(given, workFolder);
  } finally {
    rmSync(workFolder, { recursive: true, force: true });
  }
  return 0;
});
