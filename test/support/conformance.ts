import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { checkout } from "./shell.ts";

const root = join(checkout, "test/conformance");
const sourcesIn = (folder) =>
  existsSync(folder) ? readdirSync(folder).filter((name) => /\.(c|cpp)$/.test(name)) : [];

function describeInput(name, folder, sources) {
  const verdicts = {};
  let exit = null;
  let timeout = null;
  for (const source of sources) {
    const text = readFileSync(join(folder, source), "utf8");
    for (const [, test, verdict] of text.matchAll(/^ \* expect: (\S+) (\w+)/gm)) {
      verdicts[`${parse(source).name}.${test}`] = verdict;
    }
    exit ??= text.match(/^ \* exit: (\d)/m)?.[1];
    timeout ??= text.match(/^ \* timeout: (\d+)/m)?.[1];
  }
  const fails = exit == null ? Object.values(verdicts).includes("fail") : exit !== "0";
  return { name, folder, sources, library: [], verdicts, fails, timeout };
}

/** Each has `name, folder, sources, library, fails, timeout`, and `verdicts` by case id. */
export const dialect = sourcesIn(join(root, "dialect")).map((source) =>
  describeInput(parse(source).name, join(root, "dialect"), [source]),
);

export const suites = readdirSync(join(root, "suites")).map((name) => {
  const folder = join(root, "suites", name);
  const library = sourcesIn(join(folder, "lib")).map((source) => `lib/${source}`);
  return { ...describeInput(name, folder, sourcesIn(folder)), library };
});
