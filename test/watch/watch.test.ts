import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { docBlock, PASSES, testFile } from "../support/cmake.ts";
import { cacheEnv, cester, cesterProgram, scratch, start, write } from "../support/shell.ts";
import { openTerminal } from "./terminal.ts";

const ENDED = /^(PASSED|FAILED|BUILD FAILED).*\n+Watching\..*quit/m;
const HANGS = testFile(
  {
    hangs:
      'FILE *file = fopen("pid", "w"); fprintf(file, "%d", (int)getpid()); fclose(file); for (;;) pause();',
  },
  "#include <unistd.h>",
);
const LARGE =
  "char *block = (char *)malloc(64 << 20); memset(block, 1, 64 << 20); free(block); usleep(150000);";

/** The verdict of each case that was shown. */
const shown = (text) =>
  Object.fromEntries(
    [...text.matchAll(/^(pass|FAIL|skip) .* (\S+\.\S+)$/gm)].map(([, word, id]) => [id, word]),
  );

/** Waits for the case that hangs, and gives a check that its process is gone. */
async function hanging(folder) {
  const path = join(folder, "pid");
  const pid = await vi.waitUntil(() => existsSync(path) && readFileSync(path, "utf8"), 90_000);
  rmSync(path);
  return () => vi.waitUntil(() => !existsSync(`/proc/${pid}/fd/0`), 30_000);
}

