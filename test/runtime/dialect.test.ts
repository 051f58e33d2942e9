// What real suites do, beyond the conformance inputs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { processesOf } from "../support/processes.ts";
import { must, scratch, write } from "../support/shell.ts";
import { build, buildIn, header, library, refusal } from "../support/suite.ts";

const failing = (report) =>
  Object.keys(report.verdicts).filter((name) => report.verdicts[name] === "fail");
const theirs = "#define CESTER_TEST(name, inst, body)\n";

test.for(["cester.h", "inc/cester.h"])(
  "a suite's own copy at %s gives way to ours",
  async (path) => {
    const suite = await build({
      [path]: theirs,
      "t.c": `#include "${path}"\nCESTER_TEST(runs, t, abort();)`,
    });
    expect((await suite.json()).verdicts).toEqual({ runs: "fail" });
  },
);

test("a copy that another header includes stops the build", async () => {
  const files = {
    "inc/cester.h": theirs,
    "inc/all.h": '#include "cester.h"\n',
    "t.c": '#include "inc/all.h"\nCESTER_TEST(runs, t, abort();)',
  };
  expect(await refusal(files)).toMatch(
    /inc\/cester.h:1:1: error: this copy of cester.h[\s\S]*help: delete the copy/,
  );
});

describe("leak checks", () => {
  const code = `#include <stdlib.h>
    void *lib_make(void) { return malloc(8); }
    void *lib_grow(void *p) { return realloc(p, 1 << 20); }
    void lib_drop(void *p) { free(p); }`;
  const files = {
    "inc/single.h": `#include <stdlib.h>
      void *malloc(size_t);
      struct ops { void *(*malloc)(size_t); void *(*realloc)(void *, size_t); void (*free)(void *); };
      static void *cache; static void warm(void) { cache = malloc(9); }`,
    "inc/cases.c": "CESTER_TEST(leak_in_an_included_file, t, kept = malloc(1);)\n",
    "t.c": `${header}#include <malloc.h>
      #include "inc/single.h"
      void *lib_make(void), *lib_grow(void *), lib_drop(void *);
      static void *volatile kept;
      CESTER_TEST(as_pointers, t, struct ops o = {malloc, realloc, free}; o.free(o.realloc(o.malloc(1), 9)); o.free(malloc(1));)
      CESTER_TEST(header_only, t, warm();)
      CESTER_TEST(library_frees, t, lib_drop(malloc(4)); lib_drop(strdup("x"));)
      CESTER_TEST(library_allocates, t, free(lib_make()); kept = lib_make();)
      CESTER_TEST(library_moves, t, free(lib_grow(malloc(4)));)
      CESTER_TEST(libc_moves, t, size_t n = 1; char *s = malloc(n), *fence = malloc(1); FILE *f = tmpfile();
        fprintf(f, "%5000d", 1); rewind(f); cester_assert_true(getline(&s, &n, f) > 0); fclose(f); free(s); free(fence);)
      CESTER_TEST(helpers, t, char *s = ""; cester_concat_str(&s, "a"); cester_concat_char(&s, 'b'); cester_concat_int(&s, 3); cester_assert_str_eq(s, "ab3");)
      CESTER_TEST(failed_malloc, t, volatile size_t huge = (size_t)-1; cester_assert_null(malloc(huge));)
      CESTER_TEST(leak_realloc, t, kept = realloc(NULL, 3);)
      CESTER_TEST(leak_moved, t, kept = lib_grow(malloc(4));)
      CESTER_TEST(leak_strdup, t, kept = strdup("abc");)
      CESTER_TEST(leak_strndup, t, kept = strndup("abc", 2);)
      #include "inc/cases.c"`,
  };
  const leaks = [
    "leak_realloc",
    "leak_moved",
    "leak_strdup",
    "leak_strndup",
    "leak_in_an_included_file",
  ];

  test.for(["static", "shared", "all static"])(
    "find only true leaks beside a %s library",
    async (kind) => {
      const folder = scratch({ "code.c": code });
      await must("gcc", ["-shared", "-fPIC", "code.c", "-o", "libcode.so"], { cwd: folder });
      const words = [
        kind === "shared" ? join(folder, "libcode.so") : await library(folder, ["code.c"]),
      ];
      const suite = await build(files, {
        words,
        env: { LDFLAGS: kind === "all static" ? "-static" : "" },
      });
      expect(failing(await suite.json())).toEqual(leaks);
    },
  );

  test("reach the code under test on request", async () => {
    const words = [await library(scratch({ "code.c": code }), ["code.c"])];
    const source = `${files["t.c"]}\nCESTER_OPTIONS(CESTER_MEMTEST_ALL();)
      CESTER_TEST(library_loses, t, lib_make();)
      CESTER_TEST(out_of_memory, t, CESTER_FAIL_ALLOCATION(3); free(malloc(1)); free(strdup("x")); cester_assert_null(lib_make());)`;
    const report = await (await build({ ...files, "t.c": source }, { words })).json();
    expect(failing(report)).toEqual([...leaks, "library_loses"]);
  });

  test("charge a fixture's blocks to the run, once each", async () => {
    const suite = await build(`static void *volatile kept, *volatile mine;
      CESTER_BEFORE_EACH(t, name, i, kept = malloc(5);) CESTER_AFTER_EACH(t, name, i, free(mine); mine = 0;)
      CESTER_TEST(a, t, mine = malloc(1);) CESTER_TEST(b, t, )`);
    const report = await suite.json();
    expect(report).toMatchObject({ status: 1, verdicts: { a: "pass", b: "pass" } });
    expect(report.errors.map(({ name }) => name)).toEqual([
      "CESTER_BEFORE_EACH",
      "CESTER_BEFORE_EACH",
    ]);
  });
});

