// The suite options of `cester run`.
import { expect, test } from "vitest";
import { cester, scratch } from "../support/shell.ts";
import { build, header, refusal } from "../support/suite.ts";

test("--isolate gives each case a fresh state", async () => {
  const source = `static int count; CESTER_BEFORE_ALL(_, (void)0;)
    CESTER_TEST(first, _, cester_assert_int_eq(1, ++count);)
    CESTER_TEST(second, _, cester_assert_int_eq(1, ++count);)`;
  const verdictsWith = async (words) => (await (await build(source, { words })).json()).verdicts;
  expect(await verdictsWith([])).toEqual({ first: "pass", second: "fail" });
  expect(await verdictsWith(["--isolate"])).toEqual({ first: "pass", second: "pass" });
});

test("--expose takes only sources", async () => {
  const files = { "t.c": "", "t.h": "" };
  expect(await refusal(files, { words: ["--expose", "t.h"] })).toContain(
    "t.h: error: `--expose` takes C or C++ sources",
  );
});

test("the binary is told the command that built it, for its hint on rerunning a case", async () => {
  const cwd = scratch({ "a b.c": `${header}CESTER_TEST(a, _, puts(getenv("CESTER_RERUN"));)` });
  const words = ["run", "--timeout", "5", "a b.c", "--", "--cester-nocolor"];
  const { stdout } = await cester(words, { cwd, env: { npm_command: "exec" } });
  expect(stdout).toContain("npx cester run --timeout 5 'a b.c' --\n");
});

test("--expose adds a source whose statics a test can use, even at -O2", async () => {
  const cwd = scratch({
    "code.c": "static int twice(int n) { return 2 * n; }\nint four(void) { return twice(2); }\n",
    "t.c": `${header}int twice(int n);\nCESTER_TEST(a, _, cester_assert_int_eq(6, twice(3));)`,
  });
  const statusWith = async (...words) =>
    (await cester(["run", "t.c", ...words], { cwd, env: { CFLAGS: "-O2" } })).status;
  expect(await statusWith("code.c")).toBe(1);
  expect(await statusWith("--expose", "c*.c")).toBe(0);
});
