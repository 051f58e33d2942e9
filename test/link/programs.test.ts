// What the generated suites of alone.test.ts do not reach: the runtime, refusals and warnings, the
// kinds of archive, and addresses.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkout, must, scratch } from "../support/shell.ts";
import { build, header, library, refusal } from "../support/suite.ts";

const allPass = async (suite, count) => {
  const report = await suite.json();
  expect(report.summary, report.stdout).toMatchObject({ verdict: "pass", passed: count });
};
const archiveOf = (files, flags) => library(scratch(files), Object.keys(files), flags);
const expects = (call, value, before = "") =>
  `${header}${before}\nCESTER_CASE(c) { cester_assert_int_eq(${value}, ${call}); }`;

async function sharedOf(text, words = [], name = "libshared.so") {
  const cwd = scratch({ "shared.c": text });
  const flags = ["-I", join(checkout, "c-runtime/include"), "-shared", "-fPIC"];
  await must("gcc", [...flags, "shared.c", ...words, "-o", name], { cwd });
  return join(cwd, name);
}

describe("no stub reaches the runtime", () => {
  const stubs = `#include <poll.h>
    ssize_t read(int f, void *b, size_t n) { (void)f; (void)b; (void)n; return -1; }
    ssize_t write(int f, const void *b, size_t n) { (void)f; (void)b; (void)n; return -1; }
    pid_t fork(void) { return -1; }
    int poll(struct pollfd *p, nfds_t n, int t) { (void)p; (void)n; (void)t; return -1; }
    size_t strlen(const char *s) { (void)s; return 77; }\n`;
  const cases = `CESTER_CASE(stubbed) { char c; cester_assert_long_eq(-1, read(0, &c, 1)); cester_assert_int_eq(-1, fork()); }
    CESTER_CASE(fails) { puts("said"); cester_assert_str_eq("left", "right"); }`;
  const check = async (suite) => {
    const report = await suite.json();
    expect(report.verdicts).toEqual({ stubbed: "pass", fails: "fail" });
    expect(report.case.fails).toMatchObject({ stdout: "said\n", message: /left.*right/ });
  };

  test("in a test file", async () => check(await build(stubs + cases)));
  test("in a test file, with a static C library", async () =>
    check(await build(stubs + cases, { env: { LDFLAGS: "-static" } })));
  test("in a source with no cases", async () =>
    check(await build({ "stubs.c": header + stubs, "t.c": header + cases })));
  test("in an archive", async () =>
    check(
      await build(cases, {
        words: [await archiveOf({ "stubs.c": `#include <unistd.h>\n${stubs}` })],
      }),
    ));
});

test("a file's own allocator serves the C library too, and for that file alone", async () => {
  const own = `${header}static char heap[1 << 20]; static size_t used;
    void *(malloc)(size_t size) { void *block = heap + used; used += (size + 15) / 16 * 16; return block; }
    void (free)(void *block) { (void)block; }
    CESTER_CASE(c) { size_t before = used; char *copy = (strdup)("x"); cester_assert_ptr_eq(heap + before, copy); }`;
  const usual = `${header}#include <malloc.h>
    CESTER_CASE(c) { char *copy = strdup("x"); cester_assert_true(malloc_usable_size(copy) > 1); free(copy); }`;
  await allPass(await build({ "own.c": own, "usual.c": usual }), 2);
});

test("a stub has one address in its file and in the code under test, and serves its constructors", async () => {
  const file = (n, use) =>
    `${header}int (*chosen(void))(void); int pin(void) { return ${n}; }\n${use}`;
  await allPass(
    await build({
      "code.c": "int pin(void);\nint (*chosen(void))(void) { return pin; }",
      "a.c": file(
        1,
        "CESTER_CASE(c) { cester_assert_true(chosen() == pin); cester_assert_int_eq(1, chosen()()); }",
      ),
      "b.c": file(
        2,
        `static int early; __attribute__((constructor)) static void start(void) { early = pin(); }
        CESTER_CASE(c) { cester_assert_int_eq(2, early); cester_assert_int_eq(2, chosen()()); }`,
      ),
    }),
    2,
  );
});

