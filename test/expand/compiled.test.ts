// What the scanner and the expander say, held against real compilers and the real binary.
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cester, must, scratch } from "../support/shell.ts";
import { header, runSuite } from "../support/sources.ts";

const filler = fc.constantFrom(
  "",
  " ",
  "\n\n",
  "\f",
  "\\\n",
  "/* ) ' CESTER_TEST(no, t,) */",
  '// " (\n',
  "\n#if 0\n:)\n#endif\n",
);
const statement = fc.constantFrom(
  "",
  "{ int a = 1, b = 2; (void)a, (void)b; }",
  "(void)\")'/*\"; (void)')';",
  "<% (void)0; %>",
);
const piece = fc.record({
  shape: fc.constantFrom(
    "test",
    "skip",
    "todo",
    "made",
    "pasted",
    "alias",
    "row",
    "range",
    "included",
  ),
  condition: fc.constantFrom("", "", "#if 0", "#if TWO == 2", "#ifdef UNSET", "#ifndef UNSET"),
  stem: fc.constantFrom("a", "_", "main", "é", "9", "CESTER_TEST"),
  passes: fc.boolean(),
  gaps: fc.tuple(filler, filler),
  statement,
});

const prelude = `${header}#define TWO 2
#define MADE(name, ...) CESTER_TEST(name, t, __VA_ARGS__)
#define PASTED(a, b, check) MADE(a##b, check)
#define ALIAS CESTER_TEST
`;

/** A source, with the verdict of each case that is built. A written case also checks its own line. */
function generate(file, pieces, files) {
  const verdicts = [];
  let text = prelude;
  const nextLine = (more) => (text + more).split("\n").length;
  pieces.forEach(({ shape, condition, stem, passes, gaps, statement }, index) => {
    const name = `${stem}${index}`;
    const check = `cester_assert_true(${Number(passes)});`;
    text += `${condition}\n`;
    const written = (macro, more = "") => {
      // A directive before the body would leave the case to the header.
      const head = `${macro}(${gaps[0].includes("#") ? "" : gaps[0]}${name}, t,${more}${gaps[1]}${statement}\n`;
      return `${head}cester_assert_int_eq(__LINE__, ${nextLine(head)});\n${check})`;
    };
    const include = `${file}_${index}.inc`;
    if (shape === "included") files[include] = `CESTER_TEST(${name}, t, ${check})\n`;
    const [source, ...suffixes] = {
      test: [written("CESTER_TEST"), ""],
      skip: [written("CESTER_SKIP_TEST"), ""],
      todo: [written("CESTER_TODO_TEST"), ""],
      made: [`MADE(${name}, ${statement} ${check})`, ""],
      pasted: [`PASTED(${stem}, ${index}, ${check})`, ""],
      alias: [`ALIAS(${name}, t, ${check})`, ""],
      row: [
        `${written("CESTER_TABLE_TEST", "int, row,")}\nCESTER_ROW(${name}, x, 1) CESTER_ROW(${name}, y, 2)`,
        ".x",
        ".y",
      ],
      range: [written("CESTER_RANGE_TEST", "n, -1, TWO,"), ".-1", ".0", ".1", ".2"],
      included: [`#include "${include}"`, ""],
    }[shape];
    text += `${source}\n${condition && "#endif"}\n`;
    const verdict = ["skip", "todo"].includes(shape) ? "skip" : passes ? "pass" : "fail";
    if (condition === "#if 0" || condition === "#ifdef UNSET") return;
    verdicts.push(...suffixes.map((suffix) => [`${file}.${name}${suffix}`, verdict]));
  });
  files[`${file}.c`] = text;
  return verdicts;
}

