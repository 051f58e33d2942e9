// The CMake keywords and the reference table agree with the one table of suite options.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { suiteOptions } from "../../codegen/options/table.ts";
import { cester, checkout } from "../support/shell.ts";

const read = (path) => readFileSync(join(checkout, path), "utf8");
const keywordsOf = (kinds) =>
  suiteOptions.filter(({ kind }) => kinds.includes(kind)).map(({ cmake }) => cmake);

test.for([
  ["flags", ["switch"]],
  ["singles", ["seconds", "count", "folder"]],
  ["lists", ["sources", "words", "items"]],
  ["lists_for_steps", ["sources", "words"]],
])("the list `%s` of cester_test.cmake has the options of its kinds", ([name, kinds]) => {
  const [, words] = read("rules/cmake/cester_test.cmake").match(`set\\(${name} ([^)]*)\\)`);
  expect(words.split(/\s+/)).toEqual(keywordsOf(kinds));
});

test("the comment on cester_test describes every keyword", () => {
  const [comment] = read("rules/cmake/cester_test.cmake").split("#]]");
  expect(suiteOptions.filter(({ cmake }) => !comment.includes(cmake))).toEqual([]);
});

test("`cester run` has each flag, named as its option is", async () => {
  const { stdout } = await cester(["run", "--help"]);
  for (const { name, flag } of suiteOptions.filter(({ flag }) => flag)) {
    expect(flag).toBe(`--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`);
    expect(stdout).toContain(flag);
  }
});

test("the table in docs/reference.md is current; `npm run test:unit -- -u` rewrites it", async () => {
  const code = (name) => (name ? `\`${name}\`` : "none");
  const rows = suiteOptions.map(
    ({ cmake, bazel, flag, meaning }) =>
      `| ${[cmake, bazel, flag].map(code).join(" | ")} | ${meaning} |\n`,
  );
  const table = `| CMake | Bazel | \`cester run\` | Meaning |\n|---|---|---|---|\n${rows.join("")}`;
  const page = read("docs/reference.md").replace(/^\| CMake .*\n(\|.*\n)*/m, () => table);
  expect(page).toContain(table);
  await expect(page).toMatchFileSnapshot(join(checkout, "docs/reference.md"));
});