test.for(["gcc", "clang"])(
  "%s: code under test that a file's constructors run gets that file's stub",
  async (CC) => {
    const file = (stub, value) =>
      expects(
        "early + earlier",
        2 * value,
        `extern "C" { int twice(void); ${stub} }
      static int early = twice(), earlier;
      __attribute__((constructor(200))) static void start() { earlier = twice(); }`,
      );
    const words = [
      await archiveOf({
        "pin.c": "int pin(void) { return 1; }",
        "twice.c": "int pin(void); int twice(void) { return 2 * pin(); }",
      }),
    ];
    const files = {
      "a.cpp": file("int pin(void) { return 2; }", 4),
      "b.cpp": file("int pin(void) { return 3; }", 6),
      "c.cpp": file("", 2),
    };
    await allPass(await build(files, { words, env: { CC } }), 3);
  },
);

test("C++ test files share a library's inline variables and function addresses", async () => {
  const file = `${header}#include "one.h"
    CESTER_CASE(c) { counter() = 41; cester_assert_int_eq(42, bump()); cester_assert_true(address() == counter); }`;
  await allPass(
    await build({
      "one.h": "inline int &counter() { static int n; return n; } int bump(); int &(*address())();",
      "code.cpp":
        '#include "one.h"\nint bump() { return ++counter(); } int &(*address())() { return counter; }',
      "a.cpp": file,
      "b.cpp": file,
    }),
    2,
  );
});

test("thin archives, groups and linker scripts are resolved like any other archive", async () => {
  const cwd = scratch({
    "outer.c": "int middle(void); int outer(void) { return middle(); }",
    "middle.c": "int inner(void); int middle(void) { return 10 * inner(); }",
    "inner.c": "int inner(void) { return 1; }",
    "libboth.a": "GROUP ( libthin.a -lmiddle )",
  });
  await must("gcc", ["-c", "outer.c", "middle.c", "inner.c"], { cwd });
  await must("ar", ["rcsT", "libthin.a", "outer.o", "inner.o"], { cwd });
  await must("ar", ["rcs", "libmiddle.a", "middle.o"], { cwd });
  const files = {
    "real.c": expects("outer()", 10, "int outer(void);"),
    "stub.c": expects("outer()", 20, "int outer(void); int inner(void) { return 2; }"),
  };
  for (const flags of ["-Wl,--start-group,-lthin,-lmiddle,--end-group", "-lboth"]) {
    await allPass(await build(files, { env: { LDFLAGS: `-L${cwd} ${flags}` } }), 2);
  }
});

test("a stub reaches a library that another shared library loads", async () => {
  const inner = await sharedOf(
    "int pin(void) { return 1; } int twice(void) { return 2 * pin(); }",
    [],
    "libinner.so",
  );
  const folder = join(inner, "..");
  const outer = await sharedOf("int twice(void); int outer(void) { return twice(); }", [
    `-L${folder}`,
    "-linner",
    `-Wl,-rpath,${folder}`,
  ]);
  const files = {
    "real.c": expects("outer()", 2, "int outer(void);"),
    "stub.c": expects("outer()", 8, "int outer(void); int pin(void) { return 4; }"),
  };
  await allPass(await build(files, { words: [outer] }), 2);
});

test("an assertion in a shared helper library counts against the case", async () => {
  const words = [await sharedOf(`${header}void check(int n) { cester_assert_int_gt(n, 0); }`)];
  const source = "void check(int); CESTER_CASE(good) { check(1); } CESTER_CASE(bad) { check(-1); }";
  expect((await (await build(source, { words })).json()).verdicts).toEqual({
    good: "pass",
    bad: "fail",
  });
});

test("the linker's options reach it, and no object tool is needed", async () => {
  const tools = ["nm", "objcopy", "objdump", "readelf", "ar"];
  const bin = scratch(Object.fromEntries(tools.map((tool) => [tool, "#!/bin/sh\nexit 127\n"])));
  await must("chmod", ["+x", ...tools], { cwd: bin });
  const env = {
    PATH: `${bin}:${process.env.PATH}`,
    NM: "no-such-nm",
    LDFLAGS: `-Xlinker -Map -Xlinker ${bin}/map.o`,
  };
  const source =
    "CESTER_MOCK_SIMPLE_FUNCTION(rand(void), int, 4) CESTER_CASE(c) { cester_assert_int_eq(4, rand()); }";
  await allPass(await build(source, { env }), 1);
  expect(readFileSync(join(bin, "map.o"), "utf8")).toContain("cester__call_rand");
});

