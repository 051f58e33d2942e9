// A test file's declaration of an exposed static is held to the type of its definition.
import { expect, test } from "vitest";
import { scratch } from "../support/shell.ts";
import { buildIn, header, refusal } from "../support/suite.ts";

const parser = `#include <stddef.h>
struct token { struct token *next; int kind; };
static int errors;
static const short widths[3] = {1, 2, 3};
static int digit(char c) { return c - '0'; }
static size_t count(const struct token *token) { return token ? 1 + count(token->next) : 0; }
static int (*convert)(char) = digit;
int parse(const char *s) { return digit(*s) + errors + widths[0] + (int)count(0) + convert(*s); }
`;
const expose = ["--expose", "lib/parser.c"];

test.each(["gcc", "clang"])("with %s, declarations that agree are used and faked", async (CC) => {
  const folder = scratch({
    "lib/parser.c": parser,
    "t.c": `${header}
struct token;
typedef char letter;
int digit(const letter), parse(const char *);
extern int errors, (*convert)(char);
extern const short widths[];
size_t count(const struct token *token);
CESTER_FAKE(digit);
CESTER_CASE(c) {
  cester_allow(digit, '1')->returns = 10;
  errors = 100;
  cester_assert_eq(121, parse("1"));
  cester_assert_eq(13, widths[2] + count(NULL) + convert('1'));
}`,
    "u.cpp": `${header}
extern "C" { int digit(char); }
extern int errors;
CESTER_CASE(cpp) { cester_assert_eq(7, digit('7') + errors); }`,
  });
  const suite = await buildIn(folder, [...expose, "t.c", "u.cpp"], { CC, CFLAGS: "-O2 -g0" });
  expect((await suite.json()).verdicts).toEqual({ c: "pass", cpp: "pass" });
});

test.each([
  ["gcc", "double digit(double);", "digit(1)", "double digit(double)", 5, "int digit(char)"],
  ["clang", "int digit(int);", "digit(1)", "int digit(int)", 5, "int digit(char)"],
  ["gcc", "int digit();", "digit(1)", "int digit()", 5, "int digit(char)"],
  ["clang", "extern unsigned errors;", "errors = 1", "unsigned int errors", 3, "int errors"],
  [
    "clang",
    "extern short widths[3];",
    "widths[0] = 1",
    "short widths[3]",
    4,
    "const short widths[3]",
  ],
  ["gcc", "float digit(char); CESTER_FAKE(digit);", "", "float digit(char)", 5, "int digit(char)"],
  [
    "gcc",
    "CESTER_MOCK_SIMPLE_FUNCTION(digit(void), int, 1)",
    "",
    "int digit(void)",
    5,
    "int digit(char)",
  ],
])("%s refuses %s", async (CC, declaration, use, declared, line, defined) => {
  const files = {
    "lib/parser.c": parser,
    "t.c": `${header}${declaration}\nCESTER_CASE(c) { ${use}; }`,
  };
  const errors = await refusal(files, { env: { CC }, words: expose });
  expect(errors).toMatch(/^t\.c:2:1: error: /m);
  expect(errors).toContain(`is declared as \`${declared}\`, which disagrees with its definition`);
  expect(errors).toContain(`lib/parser.c:${line}:1: note: it is defined as \`${defined}\``);
});

test.each([
  [
    "struct token { int kind; struct token *next; }; size_t count(const struct token *);",
    "count(0)",
    "a struct, an enum or a typedef in it differs between the two files",
  ],
  ["", "extern int errors; errors = 1", "write `extern int errors;` outside any function"],
])("what cannot be told from the spelling is explained: %s", async (declaration, use, help) => {
  const files = {
    "lib/parser.c": parser,
    "t.c": `${header}${declaration}\nCESTER_CASE(c) { ${use}; }`,
  };
  expect(await refusal(files, { words: expose })).toContain(help);
});
