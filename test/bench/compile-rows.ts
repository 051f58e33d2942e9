// The rows that time a compiler or the scanner.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { suiteFlags } from "../../codegen/compile/suite-flags.ts";
import { writeWhole } from "../../codegen/support/files.ts";
import {
  bodies,
  cester,
  check,
  cmocka,
  criterion,
  type Framework,
  googleTest,
  libraryFlags,
  link,
  sourceOf,
} from "./frameworks.ts";
import type { Contender, Row } from "./model.ts";
import { count } from "./tables.ts";
import { expectOutput, FLAGS, folderOf, inCheckout, must, times } from "./workspace.ts";

export const CASES_IN_A_FILE = 50;

export function typicalFile(framework: Framework, file: string, cases = CASES_IN_A_FILE): string {
  return sourceOf(framework, file, bodies(framework, cases, 5));
}

/** The first object that it makes is linked and run. */
function compiling(
  name: string,
  framework: Framework,
  cases: number,
  cwd: string,
  command: readonly string[],
): Contender {
  let proved = false;
  return {
    name,
    cwd,
    commands: [[...command, "-o", "work.o"]],
    before: () => rmSync(join(cwd, "work.o"), { force: true }),
    async check(): Promise<void> {
      if (proved) return;
      await link(framework, cwd, ["work.o"], "work");
      expectOutput(await must(cwd, ["./work"]), framework.passed(cases));
      proved = true;
    },
  };
}

export const compile: Row = {
  name: "compile",
  title: (size) => `Compile a file of ${count(size)} cases with 5 assertions each`,
  size: CASES_IN_A_FILE,
  quickSize: 5,
  repeats: 21,
  async ours(size) {
    const cwd = folderOf({ "work.c": typicalFile(cester, "work", size) });
    const gcc = ["gcc", ...FLAGS, "-I", inCheckout("c-runtime/include"), "-c"];
    // The step reads the settings of its suite, and starts as rules/cmake/steps.cmake starts it.
    writeWhole(join(cwd, "default/settings"), "");
    const shell = (name: string): string[] => ["/bin/sh", inCheckout(`rules/cmake/${name}.sh`)];
    const node = [...shell("compile"), ...shell("node"), process.execPath];
    const cached = [inCheckout("dist/cmake-cached.cjs"), "step.cache"];
    const program = inCheckout("dist/cmake-compile.cjs");
    const step = [...node, ...cached, program, "source", cwd, "elf", "GNU"];
    await must(cwd, [...step, ...gcc, "work.c", "-o", "expanded.o"]);
    return [
      compiling("the compiler alone", cester, size, cwd, [
        ...gcc,
        ...suiteFlags({ system: "elf", isGcc: true }, []),
        "expanded.o.cester/work.c",
      ]),
      compiling("with the codegen", cester, size, cwd, [...step, ...gcc, "work.c"]),
    ];
  },
  peers: (size) =>
    Promise.all(
      [cmocka, check, criterion, googleTest].map(async (peer) => {
        const file = `work.${peer.extension}`;
        const cwd = folderOf({ [file]: typicalFile(peer, "work", size) });
        const flags = await libraryFlags(peer, cwd, "--cflags");
        return compiling(peer.name, peer, size, cwd, [
          peer.compiler,
          ...FLAGS,
          ...flags,
          "-c",
          file,
        ]);
      }),
    ),
  targets: [
    { ours: "the compiler alone", against: "cmocka", ratio: 1 },
    { ours: "with the codegen", against: "GoogleTest", ratio: 0.1 },
  ],
};

export const scan: Row = {
  name: "scan",
  title: (size) => `Scan ${count(size)} files of ${CASES_IN_A_FILE} cases for Bazel`,
  size: 1000,
  quickSize: 10,
  repeats: 7,
  async ours(size) {
    const text = typicalFile(cester, "work");
    const root = folderOf(
      Object.fromEntries(
        times(size, (index) => [
          `p${Math.floor(index / 20)}/f${index}_test.c`,
          `/* ${index} */\n${text}`,
        ]),
      ),
    );
    const cwd = folderOf();
    const [cache, table] = [join(cwd, "cache"), join(cwd, "scanned.bzl.in")];
    const request = { root, cache, patterns: [], exclude: [], includes: [] };
    writeWhole(join(cwd, "request.json"), JSON.stringify(request));
    const found = (): number => readFileSync(table, "utf8").match(/"case_\d+"/g)?.length ?? 0;
    return [
      {
        name: "cester",
        cwd,
        commands: [[process.execPath, inCheckout("dist/bazel-scan.cjs"), "request.json"]],
        before(): void {
          for (const path of [cache, table]) rmSync(path, { force: true });
        },
        check: () =>
          expectOutput(`${found()} cases`, new RegExp(`^${size * CASES_IN_A_FILE} cases`)),
      },
    ];
  },
  peers: async () => [
    {
      name: "Node's bare start",
      cwd: folderOf({ "bare.cjs": 'require("node:fs").writeSync(1, "started");' }),
      commands: [[process.execPath, "bare.cjs"]],
      check: (output) => expectOutput(output, /started/),
    },
  ],
  targets: [{ ours: "cester", against: "Node's bare start", ratio: 10 }],
  megabytesUnder: 200,
};
