// The link step under CMake, which also lists the tests for ctest.
import { renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readyLink } from "../link/link.ts";
import type { BuiltFile } from "../link/model.ts";
import { dependenciesIn, withDependencies } from "../support/depfile.ts";
import { UserError } from "../support/diagnostic.ts";
import { readIfPresent, workFolderOf, writeWhole } from "../support/files.ts";
import { isUnderMake, runTool } from "../support/process.ts";
import { markBuilt, markUnbuilt } from "./built.ts";
import { commandsOf } from "./commands.ts";
import { writeScripts } from "./script.ts";
import { type CMakeSuite, checkSettings, readSettings } from "./settings.ts";
import { listTests } from "./tests.ts";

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

function withOutput(command: readonly string[], output: string): string[] {
  const at = command.lastIndexOf("-o");
  // The flag may be in a response file, and then a later one overrides it.
  return at < 0 ? [...command, "-o", output] : command.with(at + 1, output);
}

/**
 * From CMake 3.27 on, the linker lists what it read. The files that the link step wrote are newer than
 * the start of the step, so they would make Ninja link once more.
 */
function dropWorkFiles(command: readonly string[], binary: string): void {
  const [, path] = command.map((word) => /--dependency-file=(.+)/.exec(word)).find(Boolean) ?? [];
  const rule = path && readIfPresent(path)?.toString();
  if (!path || !rule) return;
  const folder = workFolderOf(basename(binary));
  const others = dependenciesIn(rule).filter((each) => basename(dirname(each)) !== folder);
  writeWhole(path, withDependencies(rule, others));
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
  const settings = readSettings(join(decodeURIComponent(folder), variant.slice(VARIANT.length)));
  markUnbuilt(settings);
  checkSettings(settings);
  const command = words.filter((word) => word !== variant && word !== END_OF_LAUNCHER);
  const { suite } = settings;
  const launcherWords = words.indexOf(END_OF_LAUNCHER);
  const sourceOf = (object: string): string | undefined => sourceOfObject(object, suite.name);
  const link = await readyLink(command, {
    suite,
    launcherWords,
    sourceOf,
    commandsOf: (path, member) => commandsOf(settings, path, member),
  });
  refusePrecompiledHeader(settings, link.files);
  const tests = listTests(settings, link.files);

  const { binary } = settings;
  const partial = isUnderMake() ? join(dirname(binary), `partial-${basename(binary)}`) : undefined;
  const linking = runTool(partial ? withOutput(link.command, partial) : link.command);
  try {
    link.saveRouting();
    writeScripts(settings, tests);
  } finally {
    await linking;
  }
  dropWorkFiles(command, binary);
  markBuilt(settings, tests);
  if (partial) renameSync(partial, binary);
  return 0;
}
