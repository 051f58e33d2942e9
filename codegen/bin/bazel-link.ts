// Internal: the action of rules/bazel/private/link.bzl.
import { rmSync } from "node:fs";
import { StepArguments } from "../bazel/arguments.ts";
import { parseDriverCommand } from "../link/gather/command.ts";
import { askToolchain } from "../link/gather/toolchain.ts";
import { type LinkRequest, runLinkStep } from "../link/step.ts";
import { writeArchive } from "../objects/archive.ts";
import { warn } from "../support/diagnostic.ts";
import { Disk } from "../support/disk.ts";
import { writeWhole } from "../support/files.ts";
import { step } from "../support/main.ts";
import { splitWords } from "../support/quote.ts";

/** The command that `cc_test` would link the suite with if there were no link step. */
function linkCommand(given: StepArguments): string[] {
  const whole = ["-Wl,--whole-archive", ...given.all("whole"), "-Wl,--no-whole-archive"];
  return [
    ...given.all("object"),
    ...whole,
    ...given.all("archive"),
    ...given.all("shared"),
    ...given.all("driver").slice(1),
    ...given.all("options").flatMap(splitWords),
  ];
}

async function link(given: StepArguments, workFolder: string): Promise<void> {
  const own = new Set(given.all("own"));
  const request: LinkRequest = {
    suite: {
      name: given.one("suite"),
      root: "",
      timeout: Number(given.one("timeout")),
      isolate: given.all("isolate").length > 0,
    },
    driver: [given.one("driver")],
    command: parseDriverCommand(linkCommand(given)),
    sourceOf: (path) => (own.has(path) ? path : undefined),
    workFolder,
  };
  const toolchain = askToolchain(request.driver, request.command);
  const search = { ...toolchain, disk: new Disk() };
  const { objects, members, dispatch, warnings } = await runLinkStep(request, search);
  warnings.forEach(warn);
  // Bazel has to know an action's outputs beforehand, so the objects travel as one file.
  writeWhole(given.one("objects-out"), writeArchive([...objects, ...members]));
  writeWhole(given.one("dispatch-out"), dispatch);
  writeWhole(given.one("listed-out"), given.all("listed").join("\n"));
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
