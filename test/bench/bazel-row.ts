// The cost of a case's own target under Bazel. Both sides share one workspace and one warm server.
import { bodies, cester, sourceOf } from "./frameworks.ts";
import type { Contender, Row } from "./model.ts";
import {
  afterRow,
  CESTER,
  expectOutput,
  folderOf,
  inCheckout,
  must,
  times,
  write,
} from "./workspace.ts";

interface Workspace {
  readonly cwd: string;
  readonly bazel: readonly string[];
}

let shared: Promise<Workspace> | undefined;

async function newWorkspace(): Promise<Workspace> {
  const cwd = folderOf({
    WORKSPACE: "",
    "MODULE.bazel": 'bazel_dep(name = "rules_cc", version = "0.0.9")\n',
    "BUILD.bazel": "",
  });
  const base = folderOf();
  const bazel = [
    inCheckout("tools/bazel"),
    `--output_base=${base}`,
    "--nohome_rc",
    "--max_idle_secs=300",
  ];
  await must(cwd, [...CESTER, "init", "--bazel"]);
  afterRow(async () => {
    await must(cwd, [...bazel, "shutdown"]);
    // Bazel makes its outputs read-only.
    await must(cwd, ["chmod", "-R", "u+w", base]);
  });
  return { cwd, bazel };
}

async function testing(
  name: string,
  folder: string,
  files: Record<string, string>,
  targets: readonly string[],
): Promise<Contender[]> {
  shared ??= newWorkspace();
  const { cwd, bazel } = await shared;
  write(`${cwd}/${folder}`, files);
  const command = [
    ...bazel,
    "test",
    "--nocache_test_results",
    "--test_output=all",
    ...targets.map((target) => `//${folder}:${target}`),
  ];
  // This builds, and warms the server.
  await must(cwd, command);
  const size = targets.length;
  const check = (output: string): void => {
    expectOutput(output, new RegExp(`Executed ${size} out of ${size} tests?: ${size} tests? pass`));
    const ran = output.split("\n").filter((line) => cester.passed(1).test(line)).length;
    if (name === cester.name) expectOutput(`${ran} cases`, new RegExp(`^${size} cases`));
  };
  return [{ name, cwd, commands: [command], check }];
}

export const bazelTarget: Row = {
  name: "bazel",
  title: (size) => `Run ${size} Bazel per-case targets`,
  size: 30,
  quickSize: 10,
  repeats: 5,
  ours(size) {
    const files = {
      "work.c": sourceOf(cester, "work", bodies(cester, size, 1)),
      "BUILD.bazel":
        'load("@cester//:defs.bzl", "cester_test")\ncester_test(name = "suite", srcs = ["work.c"])\n',
    };
    return testing(
      cester.name,
      `cases_${size}`,
      files,
      times(size, (index) => `suite.work.case_${index}`),
    );
  },
  peers(size) {
    const targets = times(size, (index) => `empty_${index}`);
    const rules = targets.map((target) => `cc_test(name = "${target}", srcs = ["empty.c"])\n`);
    const files = {
      "empty.c": "int main(void) { return 0; }\n",
      "BUILD.bazel": `load("@rules_cc//cc:defs.bzl", "cc_test")\n${rules.join("")}`,
    };
    return testing("as many empty `cc_test`s", "empty", files, targets);
  },
  targets: [{ ours: "cester", against: "as many empty `cc_test`s", ratio: 1.1 }],
  scalesDown: true,
  memory: "unseen",
};
