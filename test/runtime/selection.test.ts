import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { scratch } from "../support/shell.ts";
import { build, header } from "../support/suite.ts";

let suite = null;
beforeAll(async () => {
  suite = await build({
    "cart.c": `${header}
      CESTER_TEST(adds, t, fputs("adds ", stderr);) CESTER_TEST(adds_twice, t, fputs("twice ", stderr);)
      CESTER_SKIP_TEST(parked, t, ) CESTER_TEST(wrong, t, cester_assert_true(0);)
      CESTER_TEST(crashes, t, abort();) CESTER_TEST(last, t, )`,
    "till.c": `${header}static int n;
      CESTER_BEFORE_EACH(t, name, i, n++;)
      CESTER_TEST(one, t, cester_assert_int_eq(n, 1);) CESTER_TEST(two, t, cester_assert_int_eq(n, 2);)
      CESTER_TEST(adds, t, cester_assert_int_eq(n, 3);)
      CESTER_AFTER_ALL(t, cester_assert_int_eq(n, 3);)`,
  });
});
const listed = async (flags, env) =>
  (await suite.run(["--cester-list", ...flags], { env })).stdout.split("\n").filter(Boolean);

test.for([
  ["adds", ["cart.adds", "till.adds"]],
  ["till.adds,", ["till.adds"]],
  ["suite.cart.last", ["cart.last"]],
  ["cart.adds*", ["cart.adds", "cart.adds_twice"]],
  ["t??", ["till.two"]],
  ["till.*:-*.t*", ["till.one", "till.adds"]],
  ["-cart.*", ["till.one", "till.two", "till.adds"]],
  ["till.*-till.one:till.two", ["till.adds"]],
])("the pattern %s selects the same by flag and by Bazel's filter", async ([pattern, ids]) => {
  expect(await listed([`--cester-test=${pattern}`])).toEqual(ids);
  expect(await listed([], { TESTBRIDGE_TEST_ONLY: pattern })).toEqual(ids);
});

test("named cases run in the order given and are reported in source order", async () => {
  const report = await suite.json(["--cester-test=adds_twice,cart.adds,adds_twice,nothing"]);
  expect(report.stderr).toBe("twice adds ");
  expect(Object.keys(report.byId)).toEqual(["cart.adds", "cart.adds_twice"]);
  expect(report.notes[0].message).toBe("the test case 'nothing' was not found! ");
  expect(await listed(["--cester-exclude=cart.*,adds"])).toEqual(["till.one", "till.two"]);
});