test("macros, names and text that suites really use", async () => {
  const long = "n".repeat(150);
  const suite = await build({
    "t.c": `${header}
      #define cester_assert_even(n) cester_assert_int_eq((n) % 2, 0)
      #define TWICE(x) do { x; x; } while (0)
      #define CHECK(type, op) cester_assert_##type##_##op
      #define SQUARE(x) ((x) * (x))
      #if 1
      #define MAYBE CESTER_SKIP_TEST
      #else
      #define MAYBE CESTER_TEST
      #endif
      static int area(int n) { return SQUARE(n); }
      CESTER_COMMENT(Free prose, isn't it?)
      CESTER_TEST(area, t, TWICE(cester_assert_even(area(2))); CHECK(int, lt)(1, 2); /* it's ) ( " */)
      CESTER_TEST(SQUARE, t, TWICE(cester_assert_even(3));)
      CESTER_TEST(NULL, t, unsigned (*same)(char *, char *) = cester_string_equals; cester_assert_true(same("a", "a"));)
      CESTER_TEST(___, t, cester_evaluate_expect_actual(0, 1, "x", "y", __FILE__, __LINE__);)
      CESTER_TEST(${long}, t, cester_assert_cmp_long(1, >, 2, "%d %s %s %n");)
      MAYBE(aliased, t, abort();)
      CESTER_TODO_TEST(later, t, not C at all)
      #ifndef __BASE_FILE__
      int main(void) { return 0; }
      #endif`,
  });
  const report = await suite.json();
  expect(report.verdicts).toEqual({
    area: "pass",
    SQUARE: "fail",
    NULL: "pass",
    ___: "fail",
    [long]: "fail",
    aliased: "skip",
    later: "todo",
  });
  expect(report.case.___.message).toContain("expected 'x', received 'y'");
  expect(report.case[long].message).toContain("expr => '1 > 2 '");
});

test("a runner file of nothing but includes, whose cases hand over `arg`", async () => {
  const suite = await build({
    "inc/a.c": 'CESTER_TEST(gives, inst, inst->arg = (void *)"x";)\n',
    "inc/b.c": "CESTER_TEST(takes, t, cester_assert_not_null(t->arg);)\n",
    "all.c": `${header}#include "inc/a.c"\n#include "inc/b.c"\n`,
  });
  expect((await suite.json()).byId).toEqual({ "all.gives": "pass", "all.takes": "pass" });
  expect((await suite.json(["--cester-test=takes"])).cases).toMatchObject([
    { verdict: "pass", file: "inc/b.c", line: 1 },
  ]);
});