describe("in a terminal", () => {
  const temporary = scratch();
  const folder = scratch({
    "src/answer.h": "#define ANSWER 41\nint answer(void);\n",
    "src/answer.c": '#include "answer.h"\nint answer(void) { return ANSWER; }\n',
    "test/a_test.c": testFile(
      { large: LARGE + PASSES, answers: 'puts("\\x1b[2J"); cester_assert_int_eq(42, answer());' },
      "#include <unistd.h>\nint answer(void);\nCESTER_OPTIONS(CESTER_OUTPUT_TAP(); CESTER_CHANGE_STREAM(stderr);)",
    ),
  });
  const saveByRename = (name, text) => {
    write(folder, { "saving~": text });
    renameSync(join(folder, "saving~"), join(folder, name));
  };
  const BOTH_PASS = { "a_test.large": "pass", "a_test.answers": "pass" };
  let terminal: Awaited<ReturnType<typeof openTerminal>>;
  const next = async () => shown(await terminal.until(ENDED));

  beforeAll(async () => {
    terminal = await openTerminal(folder, { TMPDIR: temporary });
    await terminal.enter(`stty -g > before; ${docBlock("ides.md", "--watch").trim()}`);
  });

  test("each case has its time and memory, whatever format its file chose", async () => {
    const text = await terminal.until(ENDED);
    const [, time, unit, memory] = /^pass +([\d.]+) (m?s) +([\d.]+) MB +a_test\.large/m.exec(text);
    expect(time * (unit === "s" ? 1000 : 1)).toBeGreaterThanOrEqual(150);
    expect(Number(memory)).toBeGreaterThan(60);
    expect(Number(/^FAIL .* ([\d.]+) MB +a_test\.answers/m.exec(text)[1])).toBeLessThan(30);
    expect(text).toMatch(
      /\\x1b\[2J[\s\S]*expected 42, received 41[\s\S]*FAILED all cases: 1 passed, 1 failed/,
    );
  });

  test("a pick runs its cases, and the failures outlast it", async () => {
    await terminal.type("plarx");
    await terminal.keys("BSpace", "Enter");
    expect(await next()).toEqual({ "a_test.large": "pass" });
    await terminal.keys("f");
    expect(await next()).toEqual({ "a_test.answers": "FAIL" });
    await terminal.keys("Enter");
    expect(await next()).toEqual({ "a_test.answers": "FAIL" });
    await terminal.type("pnosuch\r");
    expect(await terminal.until(ENDED)).toMatch(/no case matches[\s\S]*^FAILED/m);
    await terminal.type("p-large\r");
    expect(await next()).toEqual({ "a_test.answers": "FAIL" });
  });

  test("a header that is saved by rename rebuilds, and the pick holds until `a`", async () => {
    saveByRename("src/answer.h", "#define ANSWER 42\n");
    expect(await next()).toEqual({ "a_test.answers": "pass" });
    await terminal.keys("a");
    expect(await next()).toEqual(BOTH_PASS);
    await terminal.keys("f");
    await terminal.until(/No case has failed/);
  });

  test("a new file is taken, and a failed build waits for the header that it lacks", async () => {
    write(folder, {
      "test/b_test.c": testFile({ fresh: "cester_assert_true(NEW);" }, '#include "new.h"'),
    });
    expect(await terminal.until(ENDED)).toMatch(/new\.h[\s\S]*BUILD FAILED/);
    write(folder, { "test/new.h": "#error not yet\n" });
    expect(await terminal.until(ENDED)).toMatch(/not yet[\s\S]*BUILD FAILED/);
    write(folder, { "test/new.h": "#define NEW 1\n" });
    expect(await next()).toEqual({ ...BOTH_PASS, "b_test.fresh": "pass" });
  });

  test("Ctrl-C or a save interrupts a case that hangs", async () => {
    saveByRename("test/b_test.c", HANGS);
    let ended = await hanging(folder);
    await terminal.keys("C-c");
    expect(shown(await terminal.until(/^INTERRUPTED/m))["b_test.hangs"]).toBe("FAIL");
    await ended();
    await terminal.keys("f");
    ended = await hanging(folder);
    rmSync(join(folder, "test/b_test.c"));
    await terminal.until(/^INTERRUPTED/m);
    expect(await next()).toEqual(BOTH_PASS);
    await ended();
  });

  test("it can be suspended, and `q` leaves the terminal as it was", async () => {
    await terminal.keys("C-z");
    await terminal.until(/Stopped/);
    // A shell mends the terminal after a job that it resumed, so that part is checked on a new one.
    await terminal.enter("fg; echo status $?");
    await terminal.until(/^node .*--watch/m);
    await terminal.keys("a");
    expect(await next()).toEqual(BOTH_PASS);
    await terminal.keys("q");
    await terminal.until(/^status 0/m);

    const script = `node ${JSON.stringify(cesterProgram)} run --watch broken.c; echo status $?; stty -g > after; echo saved`;
    write(folder, { "again.sh": script, "broken.c": "#error on purpose\n" });
    await terminal.enter("sh again.sh");
    await terminal.until(/^BUILD FAILED/m);
    await terminal.keys("C-c");
    await terminal.until(/^status 1\nsaved/m);
    expect(readFileSync(join(folder, "after"), "utf8")).toBe(
      readFileSync(join(folder, "before"), "utf8"),
    );
    expect(readdirSync(temporary)).toEqual([]);
  });
});

test("with no terminal it keeps watching, and a signal ends it with its cases", async () => {
  const cwd = scratch({ "a.c": HANGS });
  const temporary = scratch();
  const env = { ...cacheEnv, TMPDIR: temporary };
  const { child, done } = start("node", [cesterProgram, "run", "--watch", "a.c"], { cwd, env });
  await hanging(cwd);
  write(cwd, { "a.c": `${HANGS}\n` });
  const ended = await hanging(cwd);
  child.kill("SIGTERM");
  const { status, stdout } = await done;
  await ended();
  expect([status, readdirSync(temporary)]).toEqual([143, []]);
  expect(stdout).not.toContain("\x1b");
});

test("a save in the middle of a build is not lost", async () => {
  const cwd = scratch({
    "a.c": testFile({ value: "cester_assert_true(VALUE);" }, '#include "value.h"'),
    "value.h": "#define VALUE 1\n",
    "cc.sh": `cc "$@" || exit
case "$*" in *" -c "*/a.c*) grep -q 0 value.h || echo '#define VALUE 0' > value.h ;; esac`,
  });
  const env = { ...cacheEnv, CC: "sh cc.sh" };
  const { child, done } = start("node", [cesterProgram, "run", "--watch", "a.c"], { cwd, env });
  let text = "";
  child.stdout.on("data", (chunk) => {
    text += chunk;
  });
  await vi
    .waitUntil(() => /^FAILED all cases: 0 passed, 1 failed/m.test(text), 120_000)
    .finally(() => child.kill());
  expect((await done).stdout.match(/== Building/g)).toHaveLength(2);
});

test.each([
  [["--watch", "none*.c"], "no file matches"],
  [["--watch", "--output", "x", "a.c"], "cannot be used with"],
])("run %j is refused", async (words, message) => {
  const { status, stderr } = await cester(["run", ...words], { cwd: scratch({ "a.c": "" }) });
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});
