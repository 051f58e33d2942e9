import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "vitest";
import { junitVerdicts } from "./junit.ts";
import { cester, must, run, scratch } from "./shell.ts";

export const header = "#include <exotic/cester.h>\n";

/** Builds in `folder` through `cester run --output`. The result has `run(flags)` and `json(flags)`. */
export async function buildIn(folder, words, env = {}) {
  const binary = join(scratch(), "suite");
  const built = await cester(["run", "--output", binary, ...words], { cwd: folder, env });
  expect(built.status, built.output).toBe(0);
  const runIt = (flags = [], options = {}) => run(binary, flags, { cwd: folder, ...options });
  async function json(flags = [], options = {}) {
    const result = await runIt([...flags, "--cester-output=json"], options);
    const report = JSON.parse(result.stdout);
    const by = (key, value) =>
      Object.fromEntries(report.cases.map((one) => [one[key], value(one)]));
    return {
      ...result,
      ...report,
      verdicts: by("name", (one) => one.verdict),
      byId: by("id", (one) => (one.verdict === "todo" ? "skip" : one.verdict)),
      case: by("name", (one) => one),
    };
  }
  return { folder, binary, warnings: built.stderr, run: runIt, json };
}

const sourcesOf = (files) =>
  Object.keys(files).filter((name) => /^(?!inc\/|lib\/).*\.c(pp)?$/.test(name));
const filesOf = (source) => (typeof source === "string" ? { "t.c": header + source } : source);

/** `source` is the text of `t.c` after the include, or files by name. `inc/` and `lib/` are not built. */
export function build(source, { env = {}, words = [] } = {}) {
  const files = filesOf(source);
  return buildIn(scratch(files), [...sourcesOf(files), ...words], env);
}

/** The messages of a build that must fail. */
export async function refusal(source, { env = {}, words = [] } = {}) {
  const files = filesOf(source);
  const result = await cester(["run", ...sourcesOf(files), ...words], { cwd: scratch(files), env });
  expect(result.status, result.output).toBe(1);
  expect(result.stderr).not.toMatch(/^\s+at /m);
  return result.stderr;
}

/** A static library, built as a project's own build would: with none of our flags. */
export async function library(folder, sources, flags = ["-O0"], compiler = "gcc") {
  const out = scratch();
  const objects = sources.map((source) => join(out, `${basename(source)}.o`));
  for (const [index, source] of sources.entries()) {
    await must(compiler, ["-g", ...flags, "-c", source, "-o", objects[index]], { cwd: folder });
  }
  await must("ar", ["rcs", join(out, "libcode.a"), ...objects]);
  return join(out, "libcode.a");
}

export async function buildInput(input, env = {}) {
  const archives =
    input.library.length > 0 ? [await library(input.folder, input.library, ["-O0"], env.CC)] : [];
  const limit = input.timeout ? ["--timeout", input.timeout] : [];
  return buildIn(input.folder, [...limit, ...input.sources, ...archives], env);
}

/** Runs a binary and gives its verdicts from the JUnit file, which no option of a test file changes. */
export async function verdictsOf(suite, flags = [], options = {}) {
  const path = join(scratch(), "report.xml");
  const result = await suite.run([...flags, `--cester-junit=${path}`], options);
  return { ...result, verdicts: await junitVerdicts(readFileSync(path)) };
}

/** Builds a conformance input and checks a whole run of it. */
export async function conforms(input, env = {}) {
  const suite = await buildInput(input, env);
  const { status, verdicts, output } = await verdictsOf(suite);
  expect(verdicts, output).toEqual(input.verdicts);
  expect(status !== 0, output).toBe(input.fails);
  return suite;
}

/** Each case's name starts with the verdict that it should get. */
export function expectNamedVerdicts({ cases, errors, stderr }, count) {
  expect(
    cases.filter(({ name, verdict }) => !name.startsWith(verdict)),
    stderr,
  ).toEqual([]);
  expect([cases.length, errors]).toEqual([count, []]);
}
