// Reads what rules/cmake/settings.cmake wrote down about a suite when the project was configured.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { SuiteSettings } from "../link/model.ts";
import type { OptionValues } from "../options/table.ts";
import { readOptions } from "../options/values.ts";
import { UserError } from "../support/diagnostic.ts";
import { installRoot } from "../support/install.ts";
import { splitList } from "./quote.ts";

/** One `cester_test` call in one configuration. */
export interface CMakeSuite {
  /** Holds the settings, and what the link step writes for ctest. */
  readonly folder: string;
  readonly suite: SuiteSettings;
  readonly options: OptionValues;
  readonly binary: string;
  /** The sources that CMake leaves out, because their language is not enabled. */
  readonly uncompiled: readonly string[];
  /** For each of the project's libraries that the suite links, its file and then its objects. */
  readonly libraries: readonly (readonly string[])[];
  /** The objects of its object libraries, which any library or the suite itself may hold. */
  readonly looseObjects: readonly string[];
  /** The test launcher and the emulator, which go before the binary. */
  readonly prefix: readonly string[];
  /** The binary folder of the call, from which a relative WORKING_DIRECTORY starts. */
  readonly buildFolder: string;
  /** Where each test leaves a JUnit report. Undefined on a system that has no files. */
  readonly resultsFolder: string | undefined;
}

/** `config` is undefined under a generator that has one configuration. */
export function variantFolder(suiteFolder: string, config: string | undefined): string {
  return join(suiteFolder, config?.toUpperCase() ?? "default");
}

export function readSettings(folder: string): CMakeSuite {
  const records = readFileSync(join(folder, "settings"), "utf8").split("\x1e");
  const all = (key: string): string[] =>
    records
      .filter((text) => text.startsWith(`${key}\x1f`))
      .map((text) => text.slice(key.length + 1));
  const one = (key: string): string => all(key)[0] ?? "";

  const buildFolder = one("CURRENT_BINARY_DIR");
  const sourceFolder = one("CURRENT_SOURCE_DIR");
  // CMake looks for a relative source in the source folder and then, if it is generated, here.
  const placesOf = (path: string): string[] =>
    [sourceFolder, buildFolder].map((base) => resolve(base, path));
  const options = readOptions(({ cmake, kind }) =>
    kind === "sources" ? all(cmake).flatMap(splitList).flatMap(placesOf) : all(cmake),
  );
  const { timeout, isolate } = options;
  const emulator = splitList(one("CROSSCOMPILING_EMULATOR"));
  if (emulator.length === 0 && one("CROSSCOMPILING") && one("HOST_UNIX")) {
    emulator.push("/bin/sh", join(installRoot(), "rules/cmake/no-emulator.sh"));
  }
  const hasFiles = !one("SYSTEM_NAME").startsWith("Generic");
  return {
    folder,
    suite: { name: one("SUITE"), root: one("SOURCE_DIR"), timeout, isolate },
    options: { ...options, environment: options.environment.filter((entry) => entry !== "") },
    binary: one("BINARY"),
    uncompiled: splitList(one("UNCOMPILED")),
    libraries: all("LIBRARY").map(splitList),
    looseObjects: all("OBJECTS").flatMap(splitList),
    prefix: [...splitList(one("TEST_LAUNCHER")), ...emulator],
    buildFolder,
    resultsFolder: hasFiles ? join(buildFolder, "cester-results") : undefined,
  };
}

/** Checks what generator expressions may have given, which configuring could not. */
export function checkSettings({ suite, options, uncompiled: [file] }: CMakeSuite): void {
  if (file !== undefined) {
    throw new UserError({
      message: "this source would not be compiled, because its language is not enabled",
      place: { file },
      help: "add that language to project()",
    });
  }
  const entry = options.environment.find((text) => !/^[^=]+=/.test(text));
  if (entry === undefined) return;
  throw new UserError({
    message: `\`${entry}\` in the ENVIRONMENT of cester_test(${suite.name}) sets no variable`,
    help: "write each entry as NAME=value",
  });
}