test("a suite's own sanitizer callback is called, and the report still fails its case", async () => {
  const source = `void __ubsan_on_report(void) { puts("told"); }
    CESTER_CASE(overflows) { volatile int most = 2147483647; most += 1; }`;
  const report = await (await build(source, { env: { CFLAGS: "-fsanitize=undefined" } })).json();
  expect(report.case.overflows).toMatchObject({ verdict: "fail", stdout: "told\n" });
});

test("a `main` in an archive member is set aside", async () => {
  const words = [
    await archiveOf({ "tool.c": "int parse(void) { return 7; } int main(void) { return 0; }" }),
  ];
  await allPass(await build({ "t.c": expects("parse()", 7, "int parse(void);") }, { words }), 1);
});

describe("where a file cannot have its own program, the build stops and says why", () => {
  const owner = (n) => expects("get()", n, `int get(void); int retries = ${n};`);
  const user = "extern int retries; int get(void) { return retries; }";

  test("a variable that code with a constructor uses", async () => {
    const code = `${user}\n__attribute__((constructor)) static void start(void) {}`;
    expect(await refusal({ "a.c": owner(1), "b.c": owner(2), "code.c": code })).toMatch(
      /^a.c: error: the test files disagree on `retries`, and .*code.c.* constructor.*\nb.c: note.*\n {2}help/,
    );
  });

  test("a variable that a shared library uses", async () => {
    const words = [await sharedOf(user)];
    expect(await refusal({ "a.c": owner(1), "b.c": owner(2) }, { words })).toMatch(
      /disagree on `retries`, and .*libshared.so uses it/,
    );
  });

  test("a function that several other test files define", async () => {
    const stub = (n) => expects("pin()", n, `int pin(void) { return ${n}; }`);
    const files = { "a.c": stub(1), "b.c": stub(2), "c.c": expects("pin()", 1, "int pin(void);") };
    expect(await refusal(files)).toMatch(
      /^c.c: error: this file needs `pin`.*\na.c: note.*\nb.c: note/,
    );
  });

  test("an entry that one file adds to a table of the linker's", async () => {
    const files = {
      "code.c":
        "extern int __start_plugins[], __stop_plugins[]; int plugins(void) { return __stop_plugins - __start_plugins; }",
      "a.c": expects(
        "plugins()",
        1,
        'int plugins(void); __attribute__((used, section("plugins"))) static int mine = 1;',
      ),
      "b.c": `${header}CESTER_CASE(c) {}`,
    };
    expect(await refusal(files)).toMatch(
      /^a.c: error: b.c would also see .* `plugins`\n {2}help: .*\n$/,
    );
  });

  test("an `operator new` that a static C++ library cannot take from one file alone", async () => {
    const own = expects("1", 1, "void *operator new(size_t size) { return (malloc)(size); }");
    const env = { LDFLAGS: "-static-libstdc++" };
    expect(await refusal({ "a.cpp": own, "b.cpp": expects("1", 1) }, { env })).toMatch(
      /^a.cpp: error: .* is a static C\+\+ library\n {2}help: .*`operator new`/,
    );
  });

  test("cases in a shared library", async () => {
    const words = [await sharedOf(`${header}CESTER_CASE(lost) { abort(); }`)];
    expect(await refusal("CESTER_CASE(c) {}", { words })).toMatch(
      /^shared.c:2:1: error: `lost` is in the shared library .*\n {2}help: .*static/,
    );
  });

  test("an object that is cut short, is no object, or is for another processor", async () => {
    const cwd = scratch({ "code.c": "int one(void) { return 1; }", "text.o": "not an object" });
    await must("gcc", ["-c", "code.c"], { cwd });
    await must("gcc", ["-m32", "-c", "code.c", "-o", "narrow.o"], { cwd });
    await must("truncate", ["--size=200", "code.o"], { cwd });
    const about = (name) => refusal("CESTER_CASE(c) {}", { words: [join(cwd, name)] });
    expect(await about("code.o")).toMatch(
      /^\S*code.o: error: this file is cut short.*\n {2}help: .*\n$/,
    );
    expect(await about("text.o")).toMatch(
      /^\S*text.o: error: this is not an ELF object.*\n {2}help: .*\n$/,
    );
    expect(await about("narrow.o")).toMatch(
      /^\S*narrow.o: error: this object is for x86 .*\n {2}help: .*\n$/,
    );
  });
});

