import { expect, test } from "vitest";
import { cester, scratch } from "../support/shell.ts";

const cwd = scratch({
  "a/util_test.c": "CESTER_TEST(one, t,)\n#ifdef X\n  CESTER_SKIP_TEST(two, t,)\n#endif\n",
  "b/util_test.c": '#include "cases.h"\n',
  "c/util_test.c": "int helper;\n",
  "inc/cases.h": "CESTER_TEST(three, t,)\n",
  "-[x] $;.c": "CESTER_TEST(odd, t,)\n",
  "bad.c": "CESTER_TEST(open, t,\n",
});
const list = (...words) => cester(["list", ...words], { cwd });

test("ids tell apart the files that have cases", async () => {
  expect(await list("*/*_test.c")).toMatchObject({
    status: 0,
    output: "util_test.one\nutil_test.two\n",
  });
  const { output } = await list("*/*_test.c", "-I", "inc");
  expect(output).toBe("a/util_test.one\na/util_test.two\nb/util_test.three\n");
});

test("--json gives kinds and places", async () => {
  const file = "a/util_test.c";
  expect(JSON.parse((await list(file, "--json")).stdout)).toEqual([
    {
      id: "util_test.one",
      name: "one",
      kind: "test",
      file,
      line: 1,
      column: 1,
      conditional: false,
    },
    { id: "util_test.two", name: "two", kind: "skip", file, line: 3, column: 3, conditional: true },
  ]);
});

test("an odd file name stays a file name", async () => {
  expect((await list("--", "-[x] $;.c")).output).toBe("-[x] $;.odd\n");
});

test.each([
  ["c/util_test.c", 0, "cester: warning: these files hold no cases\n"],
  ["*.cpp", 1, "cester: error: no file matches `*.cpp`\n"],
  ["bad.c", 1, "bad.c:1:1: error: this `CESTER_TEST` is never closed\n"],
])("%s lists nothing, and says why", async (pattern, status, message) => {
  expect(await list(pattern)).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
