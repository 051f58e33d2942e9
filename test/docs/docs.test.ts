// The examples and commands of the docs, and that the docs leave no public name out.
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { cacheEnv, cesterProgram, checkout, must, scratch } from "../support/shell.ts";
import { build } from "../support/suite.ts";

const read = (path) => readFileSync(join(checkout, path), "utf8");
const blocks = (page, languages) => [
  ...read(page).matchAll(new RegExp(`^\`\`\`(${languages})\n([^]*?)^\`\`\``, "gm")),
];
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  "CHANGELOG.md",
  ...readdirSync(join(checkout, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const manual = ["docs/reference.md", "docs/mocks.md", "docs/running.md", "docs/from-libcester.md"];

test.for(manual)("the examples of %s build and pass", async (page) => {
  const examples = blocks(page, "c|cpp");
  const suite = await build(
    Object.fromEntries(
      examples.map(([, language, text], index) => [`e${index}.${language}`, text]),
    ),
  );
  const report = await suite.json();
  expect(suite.warnings).toBe("");
  expect(report, report.stdout).toMatchObject({ status: 0, notes: [] });
  expect(new Set(report.cases.map(({ file }) => file)).size).toBe(examples.length);
});

test("the commands of docs/running.md work in the example", async () => {
  const cwd = scratch();
  for (const folder of ["src", "test"])
    cpSync(join(checkout, "examples/shop", folder), join(cwd, folder), { recursive: true });
  const script = blocks("docs/running.md", "sh")[0][2].replaceAll("npx cester", 'node "$0"');
  const { stdout } = await must("sh", ["-ec", script, cesterProgram], { cwd, env: cacheEnv });
  expect(stdout).toMatch(
    /"id": ?"cart_test\.starts_empty"[\s\S]*Synthesis: SUCCESS[\s\S]*ok 1 - cart_test\./,
  );
});

test("the manual names every public macro and flag", async () => {
  const text = [...manual, "docs/fakes.md", "docs/firmware.md", "docs/search.md"]
    .map(read)
    .join("");
  const folder = "c-runtime/include/exotic/cester";
  const header = readdirSync(join(checkout, folder))
    .map((name) => read(`${folder}/${name}`))
    .join("");
  // Families that the manual gives by a pattern.
  const families =
    /_STD(ERR|IN)|stream_content_|_printf_|assert_(cmp_)?[ul]?(char|short|int|long|llong|float|double)(_[a-z]{2})?$/;
  const macros = [...header.matchAll(/^#define (cester_[a-z]\w*)/gim)]
    .map(([, name]) => name)
    .filter((name) => !families.test(name));
  const flags = (await (await build("")).run(["--cester-help"])).stdout.match(/--cester-[a-z-]+/g);
  expect(macros.length).toBeGreaterThan(100);
  expect([...macros, ...flags].filter((name) => !text.includes(name))).toEqual([]);
});

test.for(pages)("the links of %s lead somewhere", (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, path]) =>
    join(checkout, dirname(page), path),
  );
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
});
