import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cmakeIn, docBlock, testFile } from "../support/cmake.ts";
import { dialect } from "../support/conformance.ts";
import { cester, checkout, must, run, scratch } from "../support/shell.ts";
import { build, header } from "../support/suite.ts";
import {
  buildFor,
  buildInputFor,
  buildText,
  conformsOn,
  inputsBut,
  routesFakes,
  routesMocks,
} from "./platforms.ts";

const example = join(checkout, "examples/board");
const support = (...names) => names.map((name) => join(example, "board", name));
const board = {
  env: {
    CC: "arm-none-eabi-gcc",
    CFLAGS: "-mcpu=cortex-m3 -mthumb --specs=nano.specs",
    LDFLAGS: `--specs=nosys.specs -nostartfiles -Wl,--gc-sections -T '${support("mps2.ld")}'`,
  },
  sources: support("startup.c", "semihosting.c", "host_files.c"),
  launcher: ["sh", ...support("qemu.sh")],
};

describe("conformance", () => {
  // The first two need POSIX, the third `tmpfile` and the fourth C++. The last calls `exit`.
  const leftOut = [
    "crashes",
    "misbehaving",
    "streams_any_file",
    "mixed_languages",
    "expectations_missed",
  ];
  const unisolated = ["isolation.finds_a_clean_board", "isolated_test.sees_it_clean"];
  const differences = Object.fromEntries(
    [...unisolated, "definitions.standard_headers"].map((id) => [id, "fail"]),
  );

  test.for(inputsBut(leftOut))("$name", async (input) => {
    const suite = await conformsOn(board, input, differences);
    // A boot for each case gives the isolation that a whole run lacks.
    for (const id of unisolated.filter((one) => one in input.verdicts)) {
      expect((await suite.verdicts([`--cester-case=${id}`])).verdicts).toEqual({ [id]: "pass" });
    }
  });

  test("expectations_missed, a boot for each case", async () => {
    const input = dialect.find(({ name }) => name === "expectations_missed");
    const suite = await buildInputFor(board, input);
    for (const [id, verdict] of Object.entries(input.verdicts)) {
      const { verdicts, status } = await suite.verdicts([`--cester-case=${id}`]);
      expect([verdicts, status !== 0]).toEqual([{ [id]: verdict }, verdict === "fail"]);
    }
  });

  test.for(["-O0", "-O2"])("a mock gets every argument at %s", (level) =>
    routesMocks(board, level),
  );

  test("fakes get their calls", () => routesFakes(board));
});

const boardStyle = `#define CESTER_NO_SIGNAL
#define CESTER_NO_TIME
#undef unix
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
${header}
CESTER_TEST(passes, _, cester_assert_int_eq(EXIT_SUCCESS, 0);)
CESTER_TEST(fails, _, cester_assert_double_eq(-0.5, 2.25);)
`;

test("a file written for a board runs on one with no files, and on Linux", async () => {
  const bare = { ...board, sources: support("startup.c", "semihosting.c") };
  const strict = { CFLAGS: `${board.env.CFLAGS} -Wall -Wextra -Werror` };
  const onBoard = await buildFor(bare, scratch({ "t.c": boardStyle }), ["t.c"], strict);
  const onLinux = await build({ "t.c": boardStyle }, { env: { CFLAGS: "-Wall -Wextra -Werror" } });
  const [there, here] = [await onBoard.run(), await onLinux.run()];
  expect(there.stdout).toContain("expected -0.500000, received 2.250000");
  // A board does not know the command that started it, so it cannot say how to run a case again.
  const common = here.stdout.replace(/^Run the first failure alone.*\n/m, "");
  expect([there.status, there.stdout, there.stderr]).toEqual([1, common, ""]);
  expect((await onBoard.run(["--cester-case=t.passes", "--cester-junit=none.xml"])).status).toBe(1);
  expect((await onBoard.run(["--cester-case=t.passes"])).status).toBe(0);
});

test("a fault in a fixture of the file fails the run", async () => {
  const suite = await buildText(
    board,
    "CESTER_TEST(passes, _, cester_assert_true(1);)\nCESTER_AFTER_ALL(_, *(volatile int *)0 = 1;)",
  );
  const { status, stdout } = await suite.run();
  expect(stdout).toContain("in 'CESTER_AFTER_ALL'");
  expect(status).toBe(1);
});

test("a run that is cut short does not leave an earlier report standing", async () => {
  const suite = await buildText(board, "CESTER_TEST(leaves, _, _Exit(1);)");
  const report = join(scratch({ "report.xml": "<testsuites/>" }), "report.xml");
  expect((await suite.run([`--cester-junit=${report}`])).status).toBe(1);
  expect(readFileSync(report, "utf8")).toBe("");
});

test("what a board lacks is said, and not passed over", async () => {
  const suite = await buildText(
    board,
    `CESTER_TEST(wants_a_folder, _, CESTER_TEMP_DIR();)
    CESTER_TEST(wants_a_program, _, CESTER_RUN_PROGRAM("", "true");)
    CESTER_TEST(wants_a_clock, _, ;)
    CESTER_OPTIONS(CESTER_TEST_TIMEOUT(wants_a_folder, 1); CESTER_TEST_SOFT_TIMEOUT(wants_a_clock, 1);)`,
  );
  const { verdicts, output } = await suite.verdicts();
  expect(Object.values(verdicts)).toEqual(["fail", "fail", "fail"]);
  expect(output).toContain("a board has no clock to check the soft limit");
  expect(output).toContain("CESTER_TEST_TIMEOUT does nothing, since a board has no clock");
});

