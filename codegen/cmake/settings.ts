import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { SuiteSettings, Tools } from "../link/model.ts";
import { UserError } from "../support/diagnostic.ts";
import { splitList } from "./quote.ts";

/** One `cester_test` call in one configuration, as rules/cmake/settings.cmake wrote it down. */
export interface CMakeSuite {
  /** Holds the settings, and what the link step writes for ctest. */
  readonly folder: string;
  readonly suite: SuiteSettings;
  readonly binary: string;
  /** The test launcher and the emulator, which go before the binary. */
  readonly prefix: readonly string[];
  readonly args: readonly string[];
  readonly environment: readonly string[];
  /** The labels themselves are in load.cmake, since an unbuilt suite needs them too. */
  readonly labelled: boolean;
  /** Undefined where ctest's own choice holds. */
  readonly workingFolder: string | undefined;
  /** 0 gives a test for each case. */
  readonly shards: number;
  /** Where each test leaves a JUnit report. Undefined on a system that has no files. */
  readonly resultsFolder: string | undefined;
  readonly tools: Partial<Omit<Tools, "driver">>;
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
  const hasFiles = !one("SYSTEM_NAME").startsWith("Generic");
  const tools = ["nm", "objcopy", "objdump"].map((tool) => [tool, one(tool.toUpperCase())]);
  return {
    folder,
    suite: {
      name: one("SUITE"),
      root: one("SOURCE_DIR"),
      timeout: Number(one("TIMEOUT")),
      isolate: one("ISOLATE") === "TRUE",
    },
    binary: one("BINARY"),
    prefix: [one("TEST_LAUNCHER"), one("CROSSCOMPILING_EMULATOR")].flatMap(splitList),
    args: all("ARGS"),
    environment: all("ENVIRONMENT").filter((entry) => entry !== ""),
    labelled: all("LABELLED").length > 0,
    workingFolder: one("WORKING_DIRECTORY")
      ? resolve(buildFolder, one("WORKING_DIRECTORY"))
      : undefined,
    shards: Number(one("SHARDS")),
    resultsFolder: hasFiles ? join(buildFolder, "cester-results") : undefined,
    tools: Object.fromEntries(tools.filter(([, path]) => path !== "")),
  };
}

export function checkEnvironment({ suite, environment }: CMakeSuite): void {
  const entry = environment.find((text) => !/^[^=]+=/.test(text));
  if (entry === undefined) return;
  throw new UserError({
    message: `\`${entry}\` in the ENVIRONMENT of cester_test(${suite.name}) sets no variable`,
    help: "write each entry as NAME=value",
  });
}
