// The parts of the link step that the conformance suites do not reach, on every linker.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkLibraryBuilds } from "../link/generated-calls.ts";
import { checkGeneratedSuites } from "../link/generated-suite.ts";
import { matchesBinutils } from "../objects/binutils.ts";
import { must, run, scratch } from "../support/shell.ts";
import { build, buildIn, header } from "../support/suite.ts";
import { fromConda } from "./installed.ts";

const file = (n) => `${header}#include <vector>
  extern "C" { int twice(void); void drop(void *); int pin(void) { return ${n}; } }
  struct Fixture { int n; Fixture() : n(${n}) {} virtual ~Fixture() {} virtual int value() { return n * ${n}; } };
  CESTER_MOCK_FUNCTION(labs(long n), long, return __real_labs(n) + ${n};)
  CESTER_TEST(a, t,
    cester_assert_int_eq(twice(), ${2 * n}); cester_assert_long_eq(labs(-1), ${n + 1});
    cester_assert_int_eq(std::vector<Fixture>(2)[1].value(), ${n * n}); drop(malloc(1));)
  CESTER_TEST(leaks, t, cester_assert_not_null(malloc(1));)`;

test.for(["bfd", "gold", "lld", "mold"])("%s, dropping unused sections", async (linker) => {
  const folder = scratch({ "drop.c": "#include <stdlib.h>\nvoid drop(void *p) { free(p); }" });
  await must("gcc", ["-shared", "-fPIC", "-fno-builtin", "-g", "drop.c", "-o", "libdrop.so"], {
    cwd: folder,
  });
  const files = {
    "code.c": "int pin(void);\nint twice(void) { return 2 * pin(); }",
    "a.cpp": file(2),
    "b.cpp": file(9),
  };
  for (const compiler of ["gcc", "clang"]) {
    const env = {
      CC: compiler,
      CXXFLAGS: "-ffunction-sections -fdata-sections",
      LDFLAGS: `-fuse-ld=${linker} -Wl,--gc-sections`,
    };
    const suite = await build(files, { env, words: [join(folder, "libdrop.so")] });
    expect((await suite.json()).byId).toEqual({
      "a.a": "pass",
      "a.leaks": "fail",
      "b.a": "pass",
      "b.leaks": "fail",
    });
  }
});

const everyRoute = {
  "lib/shared.c": `#include <stdio.h>
    void unplugged(void); char text[16]; void poke(void) { unplugged(); }
    int clean(int n) { return remove("/no/such/file") + sprintf(text, "%d", n); }`,
  "count.c": "int count;",
  "a.c": `${header}#include <stdarg.h>\nextern int count; int clean(int); void poke(void);
    __attribute__((constructor)) static void start(void) { count++; }
    CESTER_MOCK_SIMPLE_FUNCTION(remove(const char *path), int, 100)
    CESTER_MOCK_FUNCTION(sprintf(char *to, const char *format, ...), int,
      va_list list; int n; va_start(list, format); n = va_arg(list, int); va_end(list); return n;)
    CESTER_CASE(mocked) { cester_assert_int_eq(107, clean(7)); cester_assert_int_eq(1, count); }
    CESTER_CASE(undefined) { poke(); }`,
  "b.c": `${header}extern int count; int clean(int);
    CESTER_CASE(plain) { cester_assert_int_eq(0, clean(7)); cester_assert_int_eq(0, count); }`,
};

test.for([
  ["gcc", "-fuse-ld=gold -no-pie"],
  ["gcc", "-fuse-ld=mold -Wl,--gc-sections"],
  ["gcc", "-fsanitize=address"],
  ["clang", "-fuse-ld=lld -Wl,--gc-sections"],
  ["musl-gcc", ""],
  ["i686-linux-gnu-gcc", "", "qemu-i386"],
  ["aarch64-linux-gnu-gcc", "", "qemu-aarch64"],
])(
  "shared libraries, constructors and undefined functions, with %s %s",
  async ([CC, LDFLAGS, emulator]) => {
    const cwd = scratch(everyRoute);
    const flags = ["-O2", "-g", "-D_FORTIFY_SOURCE=2", "-fPIC", "-shared", "-Wl,-z,now"];
    await must(CC, [...flags, "lib/shared.c", "-o", "libshared.so"], { cwd });
    const { binary } = await buildIn(cwd, ["a.c", "b.c", "count.c", "libshared.so"], {
      CC,
      LDFLAGS,
    });
    const [program, ...words] = emulator
      ? [emulator, "-L", `/usr/${CC.replace(/-gcc$/, "")}`, binary]
      : [binary];
    const { stdout, output } = await run(program, [...words, "--cester-output=json"], {
      env: { LD_LIBRARY_PATH: emulator ? "/lib" : "" },
    });
    const verdicts = JSON.parse(stdout).cases.map(({ name, verdict }) => `${name} ${verdict}`);
    expect(verdicts, output).toEqual(["mocked pass", "undefined fail", "plain pass"]);
  },
);

const pairs = ["gcc", "clang"].flatMap((compiler) =>
  ["bfd", "gold", "lld", "mold"].map((linker) => [compiler, linker]),
);
const seedsForEach = 26;

test.for(pairs.map((pair, index) => [...pair, 100 + index * seedsForEach]))(
  "generated suites bind each name as a link of each file alone does, with %s and %s",
  ([compiler, linker, firstSeed]) =>
    checkGeneratedSuites(firstSeed, seedsForEach, compiler, linker),
);

test.for(["gcc", "clang"])(
  "%s: a library gives the same verdicts, or a named refusal, however it is built",
  (compiler) => checkLibraryBuilds(10, 5, compiler),
);

test("generated suites do so with mold 2.40 too, which has a rule of its own", async () => {
  vi.stubEnv("COMPILER_PATH", join(await fromConda("mold"), "bin"));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect((await must("gcc", ["-fuse-ld=mold", "-Wl,--version"])).stdout).toContain("mold 2.40");
  await checkGeneratedSuites(1, 8, "gcc", "mold");
});

// From version 15 on, lld behaves as this script makes the machine's lld behave.
const lld15 = `#!/bin/sh
case " $* " in *" --version "*) exec echo "LLD 15.0.0" ;; esac
exec ld.lld --no-fortran-common "$@"\n`;

test("a newer lld takes no archive member for a common symbol", async () => {
  const cwd = scratch({ "ld.lld": lld15, "seven.c": "int level = 7;\n" });
  chmodSync(join(cwd, "ld.lld"), 0o755);
  await must("sh", ["-c", "gcc -c seven.c && ar rcs libseven.a seven.o"], { cwd });
  const sees = (declaration, value) =>
    `${header}${declaration}\nCESTER_TEST(sees, t, cester_assert_int_eq(level, ${value});)`;
  const files = { "a.c": sees("int level;", 0), "b.c": sees("extern int level;", 7) };
  const env = { CFLAGS: "-fcommon", LDFLAGS: `-B${cwd} -fuse-ld=lld -L${cwd} -lseven` };
  const suite = await build(files, { env });
  expect((await suite.json()).byId).toEqual({ "a.sees": "pass", "b.sees": "pass" });
});

test.for([
  ["x86_64-w64-mingw32", "libmingwex.a"],
  ["arm-none-eabi", "libc.a"],
  ["aarch64-linux-gnu", "libc.a"],
  ["i686-linux-gnu", "libc.a"],
])("%s's %s has the symbols that its nm lists", async ([target, name]) => {
  const { stdout } = await must(`${target}-gcc`, [`-print-file-name=${name}`]);
  await matchesBinutils(`${target}-nm`, stdout.trim());
});
