// The rows that time the checked heap, sweeps and properties, each beside a plain program.
import type { Contender, Row } from "./model.ts";
import { count } from "./tables.ts";
import { CESTER, expectOutput, FLAGS, folderOf, must } from "./workspace.ts";

const PLAIN = "the plain heap";
const SANITIZER = "AddressSanitizer";
const FORKS = "as many bare forks";

const INCLUDES = ["stdio", "stdlib", "string", "sys/wait", "unistd"]
  .map((name) => `#include <${name}.h>\n`)
  .join("");

/** `code` defines `work`, which returns whether it did all its work. */
interface Work {
  readonly code: string;
  readonly libraries?: readonly string[];
}

async function asSuite(work: Work, test: string, flags: string[] = []): Promise<Contender> {
  const cwd = folderOf({
    "work.c": INCLUDES + work.code,
    "test.c": `#include <exotic/cester.h>\nint work(int);\n${test}\n`,
  });
  const libraries = `LDFLAGS=${work.libraries?.join(" ") ?? ""}`;
  await must(cwd, ["env", libraries, ...CESTER, "run", "--output", "work", "test.c", "work.c"]);
  return {
    name: "cester",
    cwd,
    commands: [["./work", ...flags]],
    check: (output) => expectOutput(output, /Passing: 1 \| Failing: 0/),
  };
}

async function asProgram(
  name: string,
  work: Work,
  main: string,
  flags: string[] = [],
): Promise<Contender> {
  const cwd = folderOf({
    "work.c": `${INCLUDES}${work.code}\nint main(void) { ${main} puts("done"); }\n`,
  });
  await must(cwd, ["gcc", ...FLAGS, ...flags, "work.c", ...(work.libraries ?? []), "-o", "work"]);
  return { name, cwd, commands: [["./work"]], check: (output) => expectOutput(output, /^done/) };
}

const oneCall = (size: number): string => `if (!work(${size})) return 1;`;

function heapContenders(work: Work): Pick<Row, "ours" | "peers"> {
  return {
    ours: async (size) => [
      await asSuite(work, `CESTER_CASE(c) { cester_assert_true(work(${size})); }`),
    ],
    peers: async (size) => [
      await asProgram(PLAIN, work, oneCall(size)),
      await asProgram(SANITIZER, work, oneCall(size), ["-fsanitize=address"]),
    ],
  };
}

export const mixedBlocks: Row = {
  name: "mixed-blocks",
  title: (size) => `Allocate and free ${count(size)} blocks of 1 to 4,096 bytes, with 1,000 live`,
  size: 1_000_000,
  quickSize: 10_000,
  repeats: 7,
  ...heapContenders({
    code: `int work(int count) {
  static char *blocks[1000];
  for (unsigned random = 1; count > 0; count--) {
    random = random * 1664525 + 1013904223;
    char **block = &blocks[(random >> 8) % 1000];
    free(*block);
    if (!(*block = malloc(1 + (random >> 20) % (16 << random / 7 % 9)))) return 0;
    **block = 1;
  }
  return 1;
}`,
  }),
  targets: [{ ours: "cester", against: SANITIZER, ratio: 1 }],
  megabytesUnder: 64,
};

export const sqlite: Row = {
  name: "sqlite",
  title: (size) => `SQLite inserts ${count(size)} rows with a prepared statement`,
  size: 100_000,
  quickSize: 1000,
  repeats: 11,
  fixedSize: true,
  ...heapContenders({
    libraries: ["-lsqlite3"],
    code: `#include <sqlite3.h>
int work(int count) {
  sqlite3 *db;
  sqlite3_stmt *insert;
  sqlite3_open(":memory:", &db);
  sqlite3_exec(db, "create table t(id integer primary key, name text); begin", 0, 0, 0);
  sqlite3_prepare_v2(db, "insert into t(name) values (?)", -1, &insert, 0);
  for (int row = 0; row < count; row++) {
    char name[32];
    sqlite3_bind_text(insert, 1, name, sprintf(name, "row %d", row), SQLITE_TRANSIENT);
    sqlite3_step(insert);
    sqlite3_reset(insert);
  }
  sqlite3_finalize(insert);
  int is_whole = sqlite3_total_changes(db) == count && !sqlite3_exec(db, "commit", 0, 0, 0);
  return !sqlite3_close(db) && is_whole;
}`,
  }),
  targets: [{ ours: "cester", against: PLAIN, ratio: 1.3 }],
};

const growing: Work = {
  code: `int work(int megabytes) {
  char *block = NULL;
  for (size_t size = 1024; size <= (size_t)megabytes << 20; size += 1024) {
    if (!(block = realloc(block, size))) return 0;
    memset(block + size - 1024, 1, 1024);
  }
  free(block);
  return 1;
}`,
};

export const growBlock: Row = {
  name: "grow-block",
  title: (size) => `Grow one block to ${size} MB by \`realloc\`, 1 KB at a time`,
  size: 100,
  quickSize: 10,
  repeats: 7,
  scalesDown: true,
  ours: heapContenders(growing).ours,
  // The sanitizer copies the block at every step, which would take hours.
  peers: async (size) => [await asProgram(PLAIN, growing, oneCall(size))],
  targets: [{ ours: "cester", against: PLAIN }],
};

const allocating: Work = {
  code: `int work(int count) {
  for (; count > 0; count--) {
    void *block = malloc(32);
    if (!block) return 0;
    free(block);
  }
  return 1;
}`,
};

function forks(size: number, argument: string): Promise<Contender> {
  const main = `for (int run = 0, status; run < ${size}; run++) {
  if (fork() == 0) _exit(!work(${argument}));
  if (wait(&status) < 0 || status != 0) return 1;
}`;
  return asProgram(FORKS, allocating, main);
}

export const sweep: Row = {
  name: "sweep",
  title: (size) => `Sweep a body that makes ${count(size)} allocations`,
  size: 1000,
  quickSize: 20,
  repeats: 7,
  // Each run repeats the allocations before its own, so the work itself is quadratic.
  fixedSize: true,
  ours: async (size) => [
    await asSuite(
      allocating,
      `CESTER_SWEEP(s) { int is_whole = work(${size}); cester_assert_ne(CESTER_FAULT_INJECTED(), is_whole); }`,
    ),
  ],
  peers: async (size) => [await forks(size, "run")],
  targets: [{ ours: "cester", against: FORKS, ratio: 1.5 }],
};

export const property: Row = {
  name: "property",
  title: (size) => `Run a property on ${count(size)} examples`,
  size: 1000,
  quickSize: 20,
  repeats: 7,
  ours: async (size) => [
    await asSuite(
      allocating,
      "CESTER_PROPERTY(p) { cester_assert_true(work(cester_draw_int(0, 9))); }",
      [`--cester-examples=${size}`],
    ),
  ],
  peers: async (size) => [await forks(size, "run % 10")],
  targets: [{ ours: "cester", against: FORKS, ratio: 1.5 }],
};
