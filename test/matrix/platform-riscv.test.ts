// Bare-metal RISC-V with picolibc, on QEMU's `virt` board.
import { describe, expect, test } from "vitest";
import { buildText, routesFakes, routesMocks } from "./platforms.ts";

const memory = {
  __flash: "0x80000000",
  __flash_size: "0x200000",
  __ram: "0x80200000",
  __ram_size: "0x200000",
  __stack_size: "0x4000",
};
const symbols = Object.entries(memory).map(([name, value]) => `-Wl,--defsym=${name}=${value}`);
const qemu =
  "-M virt -bios none -nic none -display none -serial none -monitor none -semihosting-config enable=on,target=native";

const board = (bits, flags) => ({
  bits,
  env: {
    CC: "riscv64-unknown-elf-gcc",
    CFLAGS: `${flags} -mcmodel=medany --specs=picolibc.specs`,
    LDFLAGS: `--oslib=semihost --crt0=semihost ${symbols.join(" ")}`,
  },
  launcher: ["timeout", "60", `qemu-system-riscv${bits}`, ...qemu.split(" "), "-kernel"],
});

describe.for([
  board(32, "-march=rv32imac -mabi=ilp32"),
  board(64, "-march=rv64imafdc -mabi=lp64d"),
])("$bits bits", (platform) => {
  test.for(["-O0", "-O2"])("a mock gets every argument at %s", (level) =>
    routesMocks(platform, level),
  );

  test("fakes get their calls", () => routesFakes(platform));

  test("a case that aborts, leaks or stops early costs only itself", async () => {
    const suite = await buildText(
      platform,
      `CESTER_CASE(aborts) { abort(); } CESTER_CASE(leaks) { cester_assert_not_null(malloc(1)); }
      CESTER_CASE(stops) { CESTER_REQUIRE(cester_assert_true(0)); exit(0); }
      CESTER_CASE(skips) { CESTER_SKIP("no"); } CESTER_CASE(passes) { CESTER_MAP_MEMORY(0x1000, 4); }`,
    );
    const { status, output } = await suite.run();
    expect(output).toContain("Passing: 1 | Failing: 3 | Skipped: 1");
    expect(status).not.toBe(0);
  });
});
