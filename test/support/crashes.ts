// Test files of one name whose cases crash in a library, and the stacks that they should show.
const crashing = (name) =>
  `#include <exotic/cester.h>\nint load(int *at);\nCESTER_TEST(${name}, _,\n  load(NULL);\n)\n`;

export const crashingFiles = {
  "code.c": "int load(int *at) { return *at; }\n",
  "a/t.c": crashing("one"),
  "b/t.c": crashing("two"),
  "t.c": crashing("three"),
};

export const crashingStacks = [
  "  in load at code.c:1\n  called from one at a/t.c:4\n",
  "  in load at code.c:1\n  called from two at b/t.c:4\n",
  "  in load at code.c:1\n  called from three at t.c:4\n",
];
