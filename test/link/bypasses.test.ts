// A mock gets every call, or the build stops and gives the fix.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openElf, sectionType } from "../../codegen/objects/elf-layout.ts";
import { must, scratch } from "../support/shell.ts";
import { build, header, library, refusal } from "../support/suite.ts";

const archiveOf = (text, flags, compiler) =>
  library(scratch({ "code.c": text }), ["code.c"], flags.split(" "), compiler);

async function sharedOf(text, flags, name = "libcode.so") {
  const cwd = scratch({ "code.c": text });
  await must("gcc", ["-shared", "-fPIC", "code.c", "-o", name, ...flags.split(" ")], {
    cwd,
  });
  return join(cwd, name);
}

async function passes(suite) {
  const { status, output } = await suite.run();
  expect([status, suite.warnings], output).toEqual([0, ""]);
}

const rate = "int calls; int rate(void) { return ++calls; }\n";
const cost = "int cost(void) { return 10 * rate(); }\n";
const copying = '#include <string.h>\nchar to[8]; int work(char *s) { return *strcpy(to, "abc"); }';
const mockOfCopy = `CESTER_MOCK_SIMPLE_FUNCTION(strcpy(char *to, const char *from), char *, "x")
  int work(char *); CESTER_CASE(a) { cester_assert_int_eq('x', work("")); }`;
const mockOfRate = `CESTER_MOCK_SIMPLE_FUNCTION(rate(void), int, 5)
  int cost(void); CESTER_CASE(a) { cester_assert_int_eq(50, cost()); }`;

test("a shared library's calls reach the mocks of the running file, and the C library's do not", async () => {
  const code = `#include <stdlib.h>\n#include <string.h>\n${rate}${cost}int unplugged(void);
    int (*const chosen)(void) = rand; int roll(void) { return chosen() + unplugged(); }
    int (*handler(void))(void) { return rate; } void *grab(void) { return malloc(1); } char *copy(void) { return strdup("x"); }`;
  const words = [await sharedOf(code, "-g -Wl,-z,now,-z,relro")];
  const declarations = `${header}int cost(void), rate(void), roll(void), (*handler(void))(void); void *grab(void); char *copy(void);\n`;
  const files = {
    "mocked.c": `${declarations}${mockOfRate}
      CESTER_MOCK_SIMPLE_FUNCTION(rand(void), int, 6) CESTER_MOCK_SIMPLE_FUNCTION(unplugged(void), int, 10)
      CESTER_MOCK_SIMPLE_FUNCTION(malloc(size_t size), void *, NULL)
      CESTER_CASE(b) { char *text = copy(); cester_assert_str_eq("x", text); free(text);
        cester_assert_int_eq(16, roll()); cester_assert_ptr_eq(NULL, grab()); }`,
    "plain.c": `${declarations}CESTER_CASE(a) { cester_assert_int_eq(10, cost()); cester_assert_true(handler() == rate); }`,
  };
  await passes(await build(files, { words }));
});

test("so do the calls of a library that the program loads", async () => {
  const code =
    '#include <stdio.h>\nint clean(int n) { return remove("/no/such/file") + printf("%d", n); }';
  const path = await sharedOf(code, "-O2 -D_FORTIFY_SOURCE=2");
  const source = `#include <dlfcn.h>
    CESTER_MOCK_SIMPLE_FUNCTION(remove(const char *path), int, 7)
    CESTER_MOCK_SIMPLE_FUNCTION(printf(const char *format, ...), int, 70)
    CESTER_CASE(a) { int (*clean)(int) = (int (*)(int))dlsym(dlopen("${path}", RTLD_LAZY), "clean");
      cester_assert_int_eq(77, clean(1)); }`;
  await passes(await build(source));
});

test("a function can be mocked that is in a library which only another library links", async () => {
  const inner = await sharedOf(rate, "-g", "librate.so");
  const outer = await sharedOf(`int rate(void);${cost}`, `-g ${inner}`);
  const source = `${mockOfRate} CESTER_CASE(b) { CESTER_MOCK_OFF(rate); cester_assert_int_eq(10, cost()); }`;
  await passes(await build(source, { words: [outer] }));
});

