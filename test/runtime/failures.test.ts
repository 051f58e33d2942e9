// The whole text of each kind of failure is kept beside its input, in failures/.
// To refresh the texts, run `npx vitest run test/runtime/failures --update`.
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { checkout, must, run, scratch } from "../support/shell.ts";
import { build, buildIn, library } from "../support/suite.ts";

const folder = join(import.meta.dirname, "failures");
const inputs = readdirSync(folder).filter((name) => name.endsWith(".c"));

let suite = null;
beforeAll(async () => {
  suite = await buildIn(folder, [...inputs, await library(folder, ["lib/parse.c"], ["-g"])]);
});

const steady = (text) =>
  text
    .replace(/(?<=\(| in )\d+\.\d\d(?=s\)| Seconds)/g, "0.00")
    .replace(/, \d+ times/, ", many times")
    .replace(/(?<=at address )0x\w{12}/, "0x7ffc00000ff8")
    .replaceAll(suite.binary, "./suite")
    .replace(/ +$/gm, "");

test.for(inputs)("%s", async (input) => {
  const name = input.slice(0, -2);
  const { stdout, stderr, status } = await suite.run([`--cester-test=${name}.*`]);
  await expect(steady(stdout)).toMatchFileSnapshot(join(folder, `${name}.txt`));
  expect([stderr, status === 0]).toEqual(["", false]);
});

test("the docs show only real output", () => {
  const page = readFileSync(join(checkout, "docs/failures.md"), "utf8");
  const shown = [...page.matchAll(/^```text\n([^`]*)```/gm)].map(([, text]) => text);
  const real = inputs.map((input) =>
    readFileSync(join(folder, input.replace(/c$/, "txt")), "utf8"),
  );
  expect(shown.length).toBeGreaterThan(4);
  expect(shown.filter((text) => !real.some((whole) => whole.includes(text)))).toEqual([]);
});

test("a stack is in JSON and in JUnit too", async () => {
  const path = join(scratch(), "report.xml");
  const report = await suite.json(["--cester-test=reads_an_empty_list", `--cester-junit=${path}`]);
  const stack = "  in first at lib/parse.c:5\n  called from head_of at lib/parse.c:7\n";
  expect(report.cases[0].message).toContain(stack);
  expect(readFileSync(path, "utf8")).toContain(stack);
});

test("with no symboliser, a stack shows addresses and the verdict is the same", async () => {
  const report = await suite.json(["--cester-test=reads_an_empty_list"], { env: { PATH: folder } });
  expect(report.cases[0].result).toBe("segfault");
  const addresses = report.cases[0].message.match(/(?<= at suite\+)0x[0-9a-f]+/g);
  const { stdout } = await must("addr2line", ["-fse", suite.binary, ...addresses]);
  expect(stdout.match(/^\w+$/gm)).toEqual(["first", "head_of", "cester__case_reads_an_empty_list"]);
});

test("answers in the format of Apple's atos are read too", async () => {
  const answers = ["first (in suite) (parse.c:5)", "head_of (in suite) + 24", "0x1000 (in suite)"];
  const tools = scratch({ atos: `#!/bin/sh\nprintf '%s\\n' '${answers.join("' '")}'\n` });
  chmodSync(join(tools, "atos"), 0o755);
  const report = await suite.json(["--cester-test=reads_an_empty_list"], { env: { PATH: tools } });
  expect(report.cases[0].message).toMatch(
    /in first at lib\/parse.c:5\n.* head_of at suite\+0x\w+\n.* a function at suite\+0x/,
  );
});

test("optimised code keeps its callers, though they were inlined", async () => {
  const optimised = await buildIn(folder, ["helper.c"], { CFLAGS: "-O2 -g" });
  expect((await optimised.json()).cases[0].message).toContain("checks_numbers at helper.c:12");
});

test("the last line is a command that runs the first failure alone, with its arguments", async () => {
  const picky = await build(`CESTER_TEST(fine, t, )
    CESTER_TEST(picky, t, cester_assert_str_ne("it's odd", t->argv[1]);) CESTER_TEST(too, t, abort();)`);
  const commandOf = ({ stdout }) => stdout.match(/^Run the first failure alone: (.*)\n$/m)[1];
  const again = await run("sh", [
    "-c",
    commandOf(await picky.run(["it's odd", "--cester-jobs=2"])),
  ]);
  expect(again.stdout).toMatch(/in 'picky'[\s\S]*Tests: 1 \| Passing: 0 \| Failing: 1/);
  expect(commandOf(await picky.run([], { env: { TEST_TARGET: "//a:b" } }))).toBe(
    "bazel test //a:b --test_filter=t.too",
  );
});
