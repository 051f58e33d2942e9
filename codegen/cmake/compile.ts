import { launchCompiler } from "../compile/compile.ts";
import { withResponseFiles } from "../support/words.ts";
import { markUnbuilt } from "./built.ts";
import { readSettings, variantFolder } from "./settings.ts";

/** Only a multi-config generator defines this. */
function configOf(words: readonly string[]): string | undefined {
  return withResponseFiles(words)
    .map((word) => /^-DCMAKE_INTDIR="(.*)"$/.exec(word)?.[1])
    .find(Boolean);
}

/** Compiles one source of a suite. A failure takes the suite's last binary with it. */
export async function compileForCMake([suiteFolder = "", ...words]: string[]): Promise<number> {
  let status = 1;
  try {
    status = await launchCompiler(words);
    return status;
  } finally {
    if (status !== 0) markUnbuilt(readSettings(variantFolder(suiteFolder, configOf(words))));
  }
}
