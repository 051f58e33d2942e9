// The flags that the compile step adds: each is needed, and none breaks or changes a right source.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { suiteFlags } from "../../codegen/compile/suite-flags.ts";
import { systems } from "../../codegen/compile/target.ts";
import { checkout, must, scratch } from "../support/shell.ts";
import { build, header, refusal } from "../support/suite.ts";

const include = join(checkout, "c-runtime/include");
const targetOf = (compiler, system = "elf") => ({ system, isGcc: compiler === "gcc", version: 12 });

describe("without each flag, a call would miss its mock", () => {
  const sameFile = "int inner(void) { return 1; } int outer(void) { return inner() + 1; }";
  const printing = '#include <stdio.h>\nchar s[8]; void f(void) { sprintf(s, "abc"); }';
  const recursive = "int depth(int n) { return n ? 1 + depth(n - 1) : 0; }";
  const ignoring = "#include <string.h>\nvoid f(char *s) { (void)strlen(s); }";
  const constant = '#include <stdlib.h>\nint f(void) { return atoi("1"); }';
  const parsing = "#include <stdlib.h>\nint f(char *s) { return atoi(s); }";
  const testing = "#include <ctype.h>\nint f(int c) { return isdigit(c); }";
  const absolute = "int abs(int); int f(int n) { return abs(n); }";

  // Each row has our flag, the compiler, the user's flags, the source, and the name that it calls.
  test.for([
    ["-fno-builtin", "gcc", "", absolute, "abs"],
    ["-fno-builtin-abs -Xclang -default-function-attr no-builtins", "clang", "", absolute, "abs"],
    ["-Xclang -default-function-attr -Xclang no-builtins", "clang", "", constant, "atoi"],
    ["-D__NO_INLINE__", "gcc", "", parsing, "atoi"],
    ["-D__NO_CTYPE", "gcc", "", testing, "isdigit"],
    ["-D__pure__=__unused__", "gcc", "", ignoring, "strlen"],
    ["-include exotic/cester/fortified.h", "gcc", "-D_FORTIFY_SOURCE=2", printing, "__sprintf_chk"],
    ["-fno-optimize-sibling-calls", "clang", "", recursive, "depth"],
    ["-fno-lto", "gcc", "-flto", sameFile, "inner"],
    ["-fPIC", "gcc", "", sameFile, "inner"],
    ["-fsemantic-interposition", "clang", "", sameFile, "inner"],
    ["-fvisibility=default", "gcc", "-fvisibility=hidden", sameFile, "inner"],
  ])("%s with %s", async ([flag, compiler, usersFlag, text, name]) => {
    const cwd = scratch({ "a.c": text });
    const user = ["-O2", usersFlag].filter(Boolean);
    const calls = async (ours) => {
      await must(compiler, [...user, ...ours, "-I", include, "-c", "a.c"], { cwd });
      const { stdout } = await must("objdump", ["--reloc", "a.o"], { cwd });
      return new RegExp(`R_\\w+ +${name}\\b`).test(stdout);
    };
    const ours = suiteFlags(targetOf(compiler), user);
    expect(await calls(ours)).toBe(true);
    expect(await calls(ours.filter((each) => !flag.split(" ").includes(each)))).toBe(false);
  });
});

