import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { junitCases } from "../support/junit.ts";
import { checkout, run, scratch } from "../support/shell.ts";
import { build, header } from "../support/suite.ts";
import { tapVerdicts } from "../support/tap.ts";

const kilnSource = `${header}CESTER_TEST(heats_up, t, cester_assert_int_eq(900, 900);)
CESTER_TEST(cools_down, t,
  const char *state = "hot";
  cester_assert_int_lt(80, 25);
  cester_assert_str_equal(state, "cold");
)
CESTER_TEST(door_jams, t, cester_assert_true(1); raise(SIGSEGV);)
CESTER_TEST(ash_remains, t, void *volatile ash = calloc(6, 4); (void)ash;)
CESTER_SKIP_TEST(gas_mode, t, )
CESTER_TODO_TEST(glaze, t, )
`;
const kilnVerdicts = ["pass", "fail", "fail", "fail", "skip", "skip"];
const steady = (text) => text.replace(/\d+\.\d\d+/g, "0.00");

let kiln = null;
beforeAll(async () => {
  kiln = await build({ "kiln.c": kilnSource });
});
const printed = async (...flags) => steady((await kiln.run(flags)).stdout);

describe("text", () => {
  test("has the dialect's lines, with values and links by default", async () => {
    expect((await printed()).split("\n")).toEqual([
      "",
      "  ✓ (0.00s) heats up",
      "  X (0.00s) cools down",
      "  X (0.00s) door jams",
      "  X (0.00s) ash remains",
      "  o (0.00s) gas mode SKIP ",
      "  o (0.00s) glaze TODO ",
      "",
      "EvaluationError kiln.c:5: in 'cools_down'",
      "kiln.c:5: Failure: expected value to be lesser than 25, received 80",
      "  cester_assert_int_lt(80, 25)",
      "AssertionError kiln.c:6: in 'cools_down'",
      "kiln.c:6: Failure: expected 'cold', received 'hot'",
      '  cester_assert_str_equal(state, "cold")',
      "SegfaultError kiln.c:8: Segmentation fault in 'door_jams' ",
      "kiln.c:8: Failure: Segmentation fault in 'door_jams'",
      "  the case was ended by SIGSEGV",
      "  in raise in libc.so.6",
      "  called from door_jams at kiln.c:8",
      "  last assertion passed: kiln.c:8: cester_assert_true(1)",
      "MemoryLeakError kiln.c:9: in 'ash_remains'",
      "kiln.c:9: Failure: Memory allocated in line '9' not freed. Leaking '24' Bytes",
      "",
      "Ran 6 test(s) in 0.00 Seconds",
      "Synthesis: FAILURE Tests: 6 | Passing: 1 | Failing: 3 | Skipped: 1 | Todo: 1",
      `Run the first failure alone: ${kiln.binary} --cester-test=kiln.cools_down`,
      "",
    ]);
  });

  test("follows the level and the other display flags", async () => {
    expect(await printed("--cester-verbose-level=2")).toContain(
      "EvaluationError kiln.c:5: in 'cools_down' expr => 'expected value to be lesser than 25, received 80'",
    );
    expect(await printed("--cester-verbose-level=3")).toContain(
      `expected '"cold"=cold', received 'state=hot'`,
    );
    expect(await printed("--cester-verbose")).toContain(
      "Passed kiln.c:2: in 'heats_up' expr => 'expected 900, received 900'",
    );
    expect(await printed("--cester-verbose", "--cester-verbose-level=1")).toContain(
      "Passed kiln.c:2: in 'heats_up'\n",
    );
    expect(await printed("--cester-verbose", "--cester-minimal")).toBe(await printed());
    expect(await printed("--cester-dontformatname")).toContain("s) heats_up\n");
    expect(await printed("--cester-printversion")).toMatch(/^cester v0\.4 by .*\n\n\n {2}✓/);
    expect(await printed("--cester-singleoutput", "--cester-unknown")).toBe("");
    expect(await printed("--cester-singleoutput", "--cester-noisolation")).toMatch(
      /^EvaluationError(?![\s\S]*Synthesis)/,
    );
    expect(await printed("--cester-nomemtest")).toContain("✓ (0.00s) ash remains");
  });

  test("has colour on a terminal only, and obeys NO_COLOR", async () => {
    const onTerminal = async (flag, env = {}) =>
      (
        await run("script", ["-qec", `${kiln.binary} ${flag}`, "/dev/null"], {
          env: { TERM: "xterm", NO_COLOR: "", ...env },
        })
      ).stdout;
    expect(await onTerminal("")).toContain("\x1b[32m✓");
    for (const text of [
      await onTerminal("", { NO_COLOR: "1" }),
      await onTerminal("--cester-nocolor"),
      await onTerminal("--cester-output=tap"),
    ]) {
      expect(text).toContain("heats up");
      expect(text).not.toContain("\x1b");
    }
  });

  test("has plain marks in C89, no times on request, and comments", async () => {
    const source = `#define CESTER_NO_TIME\n${header}CESTER_COMMENT(it's   one\\ntwo)\nCESTER_TEST(a_b, t, ;)`;
    const suite = await build({ "t.c": source }, { env: { CFLAGS: "-std=c89" } });
    expect((await suite.run()).stdout).toBe(
      "\nit's one\ntwo\n\n  + a b\n\n\nRan 1 test(s)\nSynthesis: SUCCESS Tests: 1 | Passing: 1 | Failing: 0\n",
    );
    expect((await suite.run(["--cester-output=junitxml"])).stdout).not.toContain("time=");
  });
});

