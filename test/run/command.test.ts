// `cester run` as a command.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { waitForFile } from "../support/processes.ts";
import { cacheEnv, cester, cesterProgram, must, scratch, start, write } from "../support/shell.ts";
import { header, refusal } from "../support/suite.ts";

test("it compiles only what changed, and exits as the binary does", async () => {
  const cwd = scratch({
    "logged-cc":
      '#!/bin/sh\nfor word; do case $word in *.c) basename "$word" >>compiled;; esac; done\nexec gcc "$@"\n',
    "limit.h": "#define LIMIT 1\n",
    "a.c": `${header}#include "limit.h"\nCESTER_TEST(a, t, if (LIMIT > 1) raise(SIGSEGV);)`,
    "b.c": `${header}CESTER_TEST(b, t, )`,
  });
  await must("chmod", ["+x", join(cwd, "logged-cc")]);
  const step = async (files) => {
    write(cwd, { ...files, compiled: "" });
    const { status } = await cester(["run", "*.c", "--", "--cester-test=a"], {
      cwd,
      env: { CC: "./logged-cc" },
    });
    return [
      status,
      ...readFileSync(join(cwd, "compiled"), "utf8")
        .split("\n")
        .filter((name) => /^[ab]\.c/.test(name))
        .sort(),
    ];
  };
  expect(await step({})).toEqual([0, "a.c", "b.c"]);
  expect(await step({})).toEqual([0]);
  expect(await step({ "limit.h": "#define LIMIT 2\n" })).toEqual([3, "a.c"]);
});

test("a file name stays a file name", async () => {
  const names = ["-dash.c", 'it\'s "q" $HOME;[x].c', "größe/тест.c", "@at, comma.c"];
  const text = `${header}CESTER_MOCK_SIMPLE_FUNCTION(rand(void), int, 1)\nint same;\nCESTER_TEST(größe, t, cester_assert_int_eq(rand(), 1);)`;
  const cwd = scratch(Object.fromEntries(names.map((name) => [name, text])));
  const output = join(cwd, "out, $x/suite");
  expect(await cester(["run", "--output", output, "**/*.c"], { cwd })).toMatchObject({
    status: 0,
    stderr: "",
  });
  const report = JSON.parse((await must(output, ["--cester-output=json"])).stdout);
  expect(report.cases.map(({ id }) => id).sort()).toEqual([
    "-dash.größe",
    "@at, comma.größe",
    'it\'s "q" $HOME;[x].größe',
    "тест.größe",
  ]);
  expect(readdirSync(join(output, ".."))).toEqual(["suite"]);
});

test("each kind of bad input gets one clear message", async () => {
  const good = "CESTER_TEST(a, t, )";
  expect(await refusal("CESTER_TEST(a, t,\n  int n = missing;\n)")).toMatch(
    /t\.c:3:11: error: .missing. undeclared/,
  );
  expect(await refusal(good, { words: ["gone.c"] })).toMatch(/error: .*gone\.c|gone\.c.*error/);
  expect(await refusal(good, { env: { CC: "no-such-cc" } })).toContain(
    "cannot run `no-such-cc`: it was not found",
  );
  expect(await refusal(good, { words: ["--timeout", "soon"] })).toContain(
    "Give a number of seconds",
  );
  expect(await refusal(good, { words: ["--output", "t.c"] })).toContain("would overwrite a source");
});

test("a failed build leaves no binary, and an interrupted run no file", async () => {
  const cwd = scratch({
    "t.c": `${header}CESTER_TEST(a, t, FILE *f = fopen("started", "w"); fputs("x", f); fclose(f); for (;;) pause();)`,
    "bad.c": "int x = ;",
    suite: "old",
  });
  expect((await cester(["run", "--output", "suite", "t.c", "bad.c"], { cwd })).status).toBe(1);
  expect(existsSync(join(cwd, "suite"))).toBe(false);
  const temp = scratch();
  const { child, done } = start(process.execPath, [cesterProgram, "run", "t.c"], {
    cwd,
    env: { ...cacheEnv, TMPDIR: temp },
  });
  await waitForFile(join(cwd, "started"));
  child.kill("SIGTERM");
  expect(await done).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("Synthesis: FAILURE"),
  });
  expect(readdirSync(temp)).toEqual([]);
});