test("the calls of a builtin in gcc's intermediate code reach its mock", async () => {
  const code = '#include <stdio.h>\nint say(int n) { return printf("%d", n); }';
  const source = `CESTER_MOCK_SIMPLE_FUNCTION(printf(const char *format, ...), int, 7)
    int say(int); CESTER_CASE(a) { cester_assert_int_eq(7, say(1)); }`;
  await passes(await build(source, { words: [await archiveOf(code, "-O2 -flto")] }));
});

test.for(["gcc", "clang"])(
  "%s: fortified calls reach their mocks, and the others are still checked",
  async (CC) => {
    const code = `#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n#include <setjmp.h>\nchar text[8], spare[64];
    int label(const char *name) { return sprintf(text, "%s %d %.1f", name, 7, 2.5); }
    int plain(void) { return sprintf(text, "abc") + atoi("1"); }
    void clear(void) { memset(text, 0, 4); }
    char *line(int size) { return fgets(text, size, stdin); }`;
    const declarations = `${header}int label(const char *), plain(void); void clear(void); char *line(int);\n`;
    const suite = await build(
      {
        "code.c": code,
        "mocked.c": `${declarations}#include <stdarg.h>\nstatic char seen[64];
        CESTER_MOCK_FUNCTION(sprintf(char *to, const char *format, ...), int,
          va_list list; va_start(list, format); vsnprintf(seen, sizeof seen, format, list); va_end(list); return -3;)
        CESTER_MOCK_SIMPLE_FUNCTION(memset(void *to, int value, size_t size), void *, to)
        CESTER_MOCK_SIMPLE_FUNCTION(atoi(const char *digits), int, 10)
        CESTER_MOCK_SIMPLE_FUNCTION(fgets(char *to, int size, FILE *from), char *, size == 5 && from == stdin ? to : NULL)
        CESTER_MOCK_FUNCTION(longjmp(jmp_buf point, int value), void, abort();)
        CESTER_CASE(mocked) { sigjmp_buf point;
          cester_assert_int_eq(-3, label("a long name")); cester_assert_str_eq("a long name 7 2.5", seen);
          cester_assert_int_eq(7, plain()); cester_assert_ptr_ne(NULL, line(5));
          clear(); cester_assert_uint_eq(1, CESTER_MOCK_CALLS(memset));
          if (!sigsetjmp(point, 0)) siglongjmp(point, 1); }
        CESTER_CASE(switched_off) { CESTER_MOCK_OFF(sprintf); label("a long name"); }`,
        "real.c": `${declarations}CESTER_CASE(fits) { label("a"); } CESTER_CASE(overflows) { label("a long name"); }`,
      },
      { env: { CC, CFLAGS: "-O2 -D_FORTIFY_SOURCE=2" } },
    );
    const { verdicts, stdout } = await suite.json();
    expect(verdicts, stdout).toEqual({
      mocked: "pass",
      switched_off: "fail",
      fits: "pass",
      overflows: "fail",
    });
  },
);

