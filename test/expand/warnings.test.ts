// The header and the expander add no warning to a strict build, and hide none that the user needs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkout, run, scratch } from "../support/shell.ts";
import { expansionOf, header } from "../support/sources.ts";

const everyMacro = readFileSync(join(import.meta.dirname, "strict/every_macro.c"), "utf8");
const gcc =
  "-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wcast-qual -Wundef -Wredundant-decls " +
  "-Wmissing-declarations -Wdouble-promotion -Wunused-macros";
const gxx = `${gcc} -xc++ -Wold-style-cast -Wuseless-cast -Wzero-as-null-pointer-constant`;

function compile(command, text) {
  const [compiler, ...flags] = command.split(" ");
  const include = join(checkout, "c-runtime/include");
  const cwd = scratch({ "a.c": text });
  return run(compiler, [...flags, "-I", include, "-c", "a.c"], { cwd, env: { LC_ALL: "C" } });
}

test.for([
  `gcc -std=c89 ${gcc} -Wbad-function-cast -Wmissing-prototypes`,
  `gcc -O2 -ffast-math ${gcc}`,
  `g++ -std=c++98 ${gxx}`,
  `g++ -O2 -ffast-math ${gxx}`,
  "clang -std=c89 -Weverything",
  "clang -O2 -ffast-math -Weverything",
  "clang++ -xc++ -std=c++98 -Weverything",
  "clang++ -xc++ -std=c++17 -ffast-math -Weverything",
])("%s is silent, with and without the expander", async (command) => {
  for (const text of [everyMacro, expansionOf(everyMacro)]) {
    expect(await compile(command, text)).toMatchObject({ status: 0, stderr: "" });
  }
});

// Bazel compiles the link step's code with the user's flags.
test.for([`gcc -std=c89 ${gcc} -Wmissing-prototypes`, "clang -std=c89 -Weverything"])(
  "%s is silent on every allocator's hook",
  async (command) => {
    const path = join(checkout, "c-runtime/include/exotic/cester/hooks.h");
    const macros = readFileSync(path, "utf8").match(/(?<=#define )CESTER__HOOK_\w+/g);
    expect(macros).toContain("CESTER__HOOK_free");
    const hooks = macros.map((macro, index) => `${macro}(hook_${index}, real)\n`).join("");
    const text = `#include "exotic/cester/hooks.h"\nvoid real(void);\n${hooks}`;
    expect(await compile(command, text)).toMatchObject({ status: 0, stderr: "" });
  },
);

test.for(["gcc", "clang"])("%s still warns about the user's own code", async (compiler) => {
  const text = `${header}CESTER_MOCK_FUNCTION(rand(void), int,\n  puts("called");\n)
CESTER_CASE(a) {\n  int unused;\n}\nCESTER_TEST(b, t,\n  int other;\n)`;
  const { stderr } = await compile(`${compiler} -Wall`, expansionOf(text));
  expect(stderr).toMatch(/^a\.c:4:\d+: warning: .*(-Wreturn-type)/m);
  expect(stderr).toMatch(/^a\.c:6:\d+: warning: unused variable/m);
  expect(stderr).toMatch(/^a\.c:9:\d+: warning: unused variable/m);
});

const refused = {
  'cester_assert_str_eq(L"apple", L"anchor");': "the_operand_must_be_a_string_of_char",
  'const char *p = "a"; cester_assert_str_ne("a", &p);': "the_operand_must_be_a_string_of_char",
  'cester_assert_printf_contain(L"apple");': "the_operand_must_be_a_string_of_char",
  "int a = 1; cester_assert_cmp(a, =, 2);": "read-only|const-qualified|lvalue required",
  "} CESTER_RANGE_CASE(r, n, 2, 1) {": "the range `r` needs",
  "} CESTER_RANGE_CASE(r, n, 0, 100000) {": "the range `r` needs",
  "} CESTER_RANGE_CASE(r, n, 4294967296, 4294967297) {": "the range `r` needs",
};

test.for(["gcc", "clang", "g++ -xc++"])("%s refuses what would be misjudged", async (compiler) => {
  for (const [code, message] of Object.entries(refused)) {
    const { status, stderr } = await compile(compiler, `${header}CESTER_CASE(a) { ${code} }`);
    expect(stderr, code).toMatch(new RegExp(message));
    expect(stderr, code).toContain("a.c:2:");
    expect(status).toBe(1);
  }
});

test.for(["gcc", "g++ -xc++"])(
  "under %s, no header redefines another's macro",
  async (compiler) => {
    // In a system header, the compiler says nothing of this unless it is asked.
    const { status, stderr } = await compile(`${compiler} -Wsystem-headers`, everyMacro);
    expect(stderr).not.toMatch(/"cester_\w+" redefined/i);
    expect(status).toBe(0);
  },
);
