// Decides what `cester init` adds to a project's own files.
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { globbySync } from "globby";
import renderCMakeLists from "../../templates/init/CMakeLists.hbs";
import renderGitignore from "../../templates/init/gitignore.hbs";
import renderSource from "../../templates/init/greeting.c.hbs";
import renderHeader from "../../templates/init/greeting.h.hbs";
import renderTest from "../../templates/init/greeting_test.c.hbs";
import { BOUNDARY_FILES, bazelAdditions, bazelScaffold } from "../bazel/wiring.ts";
import { readIfPresent } from "../support/files.ts";
import { wireCMake } from "./cmake-wiring.ts";
import type { System } from "./contents.ts";
import { VENDOR_FOLDER } from "./vendor.ts";

export interface ProjectChanges {
  /** The build systems to wire. */
  readonly systems: readonly System[];
  /** The build systems whose files third_party/cester/ must hold. */
  readonly vendored: readonly System[];
  /** This is set if the folder was empty, and so gets a sample library with tests. */
  readonly scaffolded: boolean;
  /** The whole new text of each file that changes, with one character for each byte. */
  readonly files: ReadonlyMap<string, string>;
}

const SYSTEMS: readonly System[] = ["cmake", "bazel"];
const CMAKE_FILE = "CMakeLists.txt";
const PROJECT_FILES = [
  "**/*.{c,cc,cpp,cxx,h,hh,hpp}",
  "**/{BUILD,BUILD.bazel,CMakeLists.txt,Makefile,meson.build}",
  ...BOUNDARY_FILES,
];

function textOf(folder: string, name: string): string | undefined {
  return readIfPresent(join(folder, name))?.toString("latin1");
}

function findFiles(folder: string, patterns: readonly string[]): string[] {
  const ignore = ["**/node_modules", VENDOR_FOLDER];
  // A symbolic link is not a file to globby, but it is still the user's.
  const links = { onlyFiles: false, followSymbolicLinks: false };
  const options = { cwd: folder, ignore, suppressErrors: true, ...links };
  return existsSync(folder) ? globbySync(patterns, options) : [];
}

/** Says whether a build file anywhere in the project already loads the vendored rules. */
function loadsOurRules(folder: string, system: System): boolean {
  const [names, loading] =
    system === "cmake"
      ? [[CMAKE_FILE, "*.cmake"], /\bcester\.cmake\b/]
      : [BOUNDARY_FILES, /\bcester/];
  const patterns = names.map((name) => `**/${name}`);
  return findFiles(folder, patterns).some((path) => loading.test(textOf(folder, path) ?? ""));
}

function appended(text: string, addition: string, gap: string): string {
  const lead = text === "" ? "" : `${text.endsWith("\n") ? "" : "\n"}${gap}`;
  return text + (lead + addition).replaceAll("\n", text.includes("\r\n") ? "\r\n" : "\n");
}

function forBazel(folder: string): Record<string, string> {
  const files: Record<string, string> = {};
  for (const [name, addition] of Object.entries(bazelAdditions((each) => textOf(folder, each)))) {
    const gap = name === ".bazelignore" ? "" : "\n";
    files[name] = appended(textOf(folder, name) ?? "", addition, gap);
  }
  return files;
}

function forCMake(folder: string, sample: boolean): Record<string, string> {
  const name = basename(resolve(folder)).replace(/\W+/g, "_") || "tests";
  return {
    [CMAKE_FILE]: wireCMake(textOf(folder, CMAKE_FILE) ?? renderCMakeLists({ name, sample })),
  };
}

function sampleFiles(folder: string, systems: readonly System[]): Record<string, string> {
  return {
    "src/greeting.c": renderSource({}),
    "src/greeting.h": renderHeader({}),
    "test/greeting_test.c": renderTest({}),
    ".gitignore": textOf(folder, ".gitignore") ?? renderGitignore({}),
    ...(systems.includes("bazel") ? bazelScaffold() : {}),
  };
}

function systemsIn(folder: string): System[] {
  const systems: System[] = existsSync(join(folder, CMAKE_FILE)) ? ["cmake"] : [];
  const usesBazel = BOUNDARY_FILES.some((name) => existsSync(join(folder, name)));
  return usesBazel ? [...systems, "bazel"] : systems;
}

/** With no system `asked` for, a project keeps those that it has and an empty folder gets both. */
export function changesFor(folder: string, asked: readonly System[]): ProjectChanges {
  const scaffolded = findFiles(folder, PROJECT_FILES).length === 0;
  const usual = scaffolded ? SYSTEMS : systemsIn(folder);
  const systems = asked.length > 0 ? asked : usual;
  const wanted = {
    ...(systems.includes("cmake") ? forCMake(folder, scaffolded) : {}),
    ...(systems.includes("bazel") ? forBazel(folder) : {}),
    ...(scaffolded ? sampleFiles(folder, systems) : {}),
  };
  const changed = Object.entries(wanted).filter(([name, text]) => text !== textOf(folder, name));
  const inUse = SYSTEMS.filter((each) => systems.includes(each) || loadsOurRules(folder, each));
  // A project that has no build system yet may take up either.
  const vendored = inUse.length > 0 ? inUse : SYSTEMS;
  return { systems, vendored, scaffolded, files: new Map(changed) };
}
