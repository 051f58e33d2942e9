// The checked heap on other C libraries, linkers and processors, and on many generated programs.
import { expect, test } from "vitest";
import { heapFiles, heapVerdicts } from "../runtime/heap-inputs.ts";
import { ALL_FINDINGS, compareWithSanitizer } from "../runtime/heap-oracle.ts";
import { scratch } from "../support/shell.ts";
import { buildFor } from "./platforms.ts";

test.for(["-O0", "-O2"])(
  "200 generated programs get AddressSanitizer's verdicts at %s",
  async (level) => {
    const seeds = Array.from({ length: 200 }, (_, index) => index + 1001);
    expect(new Set(await compareWithSanitizer(seeds, level))).toEqual(ALL_FINDINGS);
  },
);

test.for([
  { name: "glibc, static", env: { CC: "gcc", LDFLAGS: "-static" } },
  { name: "musl", env: { CC: "musl-gcc" } },
  { name: "musl, static", env: { CC: "musl-gcc", LDFLAGS: "-static" } },
  { name: "clang and lld", env: { CC: "clang", LDFLAGS: "-fuse-ld=lld" } },
  { name: "mold", env: { CC: "gcc", LDFLAGS: "-fuse-ld=mold" } },
  {
    name: "32-bit x86",
    env: { CC: "i686-linux-gnu-gcc", LDFLAGS: "-static" },
    launcher: ["qemu-i386"],
  },
  {
    name: "aarch64",
    env: { CC: "aarch64-linux-gnu-gcc" },
    launcher: ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"],
  },
])("the heap is checked with $name", async (platform) => {
  const CFLAGS = "-O1 -w -pthread";
  const suite = await buildFor(platform, scratch(heapFiles), ["t.c", "lib/code.c"], { CFLAGS });
  const { verdicts, stdout } = await suite.verdicts();
  expect(verdicts, stdout).toEqual(heapVerdicts("t."));
});