test("TAP has the dialect's lines", async () => {
  const results = async (format) =>
    (await printed(`--cester-output=${format}`)).split("\n").filter((line) => /^[^#]/.test(line));
  expect(await results("tap")).toEqual([
    "1..6",
    "ok 1 - heats up, Passed",
    "not ok 2 - cools down, Failed",
    "not ok 3 - door jams, Failed: Segmentation fault ",
    "not ok 4 - ash remains, Failed: Memory leak",
    "ok 5 - # SKIP gas mode, ",
    "ok 6 - # TODO glaze, ",
  ]);
  expect((await results("tapV13")).slice(0, 3)).toEqual([
    "TAP version 13",
    "1..6",
    "ok 1 - heats up",
  ]);
  const verbose = await printed("--cester-output=tapV13", "--cester-verbose-level=1");
  expect(verbose).toContain(
    "  ---\n  at:\n    file: kiln.c\n    test_case: cools_down\n    line: 3\n    column: 1\n  outputs:\n",
  );
  expect(verbose).toContain("  message: cools_down failed\n  time: 0.00\n  ...\n");
  expect(verbose).toMatch(
    /# 1 todo test case\(s\) skipped\n# 1 test case\(s\) skipped\n# Failed 3 of 6 tests\n# Time 0.00 Seconds\n$/,
  );
});

test("JUnit has the dialect's shape on stdout, and places in a file", async () => {
  const file = join(scratch(), "test.xml");
  const xml = steady(
    (await kiln.run(["--cester-output=junitxml"], { env: { XML_OUTPUT_FILE: file } })).stdout,
  );
  expect(xml).toContain(
    '<testsuite tests="6" failures="3" name="kiln" errors="0" skipped="2" time="0.00">\n    <testcase classname="kiln" name="heats_up" time="0.00"/>',
  );
  expect(xml).toContain(
    '<failure message="the test case crashed" type="SegmentationFault">SegfaultError kiln.c:8:',
  );
  expect((await junitCases(readFileSync(file)))[1]).toMatchObject({
    classname: "suite.kiln",
    name: "cools_down",
    file: "kiln.c",
    line: 3,
  });
});

test.for([0, 1, 2, 3, 4, 10])("parsers agree with the verdicts at level %i", async (level) => {
  const as = async (format) =>
    (
      await kiln.run([
        `--cester-output=${format}`,
        `--cester-verbose-level=${level}`,
        "--cester-printversion",
      ])
    ).bytes;
  expect(tapVerdicts(await as("tap"))).toEqual(kilnVerdicts);
  expect(tapVerdicts(await as("tapV13"))).toEqual(kilnVerdicts);
  expect((await junitCases(await as("junitxml"))).map(({ verdict }) => verdict)).toEqual(
    kilnVerdicts,
  );
});

test("json and keyvalue hold the same fields", async () => {
  const report = await kiln.json();
  expect(report.case.door_jams).toMatchObject({
    id: "kiln.door_jams",
    file: "kiln.c",
    line: 8,
    verdict: "fail",
    result: "segfault",
  });
  expect(report.case.heats_up.peak_kilobytes).toBeGreaterThan(100);
  expect(report.summary).toMatchObject({
    verdict: "fail",
    total: 6,
    passed: 1,
    failed: 3,
    skipped: 1,
    todo: 1,
    errors: 0,
  });
  const lines = (await printed("--cester-output=keyvalue")).trimEnd().split("\n");
  expect(lines).toHaveLength(8);
  expect(lines[3]).toMatch(
    /^event=case id=kiln.door_jams name=door_jams file=kiln.c line=8 verdict=fail seconds=0.00 result=segfault .* message="Segfault/,
  );
  expect(lines[7]).toBe(
    "event=summary verdict=fail seconds=0.00 total=6 passed=1 failed=3 skipped=1 todo=1 errors=0",
  );
});

test("--cester-info lists and runs nothing", async () => {
  expect(await printed("--cester-info=test_skip,test")).toBe(
    "heats_up\ncools_down\ndoor_jams\nash_remains\ngas_mode\n",
  );
  expect(await printed("--cester-info=nonsense")).toBe("");
  expect(await printed("--cester-info=all")).toMatch(
    /\n\nOptions and Comments\nFixture - Before\n\nFixture - After\n\nTests\n - heats_up\n[\s\S]*\nTodo Tests\n - glaze\n$/,
  );
  expect(await printed("--cester-info=test_skip", "--cester-output=junitxml")).toBe(
    '<?xml version="1.0" encoding="UTF-8" ?>\n<testinfo file_name="kiln" file_path="kiln.c">\n    <function name="gas_mode" line_number="10" type="CESTER_NORMAL_SKIP_TEST"/>\n</testinfo>',
  );
});

test("the version, the help and bad flags", async () => {
  const { version } = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));
  expect((await kiln.run(["--cester-version"])).stdout).toContain(
    `cester-build ${version}, libcester dialect 0.4`,
  );
  expect(await kiln.run(["--cester-help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Usage: ./suite [--FLAGS] [ARGS...]"),
  });
  expect(await kiln.run(["--cester-xyz"])).toMatchObject({
    status: 1,
    stdout: "Invalid cester option: --cester-xyz\n",
  });
  expect((await kiln.run(["--cester-output=tap13"])).stdout).toBe(
    "Invalid cester output format: tap13\nDid you mean 'tap' or 'tapV13?'\n",
  );
  for (const flag of ["timeout=5s", "jobs=0", "shard=3/3", "repeat=-1", "shuffle=x"]) {
    expect(await kiln.run([`--cester-${flag}`])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^Invalid cester option.*\nIt takes/),
    });
  }
});

