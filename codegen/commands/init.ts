// Declares `cester init`, which vendors the build's files and wires them into a project.
import { existsSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import type { System } from "../init/contents.ts";
import { changesFor, type ProjectChanges } from "../init/project.ts";
import { VENDOR_FOLDER, vendor } from "../init/vendor.ts";
import { UserError } from "../support/diagnostic.ts";
import { writeWhole } from "../support/files.ts";
import { version } from "../support/install.ts";

const HOW_TO_RUN: Record<System, string> = {
  cmake: "cmake -S . -B build && cmake --build build && ctest --test-dir build",
  bazel: "bazel test //...",
};

const HOW_TO_DECLARE: Record<System, readonly string[]> = {
  cmake: [
    "Declare a suite at the end of CMakeLists.txt:",
    "  if(BUILD_TESTING)",
    "    cester_test(suite SOURCES my_test.c LIBRARIES my_library)",
    "  endif()",
  ],
  bazel: [
    "Declare a suite in a BUILD file:",
    '  load("@cester//:defs.bzl", "cester_test")',
    '  cester_test(name = "suite", srcs = ["my_test.c"], deps = [":my_library"])',
  ],
};

function nextSteps({ systems, scaffolded, files }: ProjectChanges): string[] {
  if (systems.length === 0) {
    return [
      "No CMake or Bazel project is here. Add one with --cmake or --bazel, or run tests without one:",
      "  npx cester run my_test.c my_library.c",
    ];
  }
  const isNewlyWired = !scaffolded && files.size > 0;
  return [
    ...(isNewlyWired ? systems.flatMap((system) => HOW_TO_DECLARE[system]) : []),
    "Run the tests:",
    ...systems.map((system) => `  ${HOW_TO_RUN[system]}`),
  ];
}

/** A file that exists keeps its mode, and stays a link if it is one. */
function save(path: string, text: string): "created" | "updated" {
  const contents = Buffer.from(text, "latin1");
  if (!existsSync(path)) {
    writeWhole(path, contents);
    return "created";
  }
  writeWhole(realpathSync(path), contents, statSync(path).mode);
  return "updated";
}

function init(folder: string, options: Partial<Record<System, boolean>>): void {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    const help = "name the top folder of the project";
    throw new UserError({ place: { file: folder }, message: "this is not a folder", help });
  }
  const asked = (["cmake", "bazel"] as const).filter((system) => options[system]);
  const changes = changesFor(folder, asked);
  const wrote = vendor(folder, changes.vendored);
  console.log(`${wrote ? "wrote" : "up to date:"} ${VENDOR_FOLDER}/ (version ${version})`);
  for (const [name, text] of changes.files)
    console.log(`${save(join(folder, name), text)} ${name}`);
  if (wrote || changes.files.size > 0) console.log(["", ...nextSteps(changes)].join("\n"));
}

export function addInit(program: Command): void {
  program
    .command("init")
    .description(`write or upgrade ${VENDOR_FOLDER}/, and wire it into the project`)
    .argument("[folder]", "the top folder of the project", ".")
    .option("--cmake", "wire CMake, creating CMakeLists.txt if there is none")
    .option("--bazel", "wire Bazel, creating WORKSPACE and MODULE.bazel if there is neither")
    .action(init);
}
