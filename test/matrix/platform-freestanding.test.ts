// The single header with no operating system, under QEMU: with newlib, and with almost no C library.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { headerFolder } from "../single-header/support.ts";
import { checkout, must, run, scratch } from "../support/shell.ts";
import { header } from "../support/suite.ts";

const inBoard = (name) => join(checkout, "examples/board/board", name);
const tinyFolder = join(import.meta.dirname, "tiny-libc");
const small = ["-Os", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections"];
const newlib = [
  ...["--specs=nano.specs", "--specs=nosys.specs", "-nostartfiles"],
  ...["startup.c", "semihosting.c"].map(inBoard),
];
const compilerHeaders = (
  await must("arm-none-eabi-gcc", ["-print-file-name=include"])
).stdout.trim();
const tinyLibc = [
  ...["-ffreestanding", "-nostdinc", "-nostdlib", "-isystem", compilerHeaders, "-I", tinyFolder],
  ...[join(tinyFolder, "libc.c"), join(tinyFolder, "cortex-m3.c"), "-lgcc"],
];
const everySwitch = ["SIGNAL", "TIME", "STREAM_CAPTURE", "MEM_TEST", "PRINT_INFO", "MOCK"].map(
  (name) => `-DCESTER_NO_${name}`,
);

async function buildForBoard(source, words) {
  const folder = scratch({ "t.c": header + source });
  const target = ["-mcpu=cortex-m3", "-mthumb", "-T", inBoard("mps2.ld"), "-I", headerFolder];
  const command = [...target, "-Wall", "-Wextra", "t.c", ...words, "-o", "suite"];
  expect((await must("arm-none-eabi-gcc", command, { cwd: folder })).stderr).toBe("");
  const binary = join(folder, "suite");
  const [text, data] = (await must("arm-none-eabi-size", [binary])).stdout
    .match(/\d+/g)
    .map(Number);
  return {
    flash: text + data,
    run: (...flags) => run("sh", [inBoard("qemu.sh"), binary, ...flags]),
  };
}

const mixed = `static int resets;
  CESTER_BEFORE_EACH(t, name, i, resets++;)
  CESTER_CASE(passes) { cester_assert_int_eq(1, resets); }
  CESTER_CASE(stops) { CESTER_REQUIRE(cester_assert_llong_eq(4294967296, resets)); exit(0); }
  CESTER_CASE(fails_as_expected) { cester_assert_double_eq(0.5, 0.25); }
  CESTER_CASE(is_skipped) { CESTER_SKIP("not today"); }
  CESTER_CASE(leaks) { cester_assert_not_null(malloc(1)); }
  CESTER_OPTIONS(CESTER_TEST_SHOULD_FAIL(fails_as_expected);)`;

test.for([
  ["newlib", newlib, "Passing: 2 | Failing: 2"],
  ["newlib and every switch", [...small, ...everySwitch, ...newlib], "Passing: 3 | Failing: 1"],
  // Nothing is dropped from this link, so it shows that no part of the runtime needs more.
  ["a tiny C library", tinyLibc, "Passing: 2 | Failing: 2"],
  [
    "a tiny C library and every switch",
    [...small, ...everySwitch, ...tinyLibc],
    "Passing: 3 | Failing: 1",
  ],
])("cases get their verdicts with %s", async ([, words, counts]) => {
  const { status, output } = await (await buildForBoard(mixed, words)).run();
  expect(output).toContain("expected 4294967296, received 2");
  expect(output).toContain("expected 0.500000, received 0.250000");
  expect(output).toContain(`FAILURE Tests: 5 | ${counts} | Skipped: 1`);
  expect(status).not.toBe(0);
});

const threeCases = `CESTER_TEST(a, _, cester_assert_int_eq(4, 2 + 2);)
  CESTER_TEST(b, _, cester_assert_true(1);) CESTER_TEST(c, _, cester_assert_str_equal("a", "a");)`;

test("with every switch, three cases take the flash that the docs say, and at most 26 KB", async () => {
  const page = readFileSync(join(checkout, "docs/platforms.md"), "utf8");
  for (const [row, library] of [
    ["newlib-nano", newlib],
    ["A tiny C library", tinyLibc],
  ]) {
    const suite = await buildForBoard(threeCases, [...small, ...everySwitch, ...library]);
    console.log(`${row}: ${suite.flash} bytes`);
    expect((await suite.run()).status).toBe(0);
    expect(suite.flash).toBeLessThanOrEqual(26_000);
    const stated = Number(page.match(`\\| ${row} \\| ([\\d.]+) KB`)[1]) * 1000;
    expect(Math.abs(suite.flash / stated - 1)).toBeLessThan(0.05);
  }
});

test("the small build chooses cases by name, has the format that it names, and refuses the rest", async () => {
  const source = `${threeCases} CESTER_TEST(d, _, exit(0);) CESTER_OPTIONS(CESTER_OUTPUT_TAP();)`;
  const suite = await buildForBoard(source, [...small, ...everySwitch, ...newlib]);
  expect(await suite.run("--cester-test=t.b")).toMatchObject({
    status: 0,
    stdout: "1..1\nok 1 - b, Passed\n",
  });
  expect((await suite.run("--cester-test=d")).stdout).toContain("not ok 1 - d");
  for (const flag of [
    "--cester-test=d",
    "--cester-test=e",
    "--cester-junit=out.xml",
    "--cester-shard=0/2",
  ]) {
    expect((await suite.run(flag)).status, flag).toBe(1);
  }
});

test.for(["-msoft-float", "-mfp32"])(
  "a suite in libcester's forms runs on MIPS I with %s, and needs no libgcc or FPU",
  async (float) => {
    const source = `#undef unix
    #define CESTER_NO_SIGNAL
    #define CESTER_NO_TIME
    ${header}
    CESTER_BEFORE_EACH(t, name, i, t->arg = malloc(1);) CESTER_AFTER_EACH(t, name, i, free(t->arg);)
    CESTER_TEST(numbers, t, cester_assert_uint_eq(0x80000000u, 1u << 31); cester_assert_cmp(1, <, 2);
      cester_assert_equal(1, 1); cester_assert_cmp_int(1, ==, 1, "%d %s %d");)
    CESTER_TEST(pointers, t, cester_assert_not_null(t->arg); cester_assert_ptr_equal(t, t);)
    CESTER_TEST(strings, t, cester_assert_str_equal("a", "b");)
    CESTER_TEST(wrong, t, cester_assert_int_eq(-2147483647, 7);)
    CESTER_SKIP_TEST(later, t, ;)
    CESTER_OPTIONS(CESTER_TEST_SHOULD_FAIL(strings); CESTER_OUTPUT_TAP();)`;
    const folder = scratch({ "t.c": source });
    const tool = (name, words) => must(`mipsel-linux-gnu-${name}`, words, { cwd: folder });
    const ownHeaders = (await tool("gcc", ["-print-file-name=include"])).stdout.trim();
    const { stderr } = await tool("gcc", [
      ...[
        "-march=mips1",
        float,
        "-fno-pic",
        "-mno-abicalls",
        "-G0",
        "-static",
        "-Wall",
        "-Wextra",
        ...small,
      ],
      ...[
        "-ffreestanding",
        "-nostdinc",
        "-nostdlib",
        "-isystem",
        ownHeaders,
        "-I",
        tinyFolder,
        "-I",
        headerFolder,
      ],
      ...["t.c", join(tinyFolder, "libc.c"), join(tinyFolder, "mips.c"), "-o", "suite"],
    ]);
    expect(stderr).toBe("");
    expect((await tool("objdump", ["-d", "suite"])).stdout.match(/.*\$f\d.*/g)).toBeNull();
    const { status, stdout } = await run("qemu-mipsel", [join(folder, "suite")]);
    expect(stdout.match(/^(not )?ok/gm)).toEqual(["ok", "ok", "ok", "not ok", "ok"]);
    expect(status).toBe(1);
  },
);
