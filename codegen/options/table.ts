// The options of a suite, and their names in each front end. The flags of `cester run` and the table
// in docs/reference.md are made from this table. Tests check the CMake keywords and the Bazel
// attributes against it.

/** What the build steps receive for each kind of option. */
export interface ValueOfKind {
  readonly switch: boolean;
  /** This is 0 when the option is not given. */
  readonly seconds: number;
  /** This is 0 when the option is not given. */
  readonly count: number;
  /** This is empty when the option is not given. */
  readonly folder: string;
  /** Files that join the sources of the suite, as absolute paths. */
  readonly sources: readonly string[];
  readonly words: readonly string[];
}

export interface SuiteOption {
  readonly name: string;
  /** The build system handles an option of the kind "items" itself, so no step receives it. */
  readonly kind: keyof ValueOfKind | "items";
  readonly cmake: string;
  readonly bazel?: string;
  /** The flag of `cester run`. It is `--` and the option's name, which is how commander finds it. */
  readonly flag?: string;
  readonly meaning: string;
}

const table = [
  {
    name: "sources",
    kind: "items",
    cmake: "SOURCES",
    bazel: "srcs",
    meaning: "Test files, helpers and code under test, in C or C++",
  },
  {
    name: "expose",
    kind: "sources",
    cmake: "EXPOSE",
    bazel: "expose",
    flag: "--expose",
    meaning: "More sources, whose `static` functions and variables a test file may use",
  },
  {
    name: "libraries",
    kind: "items",
    cmake: "LIBRARIES",
    bazel: "deps",
    meaning: "What the suite links against",
  },
  {
    name: "timeout",
    kind: "seconds",
    cmake: "TIMEOUT",
    bazel: "case_timeout",
    flag: "--timeout",
    meaning:
      "The time limit for each case in seconds, or 0 for none. The default is 60, or the target's timeout under Bazel",
  },
  {
    name: "isolate",
    kind: "switch",
    cmake: "ISOLATE",
    bazel: "isolate",
    flag: "--isolate",
    meaning: "Declares that no case needs what an earlier one left behind",
  },
  {
    name: "shards",
    kind: "count",
    cmake: "SHARDS",
    bazel: "shard_count",
    meaning: "Divides the cases among this many tests, instead of making a test for each case",
  },
  {
    name: "args",
    kind: "words",
    cmake: "ARGS",
    bazel: "args",
    meaning: "Words that go last on the command line of each test",
  },
  {
    name: "environment",
    kind: "words",
    cmake: "ENVIRONMENT",
    bazel: "env",
    meaning: "Environment variables for each test",
  },
  {
    name: "data",
    kind: "items",
    cmake: "DATA",
    bazel: "data",
    meaning: "Files and folders that the cases open",
  },
  {
    name: "workingFolder",
    kind: "folder",
    cmake: "WORKING_DIRECTORY",
    meaning: "The folder in which the tests run",
  },
  {
    name: "labels",
    kind: "words",
    cmake: "LABELS",
    bazel: "tags",
    meaning: "Words by which tests can be selected",
  },
  {
    name: "defines",
    kind: "items",
    cmake: "DEFINES",
    bazel: "defines",
    meaning: "Macros to define in the sources",
  },
  {
    name: "includeFolders",
    kind: "items",
    cmake: "INCLUDE_DIRECTORIES",
    bazel: "includes",
    meaning: "Folders to search for headers",
  },
  {
    name: "compileFlags",
    kind: "items",
    cmake: "COMPILE_OPTIONS",
    bazel: "copts",
    meaning: "Flags for the compiler",
  },
  {
    name: "linkFlags",
    kind: "items",
    cmake: "LINK_OPTIONS",
    bazel: "linkopts",
    meaning: "Flags for the linker",
  },
] as const satisfies readonly SuiteOption[];

export const suiteOptions: readonly SuiteOption[] = table;

type StepOption = Exclude<(typeof table)[number], { kind: "items" }>;

/** The value of each option that the build steps read, by its name. */
export type OptionValues = {
  readonly [Option in StepOption as Option["name"]]: ValueOfKind[Option["kind"]];
};