describe("the example", () => {
  const project = cmakeIn(scratch());
  const binary = join(project.folder, "thermostat");

  async function addSuite(name, source) {
    const support = "test/led.c board/startup.c board/semihosting.c";
    const lists = readFileSync(join(project.source, "CMakeLists.txt"), "utf8");
    project.write({
      [`${name}.c`]: source,
      "CMakeLists.txt": `${lists}cester_test(${name} SOURCES ${name}.c ${support}
        INCLUDE_DIRECTORIES board ARGS [[a b,c\\d]] ENVIRONMENT BOARD_TIMEOUT=5)\n`,
    });
    await project.build();
  }

  test("passes by the commands of the docs", async () => {
    const filter = (path) => !/examples\/board\/(build|third_party)/.test(path);
    cpSync(example, project.source, { recursive: true, filter });
    expect((await cester(["init"], { cwd: project.source })).status).toBe(0);
    const commands = docBlock("platforms.md", "cortex-m3.cmake").replace("npx cester init\n", "");
    const { stdout } = await must("sh", ["-ec", commands], { cwd: project.source });
    expect(stdout).toContain("0 tests failed out of 3");
  });

  test("no fault, hang, reset or early exit is green", async () => {
    const cases = {
      gets_its_words: 'cester_assert_str_eq("a b,c\\\\d", _->argv[_->argc - 1]);',
      is_skipped: 'CESTER_SKIP("not today");',
      writes_through_null: "*(volatile int *)0 = 1;",
      runs_nonsense: '__asm__("udf #0");',
      overflows: "dig(0);",
      aborts: "abort();",
      exits: "exit(0);",
      leaves_at_once: "_Exit(0);",
      locks_up: '__asm__("cpsid f\\nudf #0");',
      resets: "*(volatile unsigned *)0xE000ED0C = 0x05FA0004; for (;;) {}",
      hangs: "for (;;) {}",
    };
    const dig = "static int dig(volatile int at) { return at < 0 ? 0 : dig(at + 1) + at; }";
    await addSuite("ill", testFile(cases, dig));
    const { verdicts, output } = await project.ctest("-R", "^ill", "-j", "2");
    expect(
      Object.keys(cases).map((name) => verdicts[`ill.ill.${name}`]),
      output,
    ).toEqual(["pass", "skip", ...Array(9).fill("fail")]);

    const faults = "--cester-test=writes_through_null,runs_nonsense,overflows,aborts,is_skipped";
    const whole = await run("sh", [...support("qemu.sh"), join(project.folder, "ill"), faults]);
    expect(whole.stdout).toContain("Failing: 4 | Skipped: 1");
  });

  test("the reporter lights the LED of the verdict", async () => {
    const show = `#include "board.h"
      __attribute__((constructor)) static void at_start(void);
      static void show(void) { printf("LEDs %u\\n", BOARD_LEDS); }
      static void at_start(void) { atexit(show); }`;
    const cases = { good: "cester_assert_true(1);", bad: "cester_assert_true(0);" };
    await addSuite("lamp", testFile(cases, show));
    const lamp = (flag) => run("sh", [...support("qemu.sh"), join(project.folder, "lamp"), flag]);
    expect((await lamp("--cester-test=good")).stdout).toContain("LEDs 1");
    expect((await lamp("--cester-test=bad")).stdout).toContain("LEDs 2");
  });

  test("its cost is within what the docs say", async () => {
    // RAM starts zeroed, so the lowest word of the stack that is not zero shows its deepest point.
    const gauge = `extern char board_bss_end[], board_stack_top[]; void *_sbrk(int);
      __attribute__((constructor)) static void at_start(void);
      static void show(void) {
        const int *word = (const int *)0x20000000;
        while (!*word) word++;
        printf("heap %d stack %d\\n", (char *)_sbrk(0) - board_bss_end, board_stack_top - (char *)word);
      }
      static void at_start(void) { atexit(show); }`;
    const names = ["a", "b", "c"].map((name) => [name, "cester_assert_true(1);"]);
    await addSuite("gauge", testFile(Object.fromEntries(names), gauge));
    const { stdout } = await must("sh", [...support("qemu.sh"), join(project.folder, "gauge")]);
    const [heap, stack] = stdout
      .match(/heap (\d+) stack (\d+)/)
      .slice(1)
      .map(Number);
    const sections = (await must("arm-none-eabi-size", ["-A", binary])).stdout;
    const size = (...some) =>
      some.reduce((sum, name) => sum + Number(sections.match(`\n${name} +(\\d+)`)?.[1] ?? 0), 0);
    const flash = size(".text", "cester_records", ".ARM.exidx", ".init_array", ".data");
    const measured = {
      Flash: flash,
      "Static RAM": size(".data", ".bss"),
      Heap: heap,
      Stack: stack,
    };
    console.log(measured);
    expect(flash, "the example must not grow").toBeLessThanOrEqual(46_212);
    const page = readFileSync(join(checkout, "docs/platforms.md"), "utf8");
    for (const [row, bytes] of Object.entries(measured)) {
      const stated = Number(page.match(`\\| ${row} \\| ([\\d.]+) KB`)[1]) * 1000;
      expect(Math.abs(bytes / stated - 1), `${row} is ${bytes} bytes`).toBeLessThan(0.1);
    }
  });
});
