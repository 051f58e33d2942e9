// A header may redefine a macro that the expander rewrites. What it adds must not be lost silently.
import { expect, test } from "vitest";
import { header, refusal } from "../support/suite.ts";

test.for([
  ["gcc", "CESTER_TEST(name, inst, body) CESTER_CASE(name) { body cester_assert_true(0); }"],
  ["clang", "CESTER_TEST CESTER_SKIP_TEST"],
])("%s stops at a header's `#define %s`", async ([CC, definition]) => {
  const files = {
    "strict.h": `#undef CESTER_TEST\n#define ${definition}\n`,
    "t.c": `${header}#include "strict.h"\nCESTER_BEFORE_ALL(t, ;)\nCESTER_TEST(one, t, ;)`,
  };
  const errors = await refusal(files, { env: { CC } });
  expect(errors).toMatch(/t\.c:4:.*a header redefines CESTER_TEST;/);
  expect(errors).not.toContain("CESTER_BEFORE_ALL");
});
