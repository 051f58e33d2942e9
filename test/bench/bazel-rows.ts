// What `bazel test //...` takes on the realistic project. The other side is the last release in which
// a suite was one binary, so that every edit ran every case again.
import { join } from "node:path";
import { cester } from "./frameworks.ts";
import type { Contender, Row } from "./model.ts";
import { CASES_IN_A_FILE, Project } from "./project.ts";
import { afterRun, expectOutput, folderOf, inCheckout, must, write } from "./workspace.ts";

const OLD = "version 0.2.0";
const OLD_COMMIT = "9c9ec4c0af1c5fa8d531baf8ed4293ddaf77ca3b";

const BUILD_FILE = `load("@cester//:defs.bzl", "cester_test")
load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(name = "core", srcs = glob(["src/*.c"]), hdrs = ["src/core.h"], includes = ["src"])
cester_test(name = "s", srcs = glob(["test/*.c"]), deps = [":core"])
`;

async function installationOf(name: string): Promise<string> {
  if (name !== OLD) return inCheckout(".");
  const folder = folderOf();
  await must(inCheckout("."), ["git", "archive", "-o", join(folder, "old.tar"), OLD_COMMIT]);
  await must(folder, ["tar", "-xf", "old.tar"]);
  return folder;
}

interface Workspace {
  readonly project: Project;
  readonly bazel: readonly string[];
}

const workspaces = new Map<string, Workspace>();

/** Both rows use the same workspaces and servers, so that the edit follows the first run. */
async function workspaceOf(name: string, files: number): Promise<Workspace> {
  const known = workspaces.get(name);
  if (known) return known;
  const [project, outputBase] = [new Project(cester, files), folderOf()];
  const { cwd } = project;
  write(cwd, { "BUILD.bazel": BUILD_FILE });
  const program = join(await installationOf(name), "dist/cester.cjs");
  await must(cwd, [process.execPath, program, "init", "--bazel"]);
  const startup = [`--output_base=${outputBase}`, "--nohome_rc", "--max_idle_secs=600"];
  const bazel = [inCheckout("tools/bazel"), ...startup];
  afterRun(async () => {
    await must(cwd, [...bazel, "shutdown"]);
    // Bazel makes its outputs read-only.
    await must(cwd, ["chmod", "-R", "u+w", outputBase]);
  });
  workspaces.set(name, { project, bazel });
  return { project, bazel };
}

async function testing(name: string, files: number, isFirst: boolean): Promise<Contender[]> {
  const { project, bazel } = await workspaceOf(name, files);
  const { cwd } = project;
  const test = [...bazel, "test", "//...", "--test_summary=terse"];
  if (!isFirst) await must(cwd, test);

  // Each count includes the target `.unlisted`.
  const all = files * CASES_IN_A_FILE + 1;
  const run = isFirst || name === OLD ? all : CASES_IN_A_FILE + 1;
  const summary = new RegExp(`Executed ${run} out of ${all} tests: ${all} tests pass`);
  return [
    {
      name,
      cwd,
      commands: [test],
      before: () => (isFirst ? must(cwd, [...bazel, "clean"]) : project.changeCase()),
      check: (output) => expectOutput(output, summary),
    },
  ];
}

function bazelRow(name: string, title: string, isFirst: boolean, ratio: number): Row {
  return {
    name,
    title: () => title,
    size: 20,
    quickSize: 2,
    // One run starts a thousand processes, which evens out most of the noise.
    repeats: 1,
    ours: (size) => testing("cester", size, isFirst),
    peers: (size) => testing(OLD, size, isFirst),
    targets: [{ ours: "cester", against: OLD, ratio }],
    fixedSize: true,
    memory: "unseen",
  };
}

export const bazelFirst = bazelRow(
  "bazel-first",
  "The project's first `bazel test //...`",
  true,
  1.25,
);
export const bazelEdit = bazelRow(
  "bazel-edit",
  "The next one, after a change to one case",
  false,
  0.2,
);
