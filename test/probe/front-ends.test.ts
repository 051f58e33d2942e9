// Under CMake, the types are found again whenever a header changes them.
import { expect, test } from "vitest";
import { builtProject, preamble } from "../support/cmake.ts";
import { header } from "../support/suite.ts";

test("a change to a struct in a header reaches the fakes and the assertions", async () => {
  const declarations = (fields) => `struct size { ${fields} }; struct size measure(struct size);`;
  const project = await builtProject({
    "CMakeLists.txt": `${preamble()}
cester_test(s SOURCES a_test.c)
target_include_directories(s PRIVATE include)`,
    "include/size.h": declarations("int width;"),
    // The test file itself names neither a fake nor an assertion.
    "include/helpers.h": `${header}#include <size.h>
CESTER_FAKE(measure);
#define SAME(a, b) cester_assert_eq(a, b)
static inline void allow_all(struct size size) { cester_allow(measure)->returns = size; }`,
    "a_test.c": `#include <helpers.h>
CESTER_CASE(alike) {
  struct size wide = {1}, other;
  memset(&other, 0xFF, sizeof other);
  other.width = 1;
  allow_all(other);
  SAME(wide, measure(wide));
}`,
  });
  expect((await project.ctest()).verdicts).toEqual({ "s.a_test.alike": "pass" });

  project.write({ "include/size.h": declarations("int width; long height;") });
  await project.build();
  const { verdicts, stdout } = await project.ctest();
  expect(verdicts).toEqual({ "s.a_test.alike": "fail" });
  expect(stdout).toContain(".height: 0 != -1");
});
