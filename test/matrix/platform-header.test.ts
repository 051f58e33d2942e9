import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildPlainly } from "../single-header/support.ts";
import { dialect, suites } from "../support/conformance.ts";
import { scratch } from "../support/shell.ts";
import { header, verdictsOf } from "../support/suite.ts";

/** Mocks of a file's own functions, mocks that differ by file, and clashing names need the codegen. */
const needsCodegen = ["mocks_same_file", "included_source", "mocks_per_file", "same_names"];
const inputs = [...dialect, ...suites].filter(({ name }) => !needsCodegen.includes(name));
const textOf = ({ folder, sources }) =>
  sources.map((source) => readFileSync(join(folder, source), "utf8")).join("");
const mocksOf = (input) =>
  textOf(input).includes("CESTER_NO_MOCK")
    ? []
    : (textOf(input).match(/(?<=CESTER_MOCK_\w*FUNCTION\()\w+/g) ?? []);

async function conformsPlainly(input, command) {
  const wraps = mocksOf(input).map((name) => `-Wl,--wrap=${name}`);
  const suite = await buildPlainly(input.folder, [...command, "-w", ...input.sources, ...wraps]);
  const limit = input.timeout ? [`--cester-timeout=${input.timeout}`] : [];
  const { status, verdicts, stdout } = await verdictsOf(suite, limit);
  expect(verdicts, stdout.slice(-5000)).toEqual(input.verdicts);
  expect(status !== 0).toBe(input.fails);
}

describe("with gcc", () => {
  test.for(inputs)("$name", (input) => {
    const hasCxx = input.sources.some((source) => source.endsWith(".cpp"));
    return conformsPlainly(input, ["gcc", "-fno-builtin", ...(hasCxx ? cxxLibrary : [])]);
  });
});
const cxxLibrary = ["-Wl,--no-as-needed", "-lstdc++"];

describe("with tcc, whose linker has no --wrap", () => {
  const applies = (input) => input.sources.length === 1 && mocksOf(input).length === 0;
  test.for(inputs.filter(applies))("$name", (input) => conformsPlainly(input, ["tcc"]));

  test("several files, of which one has main", async () => {
    const folder = scratch({
      "a.c": `${header}CESTER_TEST(passes, _, cester_assert_true(1);)`,
      "b.c": `#define CESTER_NO_MAIN\n${header}CESTER_TEST(fails, _, cester_assert_true(0);)`,
    });
    const { verdicts } = await verdictsOf(await buildPlainly(folder, ["tcc", "a.c", "b.c"]));
    expect(verdicts).toEqual({ "a.passes": "pass", "b.fails": "fail" });
  });
});

const systemHeaders = ["stdio", "stdlib", "signal", "setjmp", "time", "fcntl", "sys/mman", "dirent"]
  .map((name) => `#include <${name}.h>\n`)
  .join("");
const cases = `
CESTER_TEST(passes, _, CESTER_CAPTURE_STDOUT(); puts(CESTER_TEMP_DIR());
  cester_assert_printf_contain("cester-"); CESTER_RELEASE_STDOUT();)
CESTER_TEST(crashes, _, raise(SIGSEGV);)
CESTER_TEST(hangs, _, pause();)
`;

describe.for([
  "gcc -std=c89",
  "gcc -std=c99 -O2",
  "gcc -std=c11 -D_POSIX_C_SOURCE=1",
  "gcc -std=c17 -D_XOPEN_SOURCE=700",
  "clang -std=c89",
  "clang -std=c17 -D_POSIX_C_SOURCE=200809L",
  "g++ -xc++ -std=c++98",
  "clang++ -xc++ -std=c++20",
  "musl-gcc -std=c89",
  "musl-gcc -std=c11 -D_POSIX_C_SOURCE=200809L",
  "i686-linux-gnu-gcc -std=c99",
])("%s", (command) => {
  test.for([
    ["first", header + systemHeaders],
    ["last", systemHeaders + header],
  ])("has no warning when it is included %s", async ([, includes]) => {
    const words = [...command.split(" "), "-Wall", "-Wextra", "-pedantic", "-Wshadow", "t.c"];
    const suite = await buildPlainly(scratch({ "t.c": includes + cases }), words);
    const { verdicts } = await verdictsOf(suite, ["--cester-timeout=1"]);
    expect(verdicts).toEqual({ "t.passes": "pass", "t.crashes": "fail", "t.hangs": "fail" });
  });
});