test("a selection of nothing fails by hand, and passes where a build system expects it", async () => {
  expect(await suite.run(["--cester-test=adds_twise"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("did you mean `cart.adds_twice`?"),
  });
  expect((await suite.run(["--cester-exclude=*"])).status).toBe(1);
  expect((await suite.run(["--cester-case=cart.gone"])).status).toBe(1);
  expect((await suite.json(["--cester-case=cart.c:gone", "--cester-ifbuilt"])).byId).toEqual({
    "cart.gone": "skip",
  });
  expect(
    (await suite.run(["--cester-case=cart.wrong"], { env: { TESTBRIDGE_TEST_ONLY: "last" } }))
      .status,
  ).toBe(0);
  const status = join(scratch(), "shard");
  expect(
    (
      await suite.run([], {
        env: { TEST_TOTAL_SHARDS: "40", TEST_SHARD_INDEX: "39", TEST_SHARD_STATUS_FILE: status },
      })
    ).status,
  ).toBe(0);
  expect(existsSync(status)).toBe(true);
});

test.each([
  ["CESTER_CASE(real) {}", "CESTER_TEST_SHOULD_FAIL(ghost)"],
  ["CESTER_TEST(old, t, ;) CESTER_CASE(real) {}", "CESTER_TEST_SHOULD_SEGFAULT(ghost)"],
  ["CESTER_TEST(real, t, ;)", "CESTER_TEST_SHOULD_EXIT(ghost, 2)"],
])("an option that names no case fails the run: %s %s", async (cases, option) => {
  const suite = await build(`${cases} CESTER_OPTIONS(${option};)`);
  for (const flags of [[], ["--cester-test=real"]]) {
    const { status, stdout } = await suite.run(flags);
    expect(status).toBe(1);
    expect(stdout).toContain("`ghost` names no case of this file; correct the name");
  }
});

test("a libcester suite keeps its verdicts when it expects a result of an unknown case", async () => {
  const suite = await build(
    "CESTER_TEST(real, t, ;) CESTER_OPTIONS(CESTER_TEST_SHOULD_FAIL(ghost);)",
  );
  const { status, stdout } = await suite.run();
  expect(status).toBe(0);

  expect(stdout).toContain(
    "Warning: t.c:2: CESTER_TEST_SHOULD names no case of this file: `ghost`",
  );
});

test("a run can stop early, and shows the rest as skipped", async () => {
  const ran = async (flags, env) =>
    Object.values((await suite.json(flags, { env })).byId).join(" ");
  const afterFailure = "pass pass skip fail skip skip skip skip skip";
  for (const mode of [[], ["--cester-noisolation"]]) {
    expect(await ran([...mode, "--cester-failfast"])).toBe(afterFailure);
    expect(await ran([...mode, "--cester-skiponfirstcrash"])).toBe(
      "pass pass skip fail fail skip skip skip skip",
    );
  }
  expect(await ran([], { TESTBRIDGE_TEST_RUNNER_FAIL_FAST: "1" })).toBe(afterFailure);
  expect(await ran(["--cester-runskipped", "--cester-test=parked"])).toBe("pass");
  const own = await build({
    "a.c": `${header}CESTER_OPTIONS(CESTER_SKIP_ON_FIRST_CRASH();) CESTER_TEST(x, t, abort();) CESTER_TEST(y, t, )`,
    "b.c": `${header}CESTER_TEST(z, t, )`,
  });
  expect((await own.json()).verdicts).toEqual({ x: "fail", y: "skip", z: "pass" });
});

test("repeat and shuffle keep the verdicts, and a printed seed gives the same order", async () => {
  const whole = await suite.json();
  expect((await suite.json(["--cester-repeat=3"])).summary).toMatchObject({
    total: 27,
    passed: 18,
    failed: 6,
    errors: 0,
  });
  const orders = new Set();
  for (let seed = 0; seed < 6; seed++) {
    const shuffled = await suite.json([`--cester-shuffle=${seed}`]);
    const ids = Object.keys(shuffled.byId);
    expect(shuffled.byId).toEqual(whole.byId);
    expect(ids.filter((id) => id.startsWith("till"))).toEqual([
      "till.one",
      "till.two",
      "till.adds",
    ]);
    orders.add(ids.join());
  }
  expect(orders.size).toBeGreaterThan(3);
  const names = (text) => text.match(/(?<=^ {2}. \([\d.]+s\) ).*/gm);
  expect(names((await suite.run()).stdout)).toHaveLength(9);
  const first = (await suite.run(["--cester-shuffle"])).stdout;
  expect(names((await suite.run([first.match(/--cester-shuffle=\d+/)[0]])).stdout)).toEqual(
    names(first),
  );
});

test("jobs run side by side, and the report keeps source order", async () => {
  const meeting = await build(`
    static void meet(const char *mine, const char *theirs) { fclose(fopen(mine, "w")); while (access(theirs, F_OK)) usleep(1000); }
    CESTER_TEST(a, t, meet("a", "b"); usleep(50000); puts("from a");) CESTER_TEST(b, t, meet("b", "a"); puts("from b");)`);
  const report = await meeting.json(["--cester-jobs=2", "--cester-timeout=60"]);
  expect(report.cases.map(({ verdict, stdout }) => `${verdict} ${stdout}`)).toEqual([
    "pass from a\n",
    "pass from b\n",
  ]);
  expect((await suite.json(["--cester-jobs=auto"])).byId).toEqual((await suite.json()).byId);
});

test("whole runs, single cases, jobs and any number of shards give the same verdicts", async () => {
  const bodies = [
    "n++;",
    "n++; cester_assert_true(n % 2);",
    "cester_assert_true(n < 2);",
    "n++; raise(SIGSEGV);",
    "n++; exit(0);",
    "cester_assert_true(CESTER_TOTAL_TESTS_RAN % 2);",
    'CESTER_SKIP("no");',
    "n++; raise(SIGKILL);",
  ];
  const tops = [
    "",
    "CESTER_BEFORE_EACH(t, name, i, n += i;)",
    "CESTER_OPTIONS(CESTER_NO_ISOLATION();)",
    "CESTER_BEFORE_ALL(t, n = 1;) CESTER_OPTIONS(CESTER_ISOLATION();)",
  ];
  const file = fc.tuple(
    fc.constantFrom(...tops),
    fc.array(fc.constantFrom(...bodies), { minLength: 1, maxLength: 6 }),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(file, { minLength: 2, maxLength: 4 }),
      fc.integer({ min: 2, max: 7 }),
      async (files, shards) => {
        const text = ([top, cases]) =>
          `${header}int n;\n${top}\n${cases.map((body, i) => `CESTER_TEST(c${i}, t, ${body})`).join("\n")}`;
        const made = await build(
          Object.fromEntries(files.map((one, index) => [`f${index}.c`, text(one)])),
        );
        const entries = async (flag) =>
          (await made.json([flag])).cases.map(({ id, verdict }) => `${id} ${verdict}`);
        const whole = await entries("--cester-jobs=1");
        const each = (flags) => Promise.all(flags.map(entries));
        const parts = await each(
          Array.from({ length: shards }, (_, index) => `--cester-shard=${index}/${shards}`),
        );
        expect(whole).toHaveLength(files.flatMap(([, cases]) => cases).length);
        expect(await entries("--cester-jobs=3")).toEqual(whole);
        expect(parts.flat().sort()).toEqual(whole.toSorted());
        expect(
          (await each(whole.map((entry) => `--cester-case=${entry.split(" ")[0]}`))).flat(),
        ).toEqual(whole);
      },
    ),
    { seed: 6, numRuns: 8 },
  );
});

test("shards are level, and take a file that shares state whole", async () => {
  const shards = await Promise.all([0, 1, 2].map((index) => listed([`--cester-shard=${index}/3`])));
  expect(shards.map((ids) => ids.length)).toEqual([3, 3, 3]);
  expect(shards[0]).toEqual(["till.one", "till.two", "till.adds"]);
});

test("AFTER_ALL does not fail a single case for want of the later ones", async () => {
  expect(await suite.json(["--cester-case=till.one"])).toMatchObject({ status: 0, errors: [] });
});
