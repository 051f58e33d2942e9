// docs/troubleshooting.md has a row for every message of the build steps, and for no other.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { globbySync } from "globby";
import { expect, test } from "vitest";
import { checkout } from "../support/shell.ts";
import { GAP, messagesOfTheBuild } from "./messages.ts";

const read = (path) => readFileSync(join(checkout, path), "utf8");
const firstCells = (text) =>
  [...text.matchAll(/^\| (.*?) \|/gm)].map(([, cell]) => cell).filter((cell) => cell !== "Message");

const [fromSteps, fromElsewhere] = read("docs/troubleshooting.md")
  .split("\n## From the compiler and the test run\n")
  .map(firstCells);
const messages = messagesOfTheBuild();

test("the messages of each kind of source are found", () => {
  expect(messages.map(({ text }) => text)).toEqual(
    expect.arrayContaining([
      "this comment is never closed",
      `\`${GAP}\` is not a ${GAP}: it must be one word of letters, digits and \`_\``,
      "Node.js was not found",
      "cester needs Node 20 or later, and `node` is not on PATH",
    ]),
  );
});

test("every message has a row", () => {
  const missing = messages
    .filter(({ text }) => !fromSteps.includes(text))
    .map(({ path, text }) => `| ${text} | CAUSE | FIX |   (from ${path})`);
  expect(missing, "add these rows to docs/troubleshooting.md").toEqual([]);
});

test("no row is for a message that is gone", () => {
  const known = new Set(messages.map(({ text }) => text));
  const others = globbySync(["c-runtime/{include,src}/**", "rules/**/*.sh", "codegen/expand/*"], {
    cwd: checkout,
  });
  const text = others.map(read).join("").replace(/"\s+"/g, "");
  const isInSource = (cell) =>
    cell.split(GAP).every((part) => text.includes(part.replace(/^`|`$/g, "").trim()));
  const stale = [
    ...fromSteps.filter((cell) => !known.has(cell)),
    ...fromElsewhere.filter((cell) => !isInSource(cell)),
  ];
  expect(stale, "remove or reword these rows of docs/troubleshooting.md").toEqual([]);
});