describe("the build stops at the mock, with the cause and the fix", () => {
  const hidden = '__attribute__((visibility("hidden"))) ';
  const noinline = "__attribute__((noinline)) ";
  const mockOf = (signature, call) =>
    `CESTER_MOCK_SIMPLE_FUNCTION(${signature}, int, 0)\nint work(char *); CESTER_CASE(a) { work(""); ${call ?? ""} }`;
  const specialised = `volatile int sum;
    __attribute__((noinline)) int scale(int n, int by) { while (n--) sum += sum / by; return sum; }
    int work(char *s) { int n = *s; while (n--) scale(n, 8); return 0; }`;
  const printing = '#include <stdio.h>\nint work(char *s) { printf("hi\\n"); return 0; }';

  test.for([
    [
      "an inlined call",
      () => archiveOf(rate + cost, "-O2"),
      mockOfRate,
      /it was inlined in .*code.c.o.*\n.*list that source in the suite/,
    ],
    [
      "no debugging information",
      () => archiveOf(rate + cost, "-O2 -g0"),
      mockOfRate,
      /it may have been inlined/,
    ],
    [
      "clang's optimised library with no debugging information, which still has a call",
      () =>
        archiveOf(
          `int calls; ${noinline}int rate(void) { return ++calls; }${cost}`,
          "-O1 -g0",
          "clang",
        ),
      mockOfRate,
      /it may have been inlined/,
    ],
    [
      "a call that clang folded away",
      () => archiveOf(`int rate(void) { return 1; }${cost}`, "-O2", "clang"),
      mockOfRate,
      /inlined/,
    ],
    [
      "a static function that was inlined",
      () => archiveOf(`static int rate(void) { return 1; }${cost}`, "-O2"),
      mockOfRate,
      /`static` in .*\n.*expose/,
    ],
    [
      "a static function that was inlined with no debugging information",
      () => archiveOf(`static int rate(void) { return 1; }${cost}`, "-O2 -g0"),
      "int rate(void), cost(void);\n#line 2\nCESTER_FAKE(rate); CESTER_CASE(a) { cost(); }",
      /may be a `static` function that was inlined in .*code.c.o/,
    ],
    [
      "a macro of the C library",
      () => archiveOf("#include <ctype.h>\nint work(char *s) { return isdigit(*s); }", "-O2"),
      mockOf("isdigit(int c)"),
      /calls `__ctype_b_loc`.*\n.*-D__NO_CTYPE/,
    ],
    [
      "a specialised copy",
      () => archiveOf(specialised, "-O3"),
      mockOf("scale(int n, int by)"),
      /inlined/,
    ],
    [
      "a library that binds its own calls",
      () => sharedOf(rate + cost, "-Wl,-Bsymbolic-functions"),
      mockOfRate,
      /already bound/,
    ],
    [
      "a shared library that inlines its own functions",
      () => sharedOf(rate + cost, "-O2 -fno-semantic-interposition"),
      mockOfRate,
      /may have been inlined in .*libcode.so/,
    ],
    [
      "a hidden function of a shared library",
      () => sharedOf(`int calls;${hidden}int rate(void) { return 1; }${cost}`, "-O0"),
      mockOfRate,
      /libcode.so/,
    ],
    [
      "another builtin",
      () => archiveOf(printing, "-O0"),
      mockOf("printf(const char *f, ...)"),
      /calls `puts`.*\n.*-fno-builtin/,
    ],
    [
      "a builtin that became code",
      () => archiveOf("int abs(int); int work(char *s) { return abs(*s); }", "-O2"),
      mockOf("abs(int n)"),
      /replaced any calls in .* with code/,
    ],
    [
      "a copy that became code without optimisation",
      () => archiveOf(copying, "-O0"),
      mockOfCopy,
      /replaced any calls .*\n.*-fno-builtin/,
    ],
    [
      "a fortified copy, which -fno-builtin does not keep",
      () => archiveOf(copying, "-O2 -fno-builtin -D_FORTIFY_SOURCE=2"),
      mockOfCopy,
      /replaced any calls .*\n.*-O0 -fno-builtin/,
    ],
    [
      "callers that clang told the real function's result",
      () =>
        archiveOf(
          `int rand(void); ${noinline}int rate(void) { rand(); return 1; }${cost}`,
          "-O2",
          "clang",
        ),
      mockOfRate,
      /optimised for the real function/,
    ],
    [
      "callers that rely on the registers which the real function leaves alone",
      () => archiveOf(`int calls; ${noinline}int rate(void) { return ++calls; }${cost}`, "-O2"),
      mockOfRate,
      /optimised for the real function/,
    ],
  ])("%s", async ([, makeLibrary, source, cause]) => {
    const message = await refusal(source, { words: [await makeLibrary()] });
    expect(message).toMatch(
      /^t.c:2:1: error: calls of `\w+` could miss .*\n {2}help: .*CESTER_ALLOW_BYPASS/,
    );
    expect(message).toMatch(cause);
  });

  test("a hidden function of the suite's own optimised source", async () => {
    const files = {
      "code.c": `int calls;${hidden}int rate(void) { return ++calls; }${cost}`,
      "t.c": header + mockOfRate,
    };
    expect(await refusal(files, { env: { CFLAGS: "-O2" } })).toMatch(/inlined in code.c/);
  });

  test("a stub of a function that a shared library has inlined", async () => {
    const words = [await sharedOf(rate + cost, "-O2 -g -fno-semantic-interposition")];
    const source = "int rate(void) { return 5; } int cost(void); CESTER_CASE(a) { cost(); }";
    expect(await refusal(source, { words })).toMatch(/could miss its stub: it was inlined/);
  });

  test("a function that has C++ linkage", async () => {
    const files = { "code.cpp": `${rate}extern "C" ${cost}`, "t.c": header + mockOfRate };
    expect(await refusal(files)).toMatch(/in code.cpp it is a C\+\+ function/);
  });

  test("compact relocations", async () => {
    const cwd = scratch({ "code.c": rate + cost });
    await must("gcc", ["-g", "-c", "code.c"], { cwd });
    // No compiler that these tests need can write them, so a table is given their type.
    const path = join(cwd, "code.o");
    const { file, headers } = openElf(readFileSync(path), path);
    file.write(
      headers.find(({ type }) => type === sectionType.relocationsWithAddends).position + 4,
      4,
      0x40000014,
    );
    writeFileSync(path, file.buffer);
    expect(await refusal(mockOfRate, { words: [path] })).toMatch(/code.o: error: .*\(CREL\)/);
  });
});

