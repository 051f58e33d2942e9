// The row that shows what faking a whole header adds to an edit, beside faking only what is used.
import { cester, sourceOf } from "./frameworks.ts";
import type { Contender, Row } from "./model.ts";
import { BUILD, builtWithCMake, CMAKE_START, INCLUDE_CESTER } from "./project.ts";
import { expectOutput, must, times, write } from "./workspace.ts";

const USED = 10;
const [WHOLE, ONE_BY_ONE] = ["`CESTER_FAKE_HEADER`", `${USED} x \`CESTER_FAKE\``];

async function editing(name: string, functions: number, fakes: string): Promise<Contender[]> {
  let edits = 0;
  const testFile = (): Record<string, string> => {
    const bodies = times(
      USED,
      (index) => `struct port port = {${edits}};
cester_expect(hal_${index}, &port, ${edits}, "on")->returns = 5;
${cester.equal("5", `hal_${index}(&port, ${edits}, "on")`)}`,
    );
    return { "work.c": sourceOf(cester, "work", bodies, [], `#include "hal.h"\n${fakes}`) };
  };
  const declarations = times(
    functions,
    (index) => `int hal_${index}(struct port *port, unsigned pin, const char *mode);\n`,
  );
  const cwd = await builtWithCMake({
    ...testFile(),
    "hal.h": `struct port { int state; };\n${declarations.join("")}`,
    "CMakeLists.txt": `${CMAKE_START}${INCLUDE_CESTER}cester_test(s SOURCES work.c)\n`,
  });
  return [
    {
      name,
      cwd,
      commands: [BUILD],
      before(): void {
        edits++;
        write(cwd, testFile());
      },
      async check(output): Promise<void> {
        expectOutput(output, /Building C object/);
        expectOutput(await must(cwd, ["build/s"]), cester.passed(USED));
      },
    },
  ];
}

export const fakeHeader: Row = {
  name: "fake-header",
  title: (size) => `Edit and build cases that use ${USED} of a header's ${size} functions`,
  size: 300,
  quickSize: 20,
  repeats: 11,
  ours: (size) => editing(WHOLE, size, 'CESTER_FAKE_HEADER("hal.h");'),
  peers: (size) =>
    editing(ONE_BY_ONE, size, times(USED, (index) => `CESTER_FAKE(hal_${index});`).join("\n")),
  targets: [{ ours: WHOLE, against: ONE_BY_ONE, extraMilliseconds: 100 }],
  fixedSize: true,
};
