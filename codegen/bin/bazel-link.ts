// Internal: the action of rules/bazel/private/link.bzl.
import { mkdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { StepArguments } from "../bazel/arguments.ts";
import { readArchive } from "../link/archive.ts";
import { planLink } from "../link/plan.ts";
import { warn } from "../support/diagnostic.ts";
import { writeWhole } from "../support/files.ts";
import { step } from "../support/main.ts";
import { runTool } from "../support/process.ts";
import { responseWord, splitWords } from "../support/quote.ts";

/** Writes out the members of prebuilt, always-linked archives, so that they can be patched. */
function unpack(archives: readonly string[], folder: string): string[] {
  return archives.flatMap(readArchive).map(({ name, bytes }, index) => {
    const path = join(folder, `whole-${index}-${basename(name)}`);
    writeWhole(path, bytes);
    return path;
  });
}

async function link(given: StepArguments, workFolder: string): Promise<void> {
  const plan = await planLink({
    suite: {
      name: given.one("suite"),
      root: "",
      timeout: Number(given.one("timeout")),
      isolate: given.all("isolate").length > 0,
    },
    objects: [...given.all("object"), ...unpack(given.all("whole"), workFolder)],
    archives: given.all("archive"),
    sharedLibraries: given.all("shared"),
    tools: {
      driver: [...given.all("driver"), ...given.all("options").flatMap(splitWords)],
      nm: given.one("nm"),
      objcopy: given.one("objcopy"),
      objdump: given.one("objdump"),
    },
    workFolder,
  });
  plan.warnings.forEach(warn);
  // Bazel has to know an action's outputs beforehand, so the objects travel as one file.
  // `q` keeps members of equal names, where `r` would replace one with the other.
  const members = join(workFolder, "members.rsp");
  writeWhole(members, [...plan.objects, ...plan.standIns].map(responseWord).join("\n"));
  await runTool([given.one("ar"), "qcsD", given.one("objects-out"), `@${members}`]);
  writeWhole(given.one("dispatch-out"), plan.dispatch);
  writeWhole(given.one("response-out"), plan.linkerResponse);
  writeWhole(given.one("listed-out"), given.all("listed").join("\n"));
}

step(async (words): Promise<number> => {
  const given = new StepArguments(words);
  const workFolder = `${given.one("objects-out")}.work`;
  given.applyEnvironment();
  mkdirSync(workFolder, { recursive: true });
  try {
    await link(given, workFolder);
  } finally {
    rmSync(workFolder, { recursive: true, force: true });
  }
  return 0;
});
