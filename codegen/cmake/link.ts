// The link step under CMake, which also lists the tests for ctest.
import { join } from "node:path";
import { readyLink } from "../link/link.ts";
import type { BuiltFile } from "../link/model.ts";
import { UserError, warn } from "../support/diagnostic.ts";
import { runTool } from "../support/process.ts";
import { markBuilt, markUnbuilt } from "./built.ts";
import { decodePath } from "./quote.ts";
import { writeScripts } from "./script.ts";
import { type CMakeSuite, checkEnvironment, readSettings } from "./settings.ts";
import { planTests } from "./tests.ts";

const END_OF_LAUNCHER = "--cester-linker";
const VARIANT = "--cester-variant=";

/**
 * CMake names an object after its source's path from the folder of the target, with `__` for `..`.
 * This gives that path, or undefined if the object is not the target's own.
 */
function sourceOfObject(object: string, target: string): string | undefined {
  const [, path] = object.split(`CMakeFiles/${target}.dir/`);
  return path?.replace(/\.(o|obj)$/, "").replace(/(?<=^|\/)__(?=\/)/g, "..");
}

/** The header would take the precompiled header's source for the name of every test file. */
function refusePrecompiledHeader({ suite }: CMakeSuite, files: readonly BuiltFile[]): void {
  if (!files.some(({ source }) => /\bcmake_pch[^/]*$/.test(source))) return;
  throw new UserError({
    message: `a precompiled header of the suite \`${suite.name}\` includes cester.h`,
    help: "include cester.h in each test file instead, since it describes the file that it is in",
  });
}

/** Links a suite and lists its tests for ctest. A failure leaves no binary behind. */
export async function linkForCMake([folder = "", ...words]: string[]): Promise<number> {
  const variant = words.find((word) => word.startsWith(VARIANT));
  if (variant === undefined) {
    throw new UserError({
      message: `the link command lacks \`${VARIANT}\`, which cester_test adds to LINK_OPTIONS`,
      help: "append to that property, rather than replacing it in a deferred call",
    });
  }
  const settings = readSettings(join(decodePath(folder), variant.slice(VARIANT.length)));
  markUnbuilt(settings);
  checkEnvironment(settings);
  const command = words.filter((word) => word !== variant && word !== END_OF_LAUNCHER);
  const { suite } = settings;
  const launcherWords = words.indexOf(END_OF_LAUNCHER);
  const sourceOf = (object: string): string | undefined => sourceOfObject(object, suite.name);
  const link = await readyLink(command, { suite, launcherWords, sourceOf });
  refusePrecompiledHeader(settings, link.files);
  const tests = planTests(settings, link.files);
  if (tests.length === 0) {
    const help = "check that SOURCES names the test files, and that no #if hides their cases";
    warn({ message: `the suite \`${suite.name}\` has no cases, so ctest will not list it`, help });
  }

  // These files are written while the linker runs.
  const record = async (): Promise<void> => {
    link.savePlan();
    writeScripts(settings, tests);
  };
  const outcomes = await Promise.allSettled([runTool(link.command), record()]);
  const failure = outcomes.find((outcome) => outcome.status === "rejected");
  if (failure) {
    markUnbuilt(settings);
    throw failure.reason;
  }
  markBuilt(settings, tests);
  return 0;
}
