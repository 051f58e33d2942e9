// The examples of docs/fakes.md pass, and the failure that it shows is the real one.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkout } from "../support/shell.ts";
import { build } from "../support/suite.ts";

const page = readFileSync(join(checkout, "docs/fakes.md"), "utf8");
const blocks = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map(
    ([, text]) => text,
  );

test("the examples pass, and the first fails as shown when it is changed as described", async () => {
  const examples = blocks("c");
  const suite = await build({
    ...Object.fromEntries(examples.map((text, index) => [`e${index}.c`, text])),
    "checkout_test.c": examples[0].replace('checkout("DE"', 'checkout("FR"'),
  });
  expect(suite.warnings).toBe("");
  const verdicts = Object.entries((await suite.json()).byId);
  expect(verdicts.filter(([, verdict]) => verdict !== "pass")).toEqual([
    ["checkout_test.adds_the_quote", "fail"],
  ]);
  expect(verdicts).toHaveLength(5);
  const shown = blocks("text")[0].trimEnd().split("\n");
  const printed = (await suite.run()).stdout.split("\n");
  expect(
    printed.filter((line) => shown.includes(line)),
    printed.join("\n"),
  ).toEqual(shown);
});
