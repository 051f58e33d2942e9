// Whatever works for a cc_test works for a cester_test. Each row builds and runs both under Bazel 7 and 8.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { LOAD, testFile, wiringFiles } from "../support/bazel.ts";
import { must, scratch, write } from "../support/shell.ts";
import { toolchainFiles } from "./bazel-toolchains.ts";
import { newerBazel } from "./newer-root.ts";

const CHECK = 'sum(2, 3) == LIMIT && build_number() == 7 && FAR == 1 && getenv("OWN")';
const INCLUDES = `#include <stdlib.h>
#include <far.h>
#include "sum/sum.h"
int build_number(void);`;
const BESIDE = '#include "limit.h"';

/** A package whose test `t` has a generated source, a generated header, a linkstamp and a far header. */
const twin = (name, rule, source, more = "") => ({
  // With a second test file, each has a binary of its own.
  [`${name}/u.c`]: rule === "cester_test" ? testFile({ beside: 1 }) : "int beside;\n",
  [`${name}/BUILD`]: `${LOAD}
genrule(name = "header", outs = ["limit.h"], cmd = "echo '#define LIMIT 5' >$@")
genrule(name = "source", srcs = ["made.in"], outs = ["made.c"], cmd = "cp $< $@")
${rule}(name = "t", srcs = ["t.c", "u.c", "made.c", "limit.h"], deps = ["//sum", "@far"], linkstatic = True,
    ${more}env = {"OWN": "1"}, exec_properties = {"pool": "any", "cpp_link.memory": "1", "test.board": "any"})`,
  [`${name}/made.in`]: `${BESIDE}\nint limit(void) { return LIMIT; }\n`,
  [`${name}/t.c`]: source,
});
const preamble = `${INCLUDES}\nint limit(void);\n#define LIMIT limit()`;

const wiring = wiringFiles()["MODULE.bazel"];
const files = {
  "MODULE.bazel": `${wiring}bazel_dep(name = "far")\nlocal_path_override(module_name = "far", path = "far")\n`,
  ".bazelignore": "far\n",
  "far/MODULE.bazel": 'module(name = "far")',
  "far/BUILD":
    'cc_library(name = "far", hdrs = ["inc/far.h"], includes = ["inc"], visibility = ["//visibility:public"])',
  "far/inc/far.h": "#define FAR 1\n",
  "sum/BUILD": `cc_library(name = "sum", srcs = ["sum.c"], hdrs = ["sum.h"], linkstamp = "stamp.cc",
    linkopts = ["-Xlinker", "-z", "-Xlinker", "now"], visibility = ["//visibility:public"])`,
  "sum/sum.h": "int sum(int a, int b);\nint roll(void);\n",
  "sum/sum.c": `#include "sum/sum.h"
#include <stdlib.h>
int sum(int a, int b) { return a + b; }
int roll(void) { return rand(); }
`,
  "sum/stamp.cc": 'extern "C" int build_number(void) { return 7; }\n',
  ...twin("plain", "cc_test", `${preamble}\nint main(void) { return !(${CHECK}); }\n`),
  ...twin(
    "suite",
    "cester_test",
    `${testFile({ adds: CHECK, mocks: "roll() == 4" }, preamble)}
CESTER_MOCK_SIMPLE_FUNCTION(rand(void), int, 4)
CESTER_COMPILE_TEST(compiles, (void)sum(FAR, 2);)
CESTER_COMPILE_ERROR_TEST(refuses, "too few arguments", (void)sum(FAR);)
int hidden(void);
CESTER_TEST(exposes, inst, cester_assert_int_eq(3, hidden());)
struct point { int x, y; } moved(struct point from);
CESTER_FAKE(moved);
CESTER_CASE(fakes) {
  struct point from = {1, 2}, to = {3, 4};
  cester_expect(moved, from)->returns = to;
  cester_assert_eq(to, moved(from));
}
`,
    'expose = ["statics.c"], ',
  ),
  "suite/statics.c":
    "static int hidden(void) { return 3; }\nint shown(void) { return hidden(); }\n",
  ...toolchainFiles,
};

const CASES = ["t.adds", "t.compiles", "t.exposes", "t.fakes", "t.mocks", "t.refuses", "u.beside"];
const TARGETS = ["//plain:t", ...[...CASES, "unlisted"].map((id) => `//suite:t.${id}`)];

