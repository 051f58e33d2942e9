import {
  appendFileSync,
  existsSync,
  readFileSync,
  rmSync,
  truncateSync,
  utimesSync,
} from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { builtProject, PASSES, preamble, testFile } from "../support/cmake.ts";
import { start } from "../support/shell.ts";
import { report, reportAsDocumented } from "./support.ts";

// Each way to go wrong is chosen by a file, so that one build serves them all.
const SWITCHES = `#include <signal.h>
#include <unistd.h>
static int on(const char *name) { return access(name, F_OK) == 0; }
static pid_t runner;
static void late(void) { if (on("late") && getpid() == runner) _exit(3); }
__attribute__((constructor)) static void early(void) {
  runner = getpid();
  if (on("early")) { fputs("no licence\\n", stderr); raise(SIGKILL); }
  atexit(late);
}`;
const CASES = {
  first: PASSES,
  second: 'printf("<b>&amp; ]]> \\x1b[31m\\n"); cester_assert_false(on("fail"));',
  later: 'CESTER_SKIP("not today");',
};
const lists = (keywords = "") => `${preamble()}add_subdirectory(sub)
cester_test(s SOURCES a.c ${keywords})
`;
const GREEN = {
  "s.a.first": "pass",
  "s.a.second": "pass",
  "s.a.later": "skip",
  plain: "pass",
  off: "skip",
  declines: "skip",
};
const ours = (verdict) => ({
  ...GREEN,
  "s.a.first": verdict,
  "s.a.second": verdict,
  "s.a.later": verdict,
});

let project: Awaited<ReturnType<typeof builtProject>>;
const now = (...words) => report(project.source, "build", ...words);

/** Runs ctest while the named switch is on. */
async function ctestWith(name) {
  project.write({ [`build/${name}`]: "" });
  await project.ctest();
  rmSync(join(project.folder, name));
  return now();
}

beforeAll(async () => {
  const files = {
    "CMakeLists.txt": lists(),
    "a.c": testFile(CASES, SWITCHES),
    "sub/CMakeLists.txt": `add_test(NAME plain COMMAND sh -c [[echo said so
if test -e ../hang; then touch ../hanging; while test -e ../hang; do sleep 0.05; done; fi
! test -e ../fail]])
add_test(NAME off COMMAND false)
add_test(NAME declines COMMAND sh -c "exit 9")
set_tests_properties(off PROPERTIES DISABLED TRUE)
set_tests_properties(declines PROPERTIES SKIP_RETURN_CODE 9)`,
  };
  project = await builtProject(files, { name: "a project" });
});

test("a build that was never tested has only errors", async () => {
  expect((await now()).verdicts).toEqual({ ...ours("error"), plain: "error", declines: "error" });
});

test("the documented command merges a run, and can be repeated", async () => {
  await project.ctest("-j", "2");
  const first = await reportAsDocumented(project.source, "build");
  expect(first.verdicts).toEqual(GREEN);
  expect(first.output).toBe("3 passed, 0 failed, 3 skipped\n");
  expect((await now()).output).toBe(first.output);
});

test("failures keep their place and their output", async () => {
  const { verdicts, cases, texts, stdout } = await ctestWith("fail");
  expect(verdicts).toEqual({ ...GREEN, "s.a.second": "fail", plain: "fail" });
  const line =
    readFileSync(join(project.source, "a.c"), "utf8")
      .split("\n")
      .indexOf("CESTER_TEST(second, _,") + 1;
  expect(cases.find(({ name }) => name === "second")).toMatchObject({ file: "a.c", line });
  expect(texts["s.a.second"]).toContain("<b>&amp; ]]> \\x1b[31m");
  expect(texts.plain).toContain("said so");
  expect(stdout).toContain(`a.c:${line}: fail: s.a.second: `);
});

test("a test killed before it wrote is an error, though its last result is still there", async () => {
  await project.ctest();
  const { verdicts, texts } = await ctestWith("early");
  expect(verdicts).toMatchObject(ours("error"));
  expect(texts["s.a.first"]).toContain("no licence");
});

test("a test that fails after writing its result is an error", async () => {
  const { cases } = await ctestWith("late");
  expect(cases.filter(({ verdict }) => verdict === "error")).toHaveLength(3);
});

test("a failure that only ctest saw is still known after its log is emptied", async () => {
  await ctestWith("late");
  await project.ctest("-N");
  expect((await now()).cases.filter(({ name }) => name === "the run")).toHaveLength(3);
});

test("a dashboard run is read too", async () => {
  project.write({ "build/fail": "" });
  await project.ctest("-T", "Test");
  rmSync(join(project.folder, "fail"));
  const { verdicts, texts } = await now();
  expect(verdicts).toEqual({ ...GREEN, "s.a.second": "fail", plain: "fail" });
  expect(texts.plain).toContain("said so");
});

test("a result that is gone or cut short is an error", async () => {
  await project.ctest();
  rmSync(join(project.folder, "cester-results/s.a.first.xml"));
  truncateSync(join(project.folder, "cester-results/s.a.second.xml"), 200);
  expect((await now()).verdicts).toEqual({ ...GREEN, "s.a.first": "error", "s.a.second": "error" });
});

test("what a subset left out is an error, or absent with --partial", async () => {
  await project.ctest();
  await project.ctest("-R", "first");
  const left = { plain: "error", declines: "error", "s.a.first": "pass" };
  expect((await now()).verdicts).toEqual({ ...ours("error"), ...left });
  expect((await now("--partial")).verdicts).toEqual({ "s.a.first": "pass" });
});

test("a ctest that was killed does not inherit the run before it", async () => {
  await project.ctest();
  project.write({ "build/hang": "" });
  const { child, done } = start("ctest", [], { cwd: project.folder });
  await vi.waitUntil(() => existsSync(join(project.folder, "hanging")), 60_000);
  child.kill("SIGKILL");
  rmSync(join(project.folder, "hang"));
  await done;
  expect((await now()).verdicts.plain).toBe("error");
});

test("with the log emptied, results are judged by their age", async () => {
  await project.ctest();
  await project.ctest("-N");
  utimesSync(join(project.folder, "cester-results/s.a.first.xml"), 1000, 1000);
  const { verdicts, stderr } = await now();
  expect(stderr).toContain("judged by the times of files");
  expect(verdicts).toMatchObject({ "s.a.first": "error", "s.a.second": "pass", plain: "error" });
});

test("an edit, a failed build and a build with no run each void the results", async () => {
  await project.ctest();
  appendFileSync(join(project.source, "a.c"), "int broken = ;\n");
  expect((await now()).texts["s.a.first"]).toContain("a.c has changed since");
  await project.tryBuild();
  expect((await now()).verdicts).toEqual({ ...ours("error"), "s.NOT_BUILT": "error" });

  project.write({ "a.c": testFile({ first: PASSES }) });
  await project.build();
  const others = { plain: "pass", off: "skip", declines: "skip" };
  const rebuilt = await now();
  expect(rebuilt.verdicts).toEqual({ ...others, "s.a.first": "error" });
  expect(rebuilt.texts["s.a.first"]).toContain("has not run since");
});

test("shards are merged, and what other layouts left is not read", async () => {
  await project.ctest();
  const old = readFileSync(join(project.folder, "cester-results/s.a.first.xml"));
  project.write({ "a.c": testFile(CASES, SWITCHES), "CMakeLists.txt": lists("SHARDS 4") });
  await project.build();
  project.write({ "build/cester-results/s.a.first.xml": old });
  await project.ctest();
  expect((await now()).verdicts).toEqual(GREEN);
});
