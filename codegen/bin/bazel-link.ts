// Internal: the action of rules/bazel/private/link.bzl.
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pack, unpack } from "../bazel/archives.ts";
import { StepArguments } from "../bazel/arguments.ts";
import { planLink } from "../link/plan.ts";
import { warn } from "../support/diagnostic.ts";
import { writeWhole } from "../support/files.ts";
import { main } from "../support/main.ts";
import { splitWords } from "../support/quote.ts";

async function link(given: StepArguments, workFolder: string): Promise<void> {
  const ar = given.one("ar");
  const members = given
    .all("whole")
    .flatMap((archive, index) => unpack(ar, archive, join(workFolder, `whole-${index}`)));
  const plan = await planLink({
    suite: {
      name: given.one("suite"),
      root: "",
      timeout: Number(given.one("timeout")),
      isolate: given.all("isolate").length > 0,
    },
    objects: [...given.all("object"), ...members],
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
  pack(ar, given.one("objects-out"), [...plan.objects, ...plan.standIns], workFolder);
  writeWhole(given.one("dispatch-out"), plan.dispatch);
  writeWhole(given.one("response-out"), plan.linkerResponse);
}

main(async (words): Promise<number> => {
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