test("a stub takes the place of a function that a source of the suite defines", async () => {
  const suite = await build({
    "crc.c": "int crc(int x) { return x + 1; } int twice(int x) { return 2 * crc(x); }",
    "send.c": "int crc(int); int framed(int x) { return 10 * crc(x); }",
    "stubs.c": expects(
      "framed(1) + twice(1)",
      48,
      "int framed(int), twice(int); int crc(int x) { return 4 * x; }",
    ),
    "includes.c": expects("framed(1)", 20, '#include "crc.c"\nint framed(int);'),
    "plain.c": expects("framed(1) + twice(1)", 24, "int framed(int), twice(int);"),
  });
  expect(suite.warnings).toBe("");
  await allPass(suite, 3);
});

test("constructors and destructors run only for the files that would have them alone", async () => {
  const words = [
    await archiveOf({
      "plugin.c":
        "extern int added; __attribute__((constructor)) static void add(void) { added += 10; } int plugin(void) { return 0; }",
    }),
  ];
  const file = (value, before) =>
    expects("added", value, `extern "C" int added, plugin(void); ${before}`);
  const suite = await build(
    {
      "registry.c": "int added;",
      "adds.cpp": file(1, "static int own = ++added;"),
      "closes.cpp": file(
        0,
        `static int *volatile opened;
        __attribute__((constructor)) static void open_it() { opened = &added; }
        __attribute__((destructor)) static void close_it() { *opened = 0; }`,
      ),
      "plain.cpp": file(0, ""),
      "uses.cpp": file(10, "static int own = plugin();"),
    },
    { words },
  );
  await allPass(suite, 4);
  expect((await suite.run()).status).toBe(0);
});

test("the file that has `main` is constructed before it", async () => {
  const main = `#define CESTER_NO_MAIN\n${header}static int ready = getpid();
    int main(int argc, char **argv) { return ready ? CESTER_RUN_ALL_TESTS(argc, argv) : 1; }
    CESTER_CASE(c) { cester_assert_true(ready); }`;
  await allPass(await build({ "a.cpp": main, "b.c": expects("1", 1) }), 2);
});

test("a stub stays in its file when the library's definition has a version", async () => {
  const words = [
    await archiveOf({
      "top.c": "int api(void); int top(void) { return 10 * api(); }",
      "api.c": 'int second(void) { return 2; } __asm__(".symver second,api@@V2");',
    }),
  ];
  const files = {
    "a.c": expects("top()", 20, "int top(void);"),
    "b.c": expects("top()", 70, "int top(void); int api(void) { return 7; }"),
  };
  await allPass(await build(files, { words }), 2);
});

test("a project's library is its own, though it has the name of one of the system's", async () => {
  const cwd = scratch({
    "more.c": `${header}CESTER_CASE(broken) { abort(); }`,
    "play.c": "int rand(void); int play(void) { return rand(); }",
  });
  await must("gcc", ["-I", join(checkout, "c-runtime/include"), "-c", "more.c", "play.c"], { cwd });
  await must("ar", ["rcs", "libc_tests.a", "more.o"], { cwd });
  await must("ar", ["rcs", "libutil.a", "play.o"], { cwd });
  const file = expects(
    "play()",
    6,
    "int play(void); CESTER_MOCK_SIMPLE_FUNCTION(rand(void), int, 6)",
  );
  const suite = await build(
    { "t.c": file },
    { env: { LDFLAGS: `-L${cwd} -lc_tests -lutil -lpthread` } },
  );
  expect((await suite.json()).verdicts).toEqual({ c: "pass", broken: "fail" });
});

test.for(["gcc", "clang"])(
  "%s: a C++ file's stub of a whole class serves code that makes one",
  async (CC) => {
    const sensor =
      "struct Sensor { virtual ~Sensor(); virtual int read(); static int &count() { static int n = START; return n; } }; int measure();";
    const defined = (n) => `Sensor::~Sensor() {} int Sensor::read() { return ${n} + count(); }`;
    const folder = scratch({
      "sensor.cpp": `#define START 100\n${sensor}${defined(1)}`,
      "measure.cpp": `#define START 100\n${sensor} int measure() { Sensor made, *used = &made; return used->read(); }`,
    });
    const words = [await library(folder, ["sensor.cpp", "measure.cpp"], ["-O0"], CC)];
    const files = {
      "a_stub.cpp": expects("measure()", 202, `#define START 200\n${sensor}${defined(2)}`),
      "b_stub.cpp": expects("measure()", 303, `#define START 300\n${sensor}${defined(3)}`),
      "real.cpp": expects("measure()", 101, "int measure();"),
    };
    await allPass(await build(files, { words, env: { CC } }), 3);
  },
);