const CLANG = "--repo_env=CC=clang --repo_env=PATH=/opt/linkers/bin:/usr/bin";
const LAYERING = `${CLANG} --features=layering_check`;
const FISSION = `-c dbg ${CLANG} --fission=yes --features=per_object_debug_info --copt=-gdwarf-4`;

// Those that both versions have, and that a later one turns on or may turn on.
const INCOMPATIBLE = [
  "auto_exec_groups",
  "config_setting_private_default_visibility",
  "disable_starlark_host_transitions",
  "disable_target_provider_fields",
  "disallow_empty_glob",
  "disallow_struct_provider_syntax",
  "fail_on_unknown_attributes",
  "no_implicit_file_export",
  "no_implicit_watch_label",
  "strict_action_env",
].map((name) => `--incompatible_${name}`);

const INCOMPATIBLE_IN_7 = [
  "--incompatible_disallow_unsound_directory_outputs",
  "--incompatible_use_plus_in_repo_names",
];

describe.each([await newerBazel(7), await newerBazel(8)])("Bazel $major", ({ major, bazelIn }) => {
  const folder = scratch(files);
  const bazel = bazelIn(folder);
  afterAll(() => bazel.close());

  async function expectBoth(status, ...flags) {
    const result = await bazel.test("//plain:all", "//suite:all", "--test_output=all", ...flags);
    expect(result.targets, result.output).toEqual(
      Object.fromEntries(TARGETS.map((label) => [label, status])),
    );
    expect(await bazel.verdicts(...TARGETS.slice(1))).toEqual(
      Object.fromEntries(CASES.map((id) => [id, "pass"])),
    );
    return result;
  }

  test.each([
    ["the default toolchain", ""],
    ["external_include_paths", "--features=external_include_paths"],
    [
      "path mapping",
      "--experimental_output_paths=strip --modify_execution_info=CppCompile=+supports-path-mapping",
    ],
    ["the C rules of rules_cc, as on Bazel 9", "--repo_env=CESTER_BAZEL_VERSION=9"],
    ["-c opt with warnings as errors", "-c opt --copt=-Wextra --copt=-Werror"],
    ["a toolchain of action configs alone", "--extra_toolchains=//toolchains:actions_only"],
    ["layering_check", LAYERING],
    ["thin_lto", `-c opt ${CLANG} --features=thin_lto`],
    ["fission", FISSION],
  ])("%s", (_, flags) => expectBoth("PASSED", ...flags.split(" ").filter(Boolean)));

  test("under fission, the .dwp file describes the tests and their dependencies", async () => {
    await bazel.must("build", "//plain:t.dwp", "//suite:t.dwp", ...FISSION.split(" "));
    for (const name of ["plain", "suite"]) {
      const packed = readFileSync(join(folder, `bazel-bin/${name}/t.dwp`), "latin1");
      for (const source of [`${name}/t.c`, "sum/sum.c"]) expect(packed).toContain(source);
    }
  });

  test("clang's coverage mapping names the sources, and not their copies", async () => {
    write(folder, {
      "BUILD.bazel": `${LOAD}cester_test(name = "mapped", srcs = ["t.c", "twice.c"])`,
      "t.c": testFile({ doubles: "twice(2) == 4" }, "int twice(int);"),
      "twice.c": "int twice(int n) { return 2 * n; }\n",
    });
    const flags =
      "-fprofile-instr-generate -fcoverage-mapping -mllvm -enable-name-compression=false";
    const copts = flags.split(" ").map((flag) => `--copt=${flag}`);
    const objects = ["//:mapped.cester_ordinary", "--output_groups=compilation_outputs"];
    await bazel.must("build", ...objects, ...CLANG.split(" "), ...copts);
    const object = join(folder, "bazel-bin/_objs/mapped.cester_ordinary/twice.covered.pic.o");
    const { stdout } = await must("readelf", ["-p", "__llvm_covmap", object]);
    expect(stdout).toContain("twice.c");
    expect(stdout).not.toContain("cester_expanded");
  });

  test("an edit to one test file leaves the other's results in the cache", async () => {
    await bazel.must("test", "//suite:all");
    write(folder, { "suite/u.c": testFile({ beside: 2 }) });
    const { output } = await bazel.test("//suite:all");
    expect(output.match(/^\S+(?= +PASSED)/gm).sort()).toEqual([
      "//suite:t.u.beside",
      "//suite:t.unlisted",
    ]);
  });

  test("-ffast-math for everything does not change how the runtime judges", async () => {
    write(folder, {
      "fast/BUILD": `${LOAD}cester_test(name = "s", srcs = ["t.c"])`,
      "fast/t.c": `${testFile({})}CESTER_TEST(equal, inst, cester_assert_double_eq(strtod("nan", 0), 1.0);)
CESTER_TEST(near, inst, cester_assert_double_near(strtod("nan", 0), 1.0, 0.5);)
`,
    });
    await bazel.test("//fast:s", "--copt=-O2", "--copt=-ffast-math");
    expect(await bazel.verdicts("//fast:s")).toEqual({ "t.equal": "fail", "t.near": "fail" });
  });

  test("layering_check refuses a header of an indirect dependency", async () => {
    write(folder, {
      "layers/BUILD": `${LOAD}cc_library(name = "between", deps = ["//sum"])
cc_test(name = "plain", srcs = ["t.c"], deps = [":between"])
cester_test(name = "suite", srcs = ["t.c"], deps = [":between"])`,
      "layers/t.c": '#include "sum/sum.h"\n',
    });
    for (const label of ["//layers:plain", "//layers:suite"]) {
      const { stderr } = await bazel.run("build", label, ...LAYERING.split(" "));
      expect(stderr).toMatch(/does not (directly )?depend on a module exporting 'sum\/sum.h'/);
    }
  });

  describe("a test runner toolchain", () => {
    const runner = "--extra_toolchains=//toolchains:runner";

    test("runs every target, with its own environment", async () => {
      const { stdout } = await expectBoth("PASSED", runner);
      expect(stdout.match(/the wrapper has run it/g)).toHaveLength(TARGETS.length);
    });

    test("fails every target that it rejects", () =>
      expectBoth("FAILED", runner, "--test_env=RUNNER_STATUS=9"));

    test("gives its execution requirements to every target", async () => {
      const tests = `mnemonic(TestRunner, set(${TARGETS.join(" ")}))`;
      const { stdout } = await bazel.must("aquery", tests, runner);
      expect(stdout.match(/ExecutionInfo: .*requires-board/g)).toHaveLength(TARGETS.length);
    });
  });

  test("dynamic_deps", async () => {
    const attributes = 'deps = [":counter", ":user"], dynamic_deps = [":shared"]';
    // If the test had a copy of the counter, the shared library would count in another.
    const check = "count() == 1 && count_too() == 2";
    const declarations = "int count(void), count_too(void);";
    write(folder, {
      "dynamic/BUILD": `${LOAD}cc_library(name = "counter", srcs = ["counter.c"], alwayslink = True)
cc_library(name = "user", srcs = ["user.c"], deps = [":counter"])
cc_shared_library(name = "shared", deps = [":counter"])
cc_test(name = "plain", srcs = ["plain.c"], linkstatic = True, ${attributes})
cester_test(name = "suite", srcs = ["t.c", "u.c"], ${attributes})`,
      "dynamic/u.c": testFile({ beside: 1 }),
      "dynamic/counter.c": "int count(void) { static int calls; return ++calls; }\n",
      "dynamic/user.c": "int count(void); int count_too(void) { return count(); }\n",
      "dynamic/plain.c": `${declarations}\nint main(void) { return !(${check}); }\n`,
      "dynamic/t.c": testFile({ counts: check }, declarations),
    });
    const { targets, output } = await bazel.test("//dynamic:all", "--test_output=errors");
    expect(targets, output).toEqual({
      "//dynamic:plain": "PASSED",
      "//dynamic:suite.t.counts": "PASSED",
      "//dynamic:suite.u.beside": "PASSED",
      "//dynamic:suite.unlisted": "PASSED",
    });
    expect(readFileSync(join(folder, "bazel-bin/dynamic/suite"), "latin1")).toContain(
      "libshared.so",
    );
  });

  test("the incompatible flags", () =>
    expectBoth("PASSED", ...INCOMPATIBLE, ...(major === 7 ? INCOMPATIBLE_IN_7 : [])));
});
