import { describe, expect, test } from "vitest";
import { builtProject, docBlock, preamble } from "../support/cmake.ts";
import { suites } from "../support/conformance.ts";
import { checkout, run, scratch } from "../support/shell.ts";
import { conformsOn, inputsBut, routesFakes, routesMocks } from "./platforms.ts";

const platforms = [
  { name: "musl", env: { CC: "musl-gcc" } },
  {
    name: "32-bit x86",
    env: { CC: "i686-linux-gnu-gcc" },
    // Not every x86-64 kernel runs 32-bit programs.
    launcher: ["qemu-i386", "-L", "/usr/i686-linux-gnu"],
    // The host's cache of libraries may name a 32-bit C library that this loader does not match.
    runEnv: { QEMU_SET_ENV: "LD_LIBRARY_PATH=/usr/i686-linux-gnu/lib" },
  },
  {
    name: "aarch64",
    env: { CC: "aarch64-linux-gnu-gcc" },
    launcher: ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"],
  },
];

describe.for(platforms)("$name", (platform) => {
  // These toolchains are installed without a C++ compiler.
  test.for(inputsBut(["mixed_languages"]))("$name", async (input) => {
    const suite = await conformsOn(platform, input);
    expect(suite.warnings).not.toContain("mock");
  });

  test.for(["-O0", "-O2"])("a mock gets every argument at %s", (level) =>
    routesMocks(platform, level),
  );
});

test.for(["-marm", "-mthumb"])(
  "mocks and fakes get their calls on 32-bit Arm with %s",
  async (CFLAGS) => {
    const platform = {
      env: { CC: "arm-linux-gnueabihf-gcc", CFLAGS },
      launcher: ["qemu-arm", "-L", "/usr/arm-linux-gnueabihf"],
    };
    await routesMocks(platform, "-O2");
    await routesFakes(platform);
  },
);

test("on another processor, a suite with mocks gets one error", async () => {
  const slots =
    '#include "exotic/cester/trampoline.h"\nCESTER__SLOT(a, 0, "a") CESTER__SLOT(b, 0, "b")';
  const words = ["-ffreestanding", "-fsyntax-only", "-I", `${checkout}/c-runtime/include`, "s.c"];
  const { stderr } = await run("mipsel-linux-gnu-gcc", words, { cwd: scratch({ "s.c": slots }) });
  expect(stderr.match(/error.*/g)).toEqual([
    "error: mocks, fakes and stubs need an x86, Arm or RISC-V processor",
  ]);
});

test("the toolchain file of the docs runs each case under qemu-user", async () => {
  const { folder, sources, library, verdicts } = suites.find(
    ({ name }) => name === "mocks_per_file",
  );
  const paths = (names) => names.map((name) => `[[${folder}/${name}]]`).join(" ");
  const toolchain = scratch({ "aarch64.cmake": docBlock("platforms.md", "qemu-aarch64") });
  const project = await builtProject(
    {
      "CMakeLists.txt": `${preamble()}
add_library(code STATIC ${paths(library)})
cester_test(cross SOURCES ${paths(sources)} LIBRARIES code)`,
    },
    { words: ["--toolchain", `${toolchain}/aarch64.cmake`] },
  );
  const named = Object.entries(verdicts).map(([id, verdict]) => [`cross.${id}`, verdict]);
  expect((await project.ctest()).verdicts).toEqual(Object.fromEntries(named));
  for (const { command } of Object.values(await project.list())) {
    expect(command[0]).toMatch(/qemu-aarch64$/);
  }
});
