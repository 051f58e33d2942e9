// The flags that keep calls within reach of mocks leave the user's own checks on.
import { expect, test } from "vitest";
import { build, expectNamedVerdicts, header, refusal } from "../support/suite.ts";

const code = `#include <string.h>
  char name[4], spare[64];
  void set_name(const char *text) { strcpy(name, text); }`;
const cases = `${header}void set_name(const char *);
  CESTER_CASE(passes) { set_name("abc"); }
  CESTER_CASE(fails) { set_name("abcd"); }\n`;

test.for(["gcc", "clang"])("%s: fortification guards a global buffer", async (CC) => {
  const env = { CC, CFLAGS: "-O2 -D_FORTIFY_SOURCE=2" };
  const suite = await build({ "code.c": code, "t.c": cases }, { env });
  expectNamedVerdicts(await suite.json(), 2);
});

test("clang's AddressSanitizer guards a global buffer, and a call in the same source is mocked", async () => {
  const files = {
    "code.c": `${code} int rate(void) { return 1; } int cost(void) { return 10 * rate(); }`,
    "t.c": `${cases}CESTER_MOCK_SIMPLE_FUNCTION(rate(void), int, 5)
      int cost(void); CESTER_CASE(passes_with_mock) { cester_assert_int_eq(50, cost()); }`,
  };
  const suite = await build(files, { env: { CC: "clang", CFLAGS: "-O2 -fsanitize=address" } });
  expectNamedVerdicts(await suite.json(), 3);
});

test("gcc still checks the formats of printf", async () => {
  const source = 'CESTER_CASE(a) { printf("%s", 1); }';
  const env = { CC: "gcc", CFLAGS: "-Wall -Werror" };
  expect(await refusal(source, { env })).toMatch(/t.c:2:.*-Werror=format/);
});