test("the scanner lists what is compiled, and expansion keeps every line and verdict", async () => {
  const suite = fc.array(fc.array(piece, { maxLength: 40, size: "max" }), {
    minLength: 3,
    maxLength: 3,
  });
  const property = fc.asyncProperty(suite, async (sources) => {
    const files = {};
    const verdicts = sources.flatMap((pieces, index) => generate(`f${index}`, pieces, files));
    const cwd = scratch(files);
    const ran = await runSuite(cwd, ["*.c"]);
    expect(ran.map(({ id, verdict }) => [id, verdict])).toEqual(verdicts);

    const compiled = (await must(join(cwd, "suite"), ["--cester-list"])).stdout
      .split("\n")
      .filter(Boolean);
    const listed = JSON.parse((await cester(["list", "*.c", "--json"], { cwd })).stdout);
    const built = listed.filter(({ id, conditional }) => !conditional || compiled.includes(id));
    expect(built.map(({ id }) => id)).toEqual(compiled);
    expect(built.map(({ line }) => line)).toEqual(ran.map(({ line }) => line));
  });
  await fc.assert(property, { seed: 1, numRuns: 3, endOnFailure: true });
});

test("members and declarations named like allocators compile, and real calls stay watched", async () => {
  const cwd = scratch({
    "common.h": header,
    "c_test.c": `#include "common.h"
void *malloc(size_t size);
struct pool { void *(*malloc)(size_t); void (*free)(void *); };
static void *own(size_t size) { static char room[8]; return size ? room : 0; }
static struct pool pool = {own, 0};
CESTER_TEST(member, t, pool.malloc(1); cester_assert_null((&pool)->malloc(0));)
#define TAKE(size) pool.malloc(size)
CESTER_TEST(in_a_macro, t, cester_assert_not_null(TAKE(1));)
CESTER_TEST(leaks, t, cester_assert_not_null(malloc(1));)
`,
    "cpp_test.cpp": `${header}namespace arena { static int calloc(int a, int b) { return a * b; } }
CESTER_TEST(scoped, t, cester_assert_int_eq(arena::calloc(2, arena::calloc(1, 3)), 6);)
CESTER_TEST(leaks, t, cester_assert_not_null(std::calloc(1, 1));)
`,
  });
  const ran = await runSuite(cwd, ["c_test.c", "cpp_test.cpp"]);
  expect(ran.map(({ id, verdict }) => `${id} ${verdict}`)).toEqual([
    "c_test.member pass",
    "c_test.in_a_macro pass",
    "c_test.leaks fail",
    "cpp_test.scoped pass",
    "cpp_test.leaks fail",
  ]);
});

test("a mock in C++ reaches a function of either linkage, wherever that is declared", async () => {
  const mock = (name) => `CESTER_MOCK_SIMPLE_FUNCTION(${name}(int n), int, 7)\n`;
  const check = (name) => `CESTER_CASE(mocked) {
    cester_assert_int_eq(7, ${name}(1));
    cester_assert_int_eq(7, calls_${name}(1));
    cester_assert_int_eq(1, __real_${name}(1));
  }\n`;
  const library = (name) =>
    `int ${name}(int n) { return n; } int calls_${name}(int n) { return ${name}(n); }`;
  const inC = (name) => `extern "C" int ${name}(int);\n`;
  const tests = {
    undeclared: inC("calls_plain") + mock("plain") + inC("other") + check("plain"),
    declared_later: mock("plain") + inC("plain") + inC("calls_plain") + check("plain"),
    included_later: `${mock("plain")}#include "plain.h"\n${check("plain")}`,
    unnamed: `#include "plain.h"\nnamespace {\n${mock("plain")}${check("plain")}}`,
    mangled_earlier: `#include "mangled.h"\n${mock("mangled")}${check("mangled")}`,
    mangled_later: `${mock("mangled")}#include "mangled.h"\n${check("mangled")}`,
  };
  const cwd = scratch({
    "plain.c": library("plain"),
    "plain.h": 'extern "C" { int plain(int); int calls_plain(int); }',
    "mangled.cpp": library("mangled"),
    "mangled.h": "int mangled(int); int calls_mangled(int);",
    ...Object.fromEntries(
      Object.entries(tests).map(([name, text]) => [`${name}.cpp`, header + text]),
    ),
  });
  const ran = await runSuite(cwd, ["*.c", "*.cpp"]);
  expect(ran.map(({ id, verdict }) => `${id} ${verdict}`)).toEqual(
    Object.keys(tests)
      .sort()
      .map((name) => `${name}.mocked pass`),
  );
});