test("any bytes in messages and output give valid XML, TAP and JSON", async () => {
  const suite = await build(`
    static char bytes[4096];
    static size_t load(void) { FILE *f = fopen(getenv("BYTES"), "rb"); size_t n = fread(bytes, 1, 4095, f); fclose(f); return n; }
    CESTER_BEFORE_ALL(t, fwrite(bytes, 1, load(), stdout);)
    CESTER_TEST(fails, t, fwrite(bytes, 1, load(), stdout); fwrite(bytes, 1, load(), stderr);
      cester_assert_str_eq(bytes, "\\nother"); cester_assert_true_msg(0, bytes); cester_assert_cmp_int(1, >, 2, bytes);)
    CESTER_TEST(passes, t, fwrite(bytes, 1, load(), stdout); cester_assert_str_eq(bytes, bytes);)
    CESTER_TEST(skips, t, CESTER_SKIP(bytes);)
    CESTER_AFTER_ALL(t, cester_assert_true_msg(0, bytes);)`);
  const traps = [
    "]]>",
    "<a>",
    "&",
    '"',
    "'",
    "\\",
    "\n",
    "\r",
    "\nok 9\n",
    "\n  ...\n",
    "\nBail out!\n",
    "\nSubtest: x\n",
    " {",
    "# SKIP",
    "%s%n",
    "\u2028",
    "\u0085",
    "\uffff",
    "\ufeff",
    "é",
    ": ",
  ];
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 6 }),
    fc.constantFrom(...traps).map((text) => Buffer.from(text)),
  );
  const verdicts = ["fail", "pass", "skip"];
  await fc.assert(
    fc.asyncProperty(
      fc.array(piece, { maxLength: 12 }),
      fc.constantFrom(0, 1, 10),
      async (pieces, level) => {
        const folder = scratch({ bytes: Buffer.concat(pieces) });
        const options = {
          env: { BYTES: join(folder, "bytes"), XML_OUTPUT_FILE: join(folder, "test.xml") },
        };
        const as = async (format) =>
          (
            await suite.run(
              [`--cester-output=${format}`, `--cester-verbose-level=${level}`],
              options,
            )
          ).bytes;
        expect(tapVerdicts(await as("tap"))).toEqual(verdicts);
        expect(tapVerdicts(await as("tapV13"))).toEqual(verdicts);
        const json = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(await as("json")));
        expect(json.cases.map(({ verdict }) => verdict)).toEqual(verdicts);
        for (const xml of [await as("junitxml"), readFileSync(options.env.XML_OUTPUT_FILE)]) {
          expect((await junitCases(xml)).map(({ verdict }) => verdict)).toEqual([
            ...verdicts,
            "error",
          ]);
        }
      },
    ),
    { seed: 6, numRuns: 40 },
  );
});

test("a reporter written in C sees the event stream in order", async () => {
  const suite = await build(`
    CESTER_REPORTER(event, fprintf(stderr, "%d:%s:%d:%u ", event->kind, event->name, event->verdict, event->failed);)
    CESTER_TEST(a, t, ) CESTER_TEST(b, t, abort();)`);
  for (const flags of [[], ["--cester-jobs=2"], ["--cester-noisolation"]]) {
    expect((await suite.run(flags)).stderr).toBe("0::0:0 1:a:0:0 2:a:1:0 1:b:0:0 2:b:2:1 5::2:1 ");
  }
});
