// Every function that three real headers declare can be faked.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { must, scratch } from "../support/shell.ts";
import { build, header } from "../support/suite.ts";

const headers = ["zlib.h", "sqlite3.h", "pthread.h"];
const includes = headers.map((name) => `#include <${name}>\n`).join("");

/** gcc lists each declaration that it reads, with its file. */
async function declaredFunctions() {
  const cwd = scratch({ "all.c": `#define _GNU_SOURCE\n${includes}` });
  await must("gcc", ["-aux-info", "all.txt", "-c", "all.c"], { cwd });
  const lines = readFileSync(join(cwd, "all.txt"), "utf8").split("\n");
  const names = lines.flatMap((line) => {
    const [, file, name] = /^\/\* .*?(\w+\.h):\d+:\w+ \*\/ .*?(\w+) \((?!\*)/.exec(line) ?? [];
    // The header declares this one to gcc alone.
    return headers.includes(file) && name !== "__sigsetjmp_cancel" ? [name] : [];
  });
  return [...new Set(names)];
}

test.each(["gcc", "clang"])("%s builds a fake of each, and the fakes answer", async (CC) => {
  const names = await declaredFunctions();
  expect(names.length).toBeGreaterThan(450);
  const source = `#define _GNU_SOURCE
${header}${includes}
${names.map((name) => `CESTER_FAKE(${name});`).join("\n")}
CESTER_CASE(answers) {
  pthread_mutex_t mutex;
${names.map((name) => `  cester_allow(${name});`).join("\n")}
  cester_expect(crc32, 1, CESTER_BYTES("ab", 2), 2)->returns = 7;
  cester_expect(sqlite3_column_double, NULL, 3)->returns = 0.5;
  cester_expect(pthread_mutex_lock, &mutex)->returns = 9;
  cester_assert_eq(7, crc32(1, (const Bytef *)"ab", 2));
  cester_assert_eq(0.5, sqlite3_column_double(NULL, 3));
  cester_assert_eq(9, pthread_mutex_lock(&mutex));
  cester_assert_eq(NULL, sqlite3_mprintf("%d", 1));
}`;
  const suite = await build({ "t.c": source }, { env: { CC, CFLAGS: "-Wall -Wextra" } });
  expect((await suite.json()).verdicts).toEqual({ answers: "pass" });
});
