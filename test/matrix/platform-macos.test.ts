// Nothing here runs on macOS. Clang makes real Mach-O objects, with newlib's headers in place of
// Apple's, and the link step has to get through them with no tool but `nm`.
import { join } from "node:path";
import { expect, test } from "vitest";
import { planLink } from "../../codegen/link/plan.ts";
import { PASSES, testFile } from "../support/cmake.ts";
import { checkout, must, scratch, write } from "../support/shell.ts";

const clang = [
  "clang",
  "--target=arm64-apple-macos11",
  "-nostdlibinc",
  "-isystem",
  "/usr/include/newlib",
];

async function compile(folder, name, text) {
  write(folder, { [`${name}.c`]: text });
  const words = ["-I", join(checkout, "c-runtime/include"), "-c", `${name}.c`];
  await must(clang[0], [...clang.slice(1), ...words], { cwd: folder });
  return join(folder, `${name}.o`);
}

function plan(objects) {
  return planLink({
    suite: { name: "mac", root: "", timeout: 0, isolate: false },
    objects,
    archives: [],
    sharedLibraries: [],
    tools: { driver: clang, nm: "llvm-nm", objcopy: "no-objcopy", objdump: "no-objdump" },
    workFolder: scratch(),
  });
}

test("a suite without mocks needs no objcopy, objdump or linker flag", async () => {
  const folder = scratch();
  const objects = [
    await compile(folder, "a", testFile({ one: "free(malloc(1));" })),
    await compile(folder, "b", testFile({ one: PASSES })),
  ];
  const planned = await plan(objects);
  expect(planned.files.flatMap(({ cases }) => cases.map(({ id }) => id))).toEqual([
    "a.one",
    "b.one",
  ]);
  expect(planned).toMatchObject({ objects, standIns: [], linkerResponse: "" });
  const dispatch = await compile(folder, "dispatch", planned.dispatch);
  expect((await must("llvm-nm", [dispatch])).stdout).toContain("T _main");
});

test("a mock is refused, with the reason", async () => {
  const mock = "CESTER_MOCK_SIMPLE_FUNCTION(rand(void), int, 4)";
  const object = await compile(scratch(), "a", testFile({ one: "rand();" }, mock));
  await expect(plan([object])).rejects.toThrow("has no `--wrap`");
});
