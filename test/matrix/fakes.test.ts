// Fakes and `cester_assert_eq` on other processors, under sanitizers, and under Bazel.
import { describe, expect, test } from "vitest";
import { structSuite } from "../probe/structs.ts";
import { inputs, wantedVerdicts } from "../probe/support.ts";
import { LOAD, wiringFiles, withBazel } from "../support/bazel.ts";
import { scratch } from "../support/shell.ts";
import { header } from "../support/suite.ts";
import { buildFor, buildText } from "./platforms.ts";

const inC = ["expectations.c", "equality.c", "fixtures.c"];

describe.for([
  {
    name: "32-bit x86",
    env: { CC: "i686-linux-gnu-gcc" },
    launcher: ["qemu-i386", "-L", "/usr/i686-linux-gnu"],
    runEnv: { QEMU_SET_ENV: "LD_LIBRARY_PATH=/usr/i686-linux-gnu/lib" },
  },
  {
    name: "aarch64",
    env: { CC: "aarch64-linux-gnu-gcc" },
    launcher: ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"],
  },
])("$name", (platform) => {
  test("every case gets its verdict", async () => {
    const sources = [...inC, "libc.c", "extensions.c"];
    const suite = await buildFor(platform, scratch(inputs), sources);
    expect((await suite.verdicts()).verdicts).toEqual(wantedVerdicts(sources));
  });

  test("each field of a generated struct is reported by its path", async () => {
    const { source, check } = structSuite(3, 30);
    const suite = await buildText(platform, source, { CFLAGS: "-w" });
    expect(check((await suite.run()).stdout)).toBeGreaterThan(100);
  });
});

test.for([
  "-fsanitize=address,undefined -fno-sanitize-recover=all",
  "-fsanitize=thread",
  "-O2 -flto -gsplit-dwarf -gz -fdebug-types-section",
])("every case gets its verdict with %s", async (flags) => {
  const sources = ["expectations.c", "equality.c", "libc.c"];
  const platform = { env: { CC: "gcc", CFLAGS: flags, LDFLAGS: flags } };
  const suite = await buildFor(platform, scratch(inputs), sources);
  expect((await suite.verdicts()).verdicts).toEqual(wantedVerdicts(sources));
});

test("under Bazel, every case gets its verdict and an exposed static is checked", async () => {
  const sources = [...inC, "operators.cpp", "from_cpp.cpp"];
  const folder = scratch({
    ...wiringFiles(),
    ...inputs,
    "parser.c": "static int digit(char c) { return c; }\nint parse(void) { return digit(1); }",
    "wrong.c": `${header}int digit(int);\nCESTER_CASE(c) { digit(1); }`,
    "BUILD.bazel": `${LOAD}
cester_test(name = "all_kinds", srcs = ${JSON.stringify([...sources, "carrier.h", "checks.h"])})
cester_test(name = "wrong", srcs = ["wrong.c"], expose = ["parser.c"])`,
  });
  await withBazel(folder, async (bazel) => {
    const { targets, output } = await bazel.test("-c", "opt", "//:all_kinds");
    expect(await bazel.verdicts(...Object.keys(targets)), output).toEqual(wantedVerdicts(sources));
    const refused = await bazel.test("//:wrong");
    expect(refused.output).toContain("parser.c:1:1: note: it is defined as `int digit(char)`");
  });
});
