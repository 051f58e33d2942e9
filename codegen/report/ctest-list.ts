// Asks ctest which tests a CMake build folder has now.
import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { cmakeString } from "../cmake/quote.ts";
import { UserError } from "../support/diagnostic.ts";
import { readIfPresent, withTempFolder } from "../support/files.ts";
import { capture } from "../support/process.ts";

export interface ListedTest {
  readonly name: string;
  readonly disabled: boolean;
  /** The suite's binary, or what a test of another kind starts. */
  readonly program: string;
  /** Where it writes JUnit, if it is a test of ours on a system that has files. */
  readonly report?: string;
}

interface Listing {
  readonly tests: readonly {
    readonly name: string;
    readonly command?: readonly string[];
    readonly properties?: readonly { readonly name: string; readonly value: unknown }[];
  }[];
}

const JUNIT_FLAG = "--cester-junit=";

function cacheEntry(build: string, key: string): string | undefined {
  const cache = readIfPresent(join(build, "CMakeCache.txt"))?.toString();
  // ctest may have run in a subfolder of the build.
  const above = resolve(build, "..");
  if (cache === undefined) return above === resolve(build) ? undefined : cacheEntry(above, key);
  return new RegExp(`^${key}:\\w+=(.+)`, "m").exec(cache)?.[1];
}

/** Asks from another `folder`, because ctest empties the log of the folder that it lists. */
async function ask(build: string, config: string | undefined, folder: string): Promise<Listing> {
  const own = cacheEntry(build, "CMAKE_CTEST_COMMAND");
  writeFileSync(join(folder, "CTestTestfile.cmake"), `subdirs(${cmakeString(resolve(build))})\n`);
  const { status, stdout, stderr } = await capture([
    own && existsSync(own) ? own : "ctest",
    ...["--test-dir", folder, "--show-only=json-v1"],
    ...(config === undefined ? [] : ["-C", config]),
  ]);
  if (status === 0 && stdout.includes("{")) return JSON.parse(stdout.slice(stdout.search(/^\{/m)));
  throw new UserError({
    message: "ctest cannot list the tests of this folder",
    place: { file: build },
    notes: [{ message: stderr.trim() }],
    help: "configure and build it again, where it is now",
  });
}

export async function listCTest(build: string, config: string | undefined): Promise<ListedTest[]> {
  if (config === undefined && /Multi-Config/.test(cacheEntry(build, "CMAKE_GENERATOR") ?? "")) {
    const help = "name the one that ctest ran, as in `-C Debug`";
    throw new UserError({
      message: "this build has several configurations",
      place: { file: build },
      help,
    });
  }
  const { tests } = await withTempFolder((folder) => ask(build, config, folder));
  return tests.map(({ name, command = [], properties = [] }) => {
    const binary = command[command.findIndex((word) => /^--cester-(case|shard)=/.test(word)) - 1];
    const report = command
      .findLast((word) => word.startsWith(JUNIT_FLAG))
      ?.slice(JUNIT_FLAG.length);
    return {
      name,
      disabled: properties.some((each) => each.name === "DISABLED" && each.value === true),
      program: binary ?? command[0] ?? "",
      report: binary && report,
    };
  });
}

/** The folder that the paths in the suites' reports start from. */
export function sourceFolder(build: string): string | undefined {
  return cacheEntry(build, "CMAKE_HOME_DIRECTORY");
}
