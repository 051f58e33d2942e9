// Bazel's other build modes. Each compiles everything again, which is too slow for `npm test`.
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { conformanceProject, expectSharded, inputs } from "../bazel/conformance-project.ts";
import { bazelMajor, LOAD, testFile, wiringFiles, withBazel } from "../support/bazel.ts";
import { scratch } from "../support/shell.ts";

const { bazel, arrange } = conformanceProject();

describe.each([
  ["optimised", ["-c", "opt"]],
  ["clang", ["--repo_env=CC=clang"]],
  ["no sandbox", ["--spawn_strategy=local", "-c", "dbg"]],
])("%s", (_, flags) => {
  let result = null;
  beforeAll(async () => {
    arrange("shard_count = 3");
    result = await bazel.test("//...", ...flags);
  });
  test.each(inputs)("$name", (input) => expectSharded(bazel, result, input));
});

// Bazel would download its own merger. This one hands on the manifest and what gcov wrote.
const MERGER = `#!/bin/sh
{ cat "$COVERAGE_MANIFEST"; find "$COVERAGE_DIR" -name '*.gcov.json.gz' -exec sh -c 'gunzip <"$0"; echo' {} ';'; } >"$COVERAGE_OUTPUT_FILE"
`;

test("`bazel coverage` counts lines across forks, for a case and for the suite", async () => {
  const folder = scratch({
    ...wiringFiles(),
    "merger/WORKSPACE": "",
    "merger/merge.sh": MERGER,
    "merger/BUILD": `[genrule(name = name, srcs = ["merge.sh"], outs = [name + ".sh"], cmd = "cp $< $@", executable = True,
      visibility = ["//visibility:public"]) for name in ["lcov_merger", "coverage_report_generator"]]`,
    "sign/BUILD": `${LOAD}cc_library(name = "sign", srcs = ["sign.c"])
cester_test(name = "s", srcs = ["s_test.c", "u_test.c", "twice.c"], deps = [":sign"])`,
    "sign/sign.c": "int sign(int n) {\n  if (n < 0)\n    return -1;\n  return 1;\n}\n",
    "sign/u_test.c": testFile({ beside: 1 }),
    "sign/twice.c": "int twice(int n) {\n  return 2 * n;\n}\n",
    "sign/s_test.c": testFile(
      { up: "sign(twice(1)) == 1", again: "sign(3) == 1", down: "sign(-2) == -1" },
      "int sign(int), twice(int);",
    ),
  });
  chmodSync(join(folder, "merger/merge.sh"), 0o755);
  const merger =
    bazelMajor < 5
      ? [`--override_repository=remote_coverage_tools=${join(folder, "merger")}`]
      : ["output", "report"].map((kind) => `--coverage_${kind}_generator=//merger:lcov_merger`);

  await withBazel(folder, async (bazel) => {
    await bazel.must("coverage", "//sign:s", "//sign:s.s_test.down", ...merger);
    const counts = (label, path) => {
      const lines = bazel.logs(label, "coverage.dat")[0].split("\n");
      // Bazel's merger drops a file that is not in the manifest.
      expect(lines).toContain(path);
      const files = lines
        .filter((line) => line.startsWith("{"))
        .flatMap((line) => JSON.parse(line).files);
      const found = files.find(({ file }) => file === path);
      return Object.fromEntries(found.lines.map((line) => [line.line_number, line.count]));
    };
    expect(counts("//sign:s", "sign/sign.c")).toEqual({ 1: 3, 2: 3, 3: 1, 4: 2 });
    expect(counts("//sign:s", "sign/twice.c")).toEqual({ 1: 1, 2: 1 });
    expect(counts("//sign:s.s_test.down", "sign/sign.c")).toEqual({ 1: 1, 2: 1, 3: 1, 4: 0 });

    // The test file itself is reported only on request, as the sources of a `cc_test` are.
    expect(bazel.logs("//sign:s", "coverage.dat")[0].split("\n")).not.toContain("sign/s_test.c");
    await bazel.must("coverage", "//sign:s", "--instrument_test_targets", ...merger);
    expect(Object.values(counts("//sign:s", "sign/s_test.c"))).toContain(1);
  });
});

test("two checkouts build the same bytes", async () => {
  const mock = "CESTER_MOCK_SIMPLE_FUNCTION(rand(void), int, 4)";
  const built = () => {
    const folder = scratch({
      ...wiringFiles(),
      BUILD: `${LOAD}cester_test(name = "s", srcs = ["s_test.c"])`,
      "s_test.c": testFile({ mocked: "rand() == 4" }, mock),
    });
    return withBazel(folder, async (bazel) => {
      await bazel.must("test", "//:s");
      return readFileSync(join(folder, "bazel-bin/s"));
    });
  };
  expect((await built()).equals(await built())).toBe(true);
});
