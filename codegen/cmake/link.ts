// The link step under CMake, which also lists the tests for ctest.
import { join } from "node:path";
import { readyLink } from "../link/link.ts";
import type { BuiltFile } from "../link/model.ts";
import { UserError, warn } from "../support/diagnostic.ts";
import { forgetBuild, markBuilt } from "./built.ts";
import { Linker } from "./early-link.ts";
import { sourceOfObject } from "./object-names.ts";
import { decodePath } from "./quote.ts";
import { writeScripts } from "./script.ts";
import { type CMakeSuite, checkEnvironment, readSettings } from "./settings.ts";
import { planTests } from "./tests.ts";

const END_OF_LAUNCHER = "--cester-linker";
const VARIANT = "--cester-variant=";

/** The header would take the precompiled header's source for the name of every test file. */
function refusePrecompiledHeader({ suite }: CMakeSuite, files: readonly BuiltFile[]): void {
  if (!files.some(({ source }) => /\bcmake_pch[^/]*$/.test(source))) return;
  throw new UserError({
    message: `a precompiled header of the suite \`${suite.name}\` includes cester.h`,
    help: "include cester.h in each test file instead, since it describes the file that it is in",
  });
}

/** Links a suite and lists its tests for ctest. A failure leaves no binary behind. */
export async function linkForCMake(given: string[]): Promise<number> {
  const [folder = "", ...words] = given;
  const variant = words.find((word) => word.startsWith(VARIANT));
  if (variant === undefined) {
    throw new UserError({
      message: `the link command lacks \`${VARIANT}\`, which cester_test adds to LINK_OPTIONS`,
      help: "append to that property, rather than replacing it in a deferred call",
    });
  }
  const settings = readSettings(join(decodePath(folder), variant.slice(VARIANT.length)));
  forgetBuild(settings);
  const linker = new Linker(settings, given);
  try {
    checkEnvironment(settings);
    const command = words.filter((word) => word !== variant && word !== END_OF_LAUNCHER);
    const { suite } = settings;
    const launcherWords = words.indexOf(END_OF_LAUNCHER);
    const sourceOf = (object: string): string | undefined => sourceOfObject(object, suite.name);
    const link = await readyLink(command, { suite, launcherWords, sourceOf });
    const tests = await linker.run(link, () => {
      link.savePlan();
      refusePrecompiledHeader(settings, link.files);
      const tests = planTests(settings, link.files);
      writeScripts(settings, link.files, tests);
      return tests;
    });
    if (tests.length === 0) {
      const help = "check that SOURCES names the test files, and that no #if hides their cases";
      warn({
        message: `the suite \`${suite.name}\` has no cases, so ctest will not list it`,
        help,
      });
    }
    markBuilt(
      settings,
      tests.map(({ report }) => report),
    );
    return 0;
  } catch (error) {
    linker.removeBinary();
    throw error;
  }
}