test("clang's unoptimised library needs no debugging information", async () => {
  const words = [await archiveOf(rate + cost, "-O0 -g0", "clang")];
  await passes(await build(mockOfRate, { words }));
});

test("an unused fake of a header's function is no reason to refuse an optimised library", async () => {
  const words = [await archiveOf(rate + cost, "-O2 -g0")];
  const files = {
    "hal.h": "void hal_reset(void); int cost(void);",
    "t.c": `${header}#include "hal.h"\nCESTER_FAKE(hal_reset); CESTER_CASE(a) { cost(); }`,
  };
  expect((await (await build(files, { words })).run()).status).toBe(0);
});

test("a function's call of itself reaches its mock, or the build stops", async () => {
  const files = {
    "tree.c": "int depth(int n) { return n ? 1 + depth(n - 1) : 0; }",
    "t.c": `${header}CESTER_MOCK_FUNCTION(depth(int n), int, return __real_depth(n);)
      CESTER_CASE(a) { depth(2); cester_assert_uint_eq(3, CESTER_MOCK_CALLS(depth)); }`,
  };
  await passes(await build(files, { env: { CC: "clang", CFLAGS: "-O2" } }));
  expect(await refusal(files, { env: { CC: "gcc", CFLAGS: "-O2" } })).toMatch(
    /tree.c calls itself directly/,
  );
});

test("gcc's DWARF tells a call of `puts` from a `printf` that became one", async () => {
  const libraryWith = (call) =>
    archiveOf(
      `#include <stdio.h>\nint work(int n) { ${call}; return printf("%d", n) + 1; }`,
      "-O2",
    );
  const source = `CESTER_MOCK_SIMPLE_FUNCTION(printf(const char *f, ...), int, 7)
    int work(int); CESTER_CASE(a) { cester_assert_int_eq(8, work(1)); }`;
  await passes(await build(source, { words: [await libraryWith('puts("hi")')] }));
  expect(
    await refusal(source, { words: [await libraryWith('puts("a"); printf("hi\\n")')] }),
  ).toContain("calls `puts`");
});

test("a library that was told to keep its builtins is accepted", async () => {
  const words = [await archiveOf(copying, "-O2 -fno-builtin -U_FORTIFY_SOURCE")];
  await passes(await build(mockOfCopy, { words }));
});

test("an optimised library is accepted if DWARF shows no inlining, or if the file accepts the risk", async () => {
  const apart = `${rate}int fee(void) { return 1; }`;
  const uses = `${mockOfRate} int fee(void); CESTER_CASE(b) { fee(); }`;
  const files = { "cost.c": `int rate(void);${cost}`, "t.c": header + uses };
  await passes(await build(files, { words: [await archiveOf(apart, "-O2")] }));
  files["t.c"] += "\nCESTER_ALLOW_BYPASS(rate);";
  await passes(await build(files, { words: [await archiveOf(apart, "-O2 -g0")] }));
});