describe("on a system without ELF's rules, each flag keeps a caller from relying on its callee", () => {
  const signature = "int callee(int *p, int n)";
  const large = "for (int i = 0; i < n; i++) other(i * n), other(i), other(n); return n;";

  // Each row has our flag, the body of the callee, and the body of its caller.
  test.for([
    ["-fno-inline-functions-called-once", "return 1;", "return callee(p, n);"],
    ["-fno-inline-small-functions", "return 1;", "return callee(p, n);"],
    ["-fno-ipa-pure-const", "return 1;", "callee(p, n); return 0;"],
    ["-fno-ipa-ra", "return 1;", "return callee(p, 0) + n;"],
    ["-fno-ipa-modref", "return 1;", "*p = 1; callee(p, n); return *p;"],
    ["-fno-ipa-reference", "return 1;", "static int v; v = n; callee(p, n); return v++;"],
    ["-fno-ipa-cp", large, "int s = 0; while (n--) s += callee(p, 1); return s;"],
    ["-fno-ipa-stack-alignment", "return 1;", "callee(p, n); return 0;"],
    ["-fno-ipa-icf", "return other(n);", "return callee(p, n) + 1;"],
  ])("%s", async ([flag, calleeBody, callerBody]) => {
    const caller = `int caller(int *p, int n) { ${callerBody} }`;
    const twin = `int other(int); int twin(int *p, int n) { ${calleeBody} }`;
    const cwd = scratch({
      "apart.c": `${signature}; ${caller}`,
      "together.c": `${twin} ${signature} { ${calleeBody} } ${caller}`,
    });
    const codeOf = async (name, ours) => {
      await must("gcc", ["-O3", ...ours, "-c", name, "-o", "a.o"], { cwd });
      const { stdout } = await must("objdump", ["-dr", "--disassemble=caller", "a.o"], { cwd });
      return stdout
        .slice(stdout.indexOf("<caller>:"))
        .replace(/\n+Disassembly.*/s, "")
        .trim();
    };
    const ours = suiteFlags(targetOf("gcc", "bare"), []);
    const expected = await codeOf("apart.c", ours);
    expect(await codeOf("together.c", ours)).toBe(expected);
    expect(
      await codeOf(
        "together.c",
        ours.filter((each) => each !== flag),
      ),
    ).not.toBe(expected);
  });
});

test.for([
  ["macos", "arm64-apple-macos13", "return 1;"],
  ["windows", "x86_64-windows-gnu", "return other();"],
])("clang keeps a call within one file on %s", async ([system, triple, body]) => {
  const text = `int other(void); int inner(void) { ${body} } int outer(void) { return inner() + 1; }`;
  const calls = async (ours) => {
    const words = [
      `--target=${triple}`,
      "-O2",
      ...ours,
      "-I",
      include,
      "-S",
      "-o",
      "-",
      "-x",
      "c",
      "-",
    ];
    return /\t(bl|callq)\s+_?inner/.test((await must("clang", words, { input: text })).stdout);
  };
  expect(await calls(suiteFlags(targetOf("clang", system), []))).toBe(true);
  expect(await calls([])).toBe(false);
});

test("gcc reads a static variable again after a call whose mock may have changed it", async () => {
  const source = `static int calls;
    CESTER_MOCK_FUNCTION(mblen(const char *text, size_t size), int, return ++calls;)
    CESTER_TEST(a, _, calls = 0; mblen("", 1); if (calls == 0) abort();)`;
  const suite = await build(source, { env: { CFLAGS: "-O2" } });
  expect((await suite.json()).verdicts).toEqual({ a: "pass" });
});

test("clang still knows which functions return twice", async () => {
  const cwd = scratch({
    "a.c": "#include <setjmp.h>\njmp_buf point; int f(void) { return setjmp(point); }",
    "b.c": "#include <unistd.h>\nint f(void) { return vfork(); }",
  });
  for (const name of ["a.c", "b.c"]) {
    const words = [
      ...suiteFlags(targetOf("clang")),
      "-I",
      include,
      "-O2",
      "-S",
      "-emit-llvm",
      "-o",
      "-",
      name,
    ];
    expect((await must("clang", words, { cwd })).stdout).toContain("returns_twice");
  }
});

