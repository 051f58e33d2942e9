import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { scratch } from "../support/shell.ts";

import { measure, median } from "./measure.ts";
import { withParts } from "./page.ts";
import { growthTable, targetTable } from "./tables.ts";
import { expectOutput, removeFolders } from "./workspace.ts";

afterAll(removeFolders);

const targets = [{ ours: "us", against: "them", ratio: 0.5 }];
const figures = (name, seconds, kilobytes = 1024) => [
  { name, seconds, kilobytes, rounds: [seconds] },
];
const measured = (row, changes) => [
  {
    row: { name: "r", title: String, targets, ...row },
    size: 10,
    otherSize: 100,
    ours: figures("us", 1),
    peers: figures("them", 2),
    ...changes,
  },
];
const results = (table) => table.match(/\b(met|missed)\b/g);

test("a median is the middle by value", () => {
  expect([median([10, 9, 100]), median([4, 1, 3, 2])]).toEqual([10, 2.5]);
});

test("a ratio is taken within each round, so a slow spell that splits a round does not decide it", () => {
  const timed = (name, rounds) => [{ name, seconds: median(rounds), kilobytes: 1, rounds }];
  const sides = { ours: timed("us", [1, 2, 2]), peers: timed("them", [2, 2, 4]) };
  expect(targetTable(measured({}, sides))).toContain("| 0.5 x |");
});

test.each([
  [{}, {}, ["met"]],
  [{}, { ours: figures("us", 1.01) }, ["missed"]],
  [{ targets: [{ ours: "us", against: "them" }] }, {}, null],
  [
    { targets: [{ ...targets[0], extraMilliseconds: 100 }] },
    { ours: figures("us", 2.09) },
    ["met"],
  ],
  [
    { targets: [{ ...targets[0], extraMilliseconds: 100 }] },
    { ours: figures("us", 2.11) },
    ["missed"],
  ],
  [{ megabytesUnder: 1 }, {}, ["met", "missed"]],
])("a target of %j with %j is %j", (row, changes, expected) => {
  expect(results(targetTable(measured(row, changes)))).toEqual(expected);
});

test.each([
  [{}, { scaled: figures("us", 12, 12 * 1024) }, "met"],
  [{}, { scaled: figures("us", 13) }, "missed"],
  [{}, { scaled: figures("us", 1, 13 * 1024) }, "missed"],
  [{}, { scaled: figures("us", 0.05), otherSize: 1 }, "missed"],
  [{ memory: "constant" }, { scaled: figures("us", 1, 2048) }, "missed"],
])("growth of %j with %j is %s", (row, changes, expected) => {
  expect(results(growthTable(measured(row, changes)))).toEqual([expected]);
});

test("the page gets the new figures, and keeps the rows that were not measured again", () => {
  const table = (...lines) => `| Row |\n| --- |\n${lines.map((line) => `| ${line} |\n`).join("")}`;
  const old = table("a: old", " old too", "b-c: kept", " kept too", "gone: old");
  const page = (machine, targets) =>
    `<!-- machine -->\n\n${machine}\n<!-- end -->\n\nProse.\n\n<!-- targets -->\n\n${targets}\n<!-- end -->\n`;
  const parts = { machine: "new\n", targets: table("a: new") };
  expect(withParts(page("old\n", old), parts, ["b-c", "a"])).toBe(
    page("new\n", table("b-c: kept", " kept too", "a: new")),
  );
});

test("contenders take turns, and one that fails or does no work stops the row", async () => {
  const cwd = scratch();
  const contender = (name, script = `echo ${name} | tee -a order`) => [
    {
      name,
      cwd,
      commands: [["sh", "-c", script]],
      check: (output) => expectOutput(output, new RegExp(name)),
    },
  ];
  const run = (script) =>
    measure(
      {
        size: 1,
        repeats: 3,
        targets,
        ours: async () => contender("us"),
        peers: async () => contender("them", script),
      },
      {},
    );
  expect((await run()).peers).toMatchObject([{ name: "them", rounds: { length: 3 } }]);
  expect(readFileSync(join(cwd, "order"), "utf8")).toBe("us\nthem\nthem\nus\nus\nthem\n");
  await expect(run("true")).rejects.toThrow("the work was not done");
  await expect(run("echo them; exit 1")).rejects.toThrow("failed");
});
