// The rows that time a test binary.
import { mapParallel } from "../../codegen/support/process.ts";
import {
  bodies,
  cester,
  check,
  cmocka,
  type Framework,
  googleTest,
  libcesterForms,
  suiteOf,
  withFlags,
} from "./frameworks.ts";
import type { Contender, Row } from "./model.ts";
import { count } from "./tables.ts";
import { expectOutput, folderOf, inCheckout, must } from "./workspace.ts";

const suites = new Map<string, Promise<Contender>>();

/** Cases of one assertion each. Two rows run the same ones. */
function smallCases(framework: Framework, size: number): Promise<Contender> {
  const key = `${framework.name} ${size}`;
  const suite = suites.get(key) ?? suiteOf(framework, bodies(framework, size, 1));
  suites.set(key, suite);
  return suite;
}

async function forkLoop(size: number, name = "a bare fork-and-wait loop"): Promise<Contender> {
  const cwd = folderOf();
  await must(cwd, ["gcc", "-O2", inCheckout("test/bench/fork_loop.c"), "-o", "loop"]);
  return {
    name,
    cwd,
    commands: [["./loop", `${size}`]],
    check: (output) => expectOutput(output, new RegExp(`^${size} ended`)),
  };
}

/** The floor for a runner that watches its cases from another process. */
const oneFork = (): Promise<Contender> => forkLoop(1, "one bare fork, and no work");

/** One case, which leaves in `done` how much it did. */
async function counting(
  framework: Framework,
  size: number,
  statements: string,
): Promise<Contender> {
  const body = `int done;\n${statements}\nprintf("%d done\\n", done);`;
  const suite = await suiteOf(framework, [body], ["stdio.h", "stdlib.h"]);
  return {
    ...suite,
    check(output): void {
      suite.check(output);
      expectOutput(output, new RegExp(`^${size} done`, "m"));
    },
  };
}

function asserting(framework: Framework, size: number): Promise<Contender> {
  return counting(
    framework,
    size,
    `for (done = 0; done < ${size}; done++) { ${framework.equal("done", "done")} }`,
  );
}

function allocating(size: number, freed: number): string {
  return `static void *blocks[${size}];
for (done = 0; done < ${size}; done++) blocks[done] = malloc(16);
for (done = 0; done < ${freed}; done++) free(blocks[done]);`;
}

export const isolated: Row = {
  name: "isolated",
  title: (size) => `Run ${count(size)} isolated cases`,
  size: 1000,
  quickSize: 20,
  repeats: 7,
  ours: async (size) => [await smallCases(cester, size)],
  peers: async (size) => [await forkLoop(size), await smallCases(check, size)],
  targets: [{ ours: "cester", against: "a bare fork-and-wait loop", ratio: 1.4 }],
};

export const oneProcess: Row = {
  name: "one-process",
  title: (size) => `Run ${count(size)} cases in one process`,
  size: 1000,
  quickSize: 20,
  repeats: 31,
  ours: async (size) => [
    withFlags(await smallCases(cester, size), "cester", "--cester-noisolation"),
  ],
  peers: async (size) => [
    ...(await mapParallel([googleTest, cmocka], (peer) => smallCases(peer, size))),
    await oneFork(),
  ],
  targets: [{ ours: "cester", against: "GoogleTest", ratio: 0.5 }],
};

export const assertions: Row = {
  name: "assertions",
  title: (size) => `${count(size)} passing assertions`,
  size: 1_000_000,
  quickSize: 10_000,
  repeats: 31,
  ours: (size) => mapParallel([cester, libcesterForms], (style) => asserting(style, size)),
  peers: async (size) => [
    ...(await mapParallel([cmocka, googleTest], (peer) => asserting(peer, size))),
  ],
  targets: [{ ours: "cester", against: "cmocka", ratio: 1 }],
  memory: "constant",
};

export const leaks: Row = {
  name: "leaks",
  title: (size) => `${count(size)} live blocks, then freed, in libcester's forms`,
  size: 100_000,
  quickSize: 1000,
  repeats: 31,
  async ours(size) {
    // The same work with one block kept back shows that the checks are on, and that the flag ends them.
    const { cwd } = await counting(libcesterForms, size, allocating(size, size - 1));
    expectOutput(
      await must(cwd, ["sh", "-c", "! ./work && ./work --cester-nomemtest"]),
      /MemoryLeakError/,
    );
    const suite = await counting(libcesterForms, size, allocating(size, size));
    return [
      withFlags(suite, "leak checks on"),
      withFlags(suite, "leak checks off", "--cester-nomemtest"),
    ];
  },
  peers: async () => [],
  targets: [{ ours: "leak checks on", against: "leak checks off", ratio: 3 }],
};