test("docs/flags.md gives the reason for every flag", () => {
  const page = readFileSync(join(checkout, "docs/flags.md"), "utf8");
  const flags = systems
    .flatMap((system) => ["gcc", "clang"].flatMap((name) => suiteFlags(targetOf(name, system))))
    .filter((flag) => !/^-Xclang$|^-include$|unprotected/i.test(flag))
    .map((flag) => flag.replace(/(?<=-fno-builtin-).*/, "NAME"));
  expect([...new Set(flags)].filter((flag) => !new RegExp(`[\` ]${flag}[\` ]`).test(page))).toEqual(
    [],
  );
});

test("a source that our flags would break is compiled without them", async () => {
  const suite = await build(
    {
      "folded.c": `#include <math.h>\n#include <stdio.h>
        const double root = sqrt(4.0); int greet(void) { printf("hi\\n"); return 0; }`,
      "fixed.c": `int place; int *address(void) { __asm__("" :: "i"(&place)); return &place; }`,
      "t.c": `${header}extern const double root; int greet(void);
        CESTER_MOCK_SIMPLE_FUNCTION(printf(const char *format, ...), int, 0)
        CESTER_TEST(a, _, greet(); cester_assert_true(root == 2.0);
          cester_assert_uint_eq(1, CESTER_MOCK_CALLS(printf));)`,
    },
    { env: { CFLAGS: "-fno-pie", LDFLAGS: "-no-pie" } },
  );
  expect(suite.warnings).toBe("");
  expect((await suite.json()).verdicts).toEqual({ a: "pass" });
});

test("the build stops if a mock could miss the calls of such a source", async () => {
  const files = {
    "folded.c": "#include <math.h>\nconst double root = sqrt(4.0);",
    "t.c": `${header}CESTER_MOCK_SIMPLE_FUNCTION(sqrt(double x), double, 0) CESTER_CASE(a) {}`,
  };
  expect(await refusal(files)).toMatch(/^t.c:2:1: error: calls of `sqrt` could miss .*folded.c/);
});

test("a source that is wrong shows its errors once", async () => {
  expect((await refusal("int n = missing;")).match(/error: /g)).toHaveLength(1);
});

test("headers are found as in the user's own build", async () => {
  const suite = await build(
    {
      "inc/config.h": "#define SIZE 8\n",
      "inc/api/api.h": '#include "config.h"\nenum { size = SIZE };\n',
      "inc/beside.h": "#error the header beside the test file comes first\n",
      "test/config.h": "#define SIZE 1\n",
      "test/beside.h": "static const char *beside = __FILE__;\n",
      "time.h": "#error the current folder must not hide a system header\n",
      "top.h": "",
      "test/a.c": `${header}#include "api/api.h"\n#include "beside.h"\n#include "top.h"
        #if !__has_include("../test/beside.h")\n#error\n#endif
        CESTER_TEST(a, _, cester_assert_int_eq(8, size); cester_assert_str_eq("test/beside.h", beside);)`,
      "test/b.c": `${header}#define NAME "config.h"\n#include NAME
        CESTER_TEST(b, _, cester_assert_int_eq(1, SIZE);)`,
    },
    { env: { CFLAGS: "-Iinc" } },
  );
  const { verdicts, stdout } = await suite.json();
  expect(verdicts, stdout).toEqual({ a: "pass", b: "pass" });
});

test("a compile test is judged under the user's flags alone", async () => {
  const text = 'CESTER_COMPILE_ERROR_TEST(a, "expects argument", printf("%s", 1);)';
  const suite = await build(text, { env: { CFLAGS: "-Werror=format" } });
  expect((await suite.json()).verdicts).toEqual({ a: "pass" });
});

test("a compile test sees the types of the file's fakes", async () => {
  const suite = await build(`int f(int n); CESTER_FAKE(f);
    CESTER_COMPILE_TEST(right, cester_expect(f, 1)->returns = 2;)
    CESTER_COMPILE_ERROR_TEST(wrong, "takes 1 argument", cester_expect(f, 1, 2);)`);
  const { verdicts, stdout } = await suite.json();
  expect(verdicts, stdout).toEqual({ right: "pass", wrong: "pass" });
});
