import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkout, must, run, scratch, write } from "./shell.ts";

/** The start of a CMakeLists.txt that takes `cester_test` straight from this checkout. */
export function preamble(languages = "C") {
  return `cmake_minimum_required(VERSION 3.21)
project(sample ${languages})
include([[${checkout}/rules/cmake/cester_test.cmake]])
enable_testing()
`;
}

/** A test file. `cases` gives each body by name, and `before` goes ahead of them. */
export function testFile(cases, before = "") {
  const texts = Object.entries(cases).map(
    ([name, body]) => `CESTER_TEST(${name}, _,\n${body}\n)\n`,
  );
  return `#include <exotic/cester.h>\n${before}\n${texts.join("")}`;
}

export const PASSES = "cester_assert_true(1);";

/** A copy of examples/shop, without what a run in place may have left there. */
export function copyOfExample(folder = scratch()) {
  const filter = (path) => !/\/shop\/(build|bazel-|third_party)/.test(path);
  cpSync(join(checkout, "examples/shop"), folder, { recursive: true, filter });
  return folder;
}

/** The first code block of a docs page that holds `word`. */
export function docBlock(page, word) {
  const text = readFileSync(join(checkout, "docs", page), "utf8");
  return [...text.matchAll(/^```\w+\n(.*?)^```/gms)].find(([, code]) => code.includes(word))[1];
}

const VERDICTS = { Passed: "pass", Skipped: "skip" };

/** Drives CMake and CTest on the project in `source`. */
export function cmakeIn(source, { generator = "Ninja", build = join(source, "build") } = {}) {
  const configuring = (words) => ["-S", source, "-B", build, "-G", generator, ...words];
  const building = (words) => ["--build", build, "-j", "2", ...words];
  const project = {
    source,
    folder: build,
    write: (files) => write(source, files),
    configure: (...words) => must("cmake", configuring(words)),
    tryConfigure: (words = [], options?) => run("cmake", configuring(words), options),
    build: (...words) => must("cmake", building(words)),
    tryBuild: (...words) => run("cmake", building(words)),

    /** Adds `verdicts`: pass, fail or skip by test name. It throws if a test is run twice. */
    async ctest(...words) {
      const result = await run("ctest", ["--output-on-failure", ...words], { cwd: build });
      const verdicts = {};
      const rows = /^ *\d+\/\d+ Test +#\d+: (.+?) \.+ *(?:\*\*\*)?(\w+)/gm;
      for (const [, name, word] of result.stdout.matchAll(rows)) {
        if (name in verdicts) throw new Error(`${name} ran twice`);
        verdicts[name] = VERDICTS[word] ?? "fail";
      }
      return { ...result, verdicts };
    },

    /** The tests as an IDE sees them, by name: `command`, `properties`, `file` and `line`. */
    async list(...words) {
      const { stdout } = await must("ctest", ["--show-only=json-v1", ...words], { cwd: build });
      const { tests, backtraceGraph } = JSON.parse(stdout);
      const described = tests.map(({ name, command, properties = [], backtrace }) => {
        const node = backtraceGraph.nodes[backtrace];
        const values = Object.fromEntries(properties.map((each) => [each.name, each.value]));
        const file = backtraceGraph.files[node?.file];
        return [name, { command, properties: values, file, line: node?.line }];
      });
      return Object.fromEntries(described);
    },

    /** The JUnit reports left by the tests whose names start with `prefix`. */
    reports(prefix, folder = ".") {
      const results = join(build, folder, "cester-results");
      const names = readdirSync(results).filter((name) => name.startsWith(prefix));
      return names.map((name) => readFileSync(join(results, name), "utf8"));
    },
  };
  return project;
}

/** A new project made of `files`, configured with `words` and built. */
export async function builtProject(files, { words = [], name = "project", generator } = {}) {
  const project = cmakeIn(join(scratch(), name), { generator });
  project.write(files);
  await project.configure(...words);
  await project.build();
  return project;
}