test.each([
  ["", { gives: "fail", takes: "pass" }],
  ["CESTER_TEST_SHOULD_FAIL(gives);", { gives: "fail", takes: "pass" }],
  ["CESTER_NO_ISOLATION();", { gives: "pass", takes: "fail" }],
  ["CESTER_ISOLATION();", { gives: "pass", takes: "pass" }],
])(
  "a value that a header's macro leaves in `arg` is not lost in silence: %s",
  async (options, verdicts) => {
    const suite = await build({
      "keep.h": '#define KEEP(instance) ((instance)->arg = (void *)"x")\n',
      "t.c": `${header}#include "keep.h"
      CESTER_TEST(gives, t, KEEP(t);)
      CESTER_TEST(takes, t, cester_assert_null(t->arg);)
      ${options && `CESTER_OPTIONS(${options})`}`,
    });
    const report = await suite.json();
    expect(report.verdicts).toEqual(verdicts);
    expect((await suite.json(["--cester-test=gives"])).verdicts).toEqual({ gives: verdicts.gives });
    if (verdicts.gives === "fail") expect(report.case.gives.message).toContain("a value in `arg`");
  },
);

test("an included file of cases keeps its lines, its neighbours and its place in the build", async () => {
  const suite = await build({
    "inc/near.h": "#define NEAR 2\n",
    "inc/deep.c": "CESTER_TEST(deep, t,\n\n  cester_assert_true(0);\n)\n",
    "inc/a.c": `#include "near.h"\n#include "deep.c"\nCESTER_COMMENT(it's prose)\nCESTER_TEST(a, t,\n  cester_assert_int_eq(NEAR, 1);\n)`,
    "inc/once.h": "#pragma once\nCESTER_TEST(leaks, t, cester_assert_not_null(malloc(1));)\n",
    "t.c": `${header}#ifdef OFF\n#include "inc/a.c"\n#else\n#include \\\n"inc/a.c"\n#endif\n#include "inc/once.h"
      #define MINE(...) CESTER_TEST(__VA_ARGS__)\nMINE(last, t,\n  cester_assert_true(0);\n)`,
  });
  const places = async (built) =>
    (await built.run()).stdout
      .match(/[\w/]+\.[ch]:\d+(?=: Failure)/g)
      .map((place) => place.replace(/^\//, ""));
  expect(await places(suite)).toEqual(["inc/deep.c:3", "inc/a.c:5", "inc/once.h:2", "t.c:11"]);
  write(suite.folder, { "inc/deep.c": "CESTER_TEST(deep, t, )\n" });
  expect(await places(await buildIn(suite.folder, ["t.c"]))).toEqual([
    "inc/a.c:5",
    "inc/once.h:2",
    "t.c:11",
  ]);
});

test("fixtures of one kind run in order, get the name's own literal, and may capture", async () => {
  const suite = await build(`static char log_[32];
    CESTER_OPTIONS(strcat(log_, "1");) CESTER_OPTIONS(strcat(log_, "2");)
    CESTER_BEFORE_ALL(t, strcat(log_, "3"); CESTER_CAPTURE_STDERR();) CESTER_BEFORE_ALL(t, strcat(log_, "4");)
    CESTER_BEFORE_EACH(t, name, i, if (name == "only") strcat(log_, "5"); CESTER_CAPTURE_STDOUT();)
    CESTER_TEST(only, t, cester_assert_str_eq(log_, "12345"); cester_assert_int_eq(write(1, "raw", 3), 3); fputs("e", stderr);
      cester_assert_uint_eq(t->argc, 3); cester_assert_str_eq(t->argv[1], "two words");)
    CESTER_AFTER_EACH(t, name, i, cester_assert_printf_equal("raw"); CESTER_RELEASE_STDOUT();)
    CESTER_AFTER_ALL(t, cester_assert_stderr_stream_content_equal("e"); CESTER_RELEASE_STDERR();)`);
  expect(await suite.json(["two words"])).toMatchObject({
    status: 0,
    stderr: "",
    verdicts: { only: "pass" },
  });
});

test("isolated cases get the options block's environment and not its memory", async () => {
  const suite = await build(`static int touched;
    CESTER_OPTIONS(touched = 1; setenv("MADE", "yes", 1); cester_assert_int_eq(chdir("/"), 0);)
    CESTER_TEST(a, t, char here[8]; cester_assert_int_eq(touched, 0); cester_assert_str_eq(getenv("MADE"), "yes");
      cester_assert_str_eq(getcwd(here, sizeof here), "/");)`);
  expect((await suite.run()).status).toBe(0);
});

test("a process that the options block starts lasts through the file's isolated cases", async () => {
  const suite =
    await build(`CESTER_OPTIONS(char id[20]; pid_t server = fork(); if (!server) for (;;) pause(); sprintf(id, "%d", server); setenv("SERVER", id, 1);)
    static void is_up(void) { cester_assert_int_eq(kill(atoi(getenv("SERVER")), 0), 0); }
    CESTER_TEST(a, t, is_up();) CESTER_TEST(b, t, is_up();)`);
  expect((await suite.json()).verdicts).toEqual({ a: "pass", b: "pass" });
  expect(processesOf(suite.binary)).toEqual([]);
});

test("AFTER_ALL sees the file's state even when the last case ends the process", async () => {
  const suite = await build(`static int open_files; CESTER_OPTIONS(CESTER_TEST_SHOULD_EXIT(b, 0);)
    CESTER_TEST(a, t, open_files++;) CESTER_TEST(b, t, exit(0);) CESTER_AFTER_ALL(t, cester_assert_int_eq(open_files, 0);)`);
  expect(await suite.json()).toMatchObject({ status: 1, errors: [{ name: "CESTER_AFTER_ALL" }] });
});

test("CESTER_ISOLATION forks each case after one BEFORE_ALL, and a slow replay suggests it", async () => {
  const suite = await build(`static int n;
    CESTER_OPTIONS(if (getenv("APART")) CESTER_ISOLATION();) CESTER_BEFORE_ALL(t, n = 1; fputs("once", stderr);)
    CESTER_TEST(a, t, if (!getenv("APART")) usleep(1100000); n++;) CESTER_TEST(b, t, cester_assert_int_eq(n, 1);)`);
  expect(await suite.run([], { env: { APART: "1" } })).toMatchObject({ status: 0, stderr: "once" });
  expect((await suite.run(["--cester-test=b"])).stdout).toMatch(
    /Warning: t.c: replaying .* CESTER_ISOLATION\(\)/,
  );
});

test("the report goes to the stream that the options block opens", async () => {
  const suite = await build(
    'CESTER_OPTIONS(CESTER_OUTPUT_TAP(); CESTER_CHANGE_STREAM(fopen("out.tap", "w"));) CESTER_TEST(a, t, )',
  );
  expect(await suite.run(["--cester-output=junitxml"])).toMatchObject({ status: 0, stdout: "" });
  expect(readFileSync(join(suite.folder, "out.tap"), "utf8")).toBe("1..1\nok 1 - a, Passed\n");
});

test("registration by hand decides what runs, how often and in what order", async () => {
  const suite = await build({
    "t.c": `#define CESTER_NO_MAIN\n${header}
      CESTER_TEST(a, t, ) CESTER_TEST(b, t, ) CESTER_TEST(left_out, t, abort();) CESTER_BEFORE_ALL(t, abort();)
      int main(int argc, char **argv) {
        CESTER_REGISTER_TEST(b); CESTER_REGISTER_TEST(a); CESTER_REGISTER_TEST(b);
        return CESTER_RUN_ALL_TESTS(argc, argv);
      }`,
  });
  expect(
    (await suite.json()).cases.map(({ name, verdict, line }) => `${name} ${verdict} ${line}`),
  ).toEqual(["b pass 6", "a pass 6", "b pass 6"]);
  expect((await suite.json(["--cester-case=t.left_out"])).verdicts).toEqual({ left_out: "skip" });
});

test.for(["t.c", "t.cpp"])(
  "untyped comparisons in %s show both values and evaluate each once",
  async (name) => {
    const suite = await build({
      [name]: `${header}struct bits { unsigned low : 3; };
      CESTER_TEST(a, t, int n = 1; struct bits b = {5}; char *p = 0; cester_assert_equal(p, NULL); cester_assert_equal(b.low, 5);
        cester_assert_equal(n++, 7); cester_assert_cmp(n++, >, 2.5); cester_assert_int_eq(n, 3);)`,
    });
    expect((await suite.json()).case.a.message.match(/values: .*|Error/g)).toEqual([
      "Error",
      "values: 7 and 1",
      "Error",
      "values: 2.000000 and 2.500000",
    ]);
  },
);
