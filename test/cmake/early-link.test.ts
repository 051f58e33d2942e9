// The linker starts beside the link step when the last command is likely to be right again. Its
// outcome counts only if the step would have run the same command on the same files.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtProject, preamble, testFile } from "../support/cmake.ts";
import { run } from "../support/shell.ts";

const declarations = "int sensor(void), reading(void), missing(void);";
const mocking = (value, expected = value, more = "") =>
  testFile(
    { reads: `cester_assert_int_eq(${expected}, reading());` },
    `${declarations}\nCESTER_MOCK_SIMPLE_FUNCTION(sensor(void), int, ${value})\n${more}`,
  );
const reading = (offset) => `${declarations}\nint reading(void) { return sensor() + ${offset}; }`;

/** A linker launcher that notes each link. Only an early link has a file for its output. */
const launcher = `if [ -f /dev/stdout ]; then echo early >>links; else echo late >>links; fi
[ ! -f extra.sh ] || . ./extra.sh
exec "$@"`;

async function linkedProject(generator = "Ninja") {
  const project = await builtProject(
    {
      "a.c": mocking(1),
      "b.c": mocking(2),
      "reading.c": reading(0),
      "sensor.c": "int sensor(void) { return 0; }",
      "launcher.sh": launcher,
      "CMakeLists.txt": `${preamble()}add_library(core STATIC reading.c sensor.c)
cester_test(s SOURCES a.c b.c LIBRARIES core \${options})
set_property(TARGET s PROPERTY C_LINKER_LAUNCHER sh "\${CMAKE_SOURCE_DIR}/launcher.sh")`,
    },
    { generator, name: "a project (1)" },
  );
  const inBuild = (path) => join(project.folder, path);
  const rebuild = async () => {
    writeFileSync(inBuild("links"), "");
    const result = await project.tryBuild();
    const links = readFileSync(inBuild("links"), "utf8").split("\n").filter(Boolean);
    return { ...result, links, hasBinary: existsSync(inBuild("s")) };
  };
  const edit = async (files) => {
    // On a busy machine the last link may have been too slow to be started early again.
    for (let left = 5; left > 0 && !existsSync(inBuild("s.ctest/default/early-link.sh")); left--) {
      rmSync(inBuild("s"), { force: true });
      await project.build();
    }
    project.write(files);
    return rebuild();
  };
  return {
    project,
    inBuild,
    rebuild,
    edit,
    verdicts: async () => (await project.ctest()).verdicts,
  };
}

describe.each(["Ninja", "Unix Makefiles"])("with %s", (generator) => {
  test("an edit that leaves the plan alone is linked once, early", async () => {
    const { edit, verdicts } = await linkedProject(generator);
    // The link step renames the mock in b.c, so the linker reads a copy of its object.
    expect(await edit({ "b.c": mocking(3, 2) })).toMatchObject({ status: 0, links: ["early"] });
    expect(await verdicts()).toEqual({ "s.a.reads": "pass", "s.b.reads": "fail" });
    expect(await edit({ "reading.c": reading(-1) })).toMatchObject({ status: 0, links: ["early"] });
    expect(await verdicts()).toEqual({ "s.a.reads": "fail", "s.b.reads": "pass" });
  });
});

test("an early link is thrown away when the plan changes", async () => {
  const { edit, verdicts } = await linkedProject();
  const stub = "int reading(void) { return 7; }";
  const result = await edit({ "a.c": mocking(1, 7, stub) });
  expect(result).toMatchObject({ status: 0, links: ["early", "late"] });
  expect(await verdicts()).toEqual({ "s.a.reads": "pass", "s.b.reads": "pass" });

  // Now the link step edits a member of the library, so a change to that needs a new copy first.
  expect(await edit({ "reading.c": reading(1) })).toMatchObject({ status: 0, links: ["late"] });
  expect(await verdicts()).toEqual({ "s.a.reads": "pass", "s.b.reads": "fail" });
});

test("a copy that the compile step got wrong is not linked", async () => {
  const { project, inBuild, rebuild, edit, verdicts } = await linkedProject();
  await edit({ "b.c": mocking(3, 2) });
  const failing = readFileSync(inBuild("s.cester/1-b.c.o"));
  await edit({ "b.c": mocking(2) });
  project.write({ "b.c": mocking(2) });
  await project.build("--target", "CMakeFiles/s.dir/b.c.o");
  writeFileSync(inBuild("s.cester/1-b.c.o"), failing);
  expect((await rebuild()).links.at(-1)).toBe("late");
  expect(await verdicts()).toEqual({ "s.a.reads": "pass", "s.b.reads": "pass" });
});

test("a command that has changed is not run in its old form", async () => {
  const { project, rebuild } = await linkedProject();
  await project.configure("-Doptions=LINK_OPTIONS;-Wl,-z,now");
  expect(await rebuild()).toMatchObject({ status: 0, links: ["late"] });
});

test("an option that is built into the binary needs a second link", async () => {
  const { project, edit, rebuild } = await linkedProject();
  await edit({ "b.c": mocking(2, 2, "CESTER_CASE(hangs) { sleep(20); }") });
  await edit({});
  await project.configure("-Doptions=TIMEOUT;0.2");
  expect(await rebuild()).toMatchObject({ status: 0, links: ["early", "late"] });
  expect((await project.ctest("-R", "hangs")).stdout).toMatch(/timed out|Timeout/i);
});

test("what an early link prints is shown once, and its failure fails the build", async () => {
  const { inBuild, edit, verdicts } = await linkedProject();
  writeFileSync(inBuild("extra.sh"), "echo a note; echo a warning >&2");
  const noisy = await edit({ "b.c": mocking(3) });
  expect(noisy).toMatchObject({ status: 0, links: ["early"] });
  expect(noisy.output.match(/^a (note|warning)$/gm)).toEqual(["a note", "a warning"]);

  rmSync(inBuild("extra.sh"));
  const broken = await edit({ "b.c": mocking(3, "missing()") });
  expect(broken).toMatchObject({ links: ["early"], hasBinary: false });
  expect(broken.status).not.toBe(0);
  expect(broken.output.match(/undefined reference to .missing/g)).toHaveLength(1);
  expect(Object.values(await verdicts())).toEqual(["fail", "fail", "fail"]);
});

test("no binary is left when the link step refuses a suite that the linker accepted", async () => {
  const { inBuild, edit } = await linkedProject();
  // The linker ends long after the step has found the fault.
  writeFileSync(inBuild("extra.sh"), "sleep 1");
  const empty = "CESTER_TABLE_CASE(table, int, row) {}";
  const result = await edit({ "b.c": mocking(2, 2, empty) });
  expect(result).toMatchObject({ links: ["early"], hasBinary: false });
  expect(result.output).toContain("`table` has no rows or types");
});

test("no binary is left when Node cannot start", async () => {
  const { project, inBuild, edit } = await linkedProject();
  await edit({ "b.c": mocking(3) });
  rmSync(inBuild("s"));
  writeFileSync(inBuild("links"), "");
  const env = { NODE_OPTIONS: "--no-such-option" };
  expect((await run("cmake", ["--build", project.folder], { env })).status).not.toBe(0);
  expect(readFileSync(inBuild("links"), "utf8")).toBe("early\n");
  expect(existsSync(inBuild("s"))).toBe(false);
});

test("a slow link is not started early, since a wrong guess would double its time", async () => {
  const { project, inBuild, rebuild } = await linkedProject();
  writeFileSync(inBuild("extra.sh"), "sleep 1.1");
  await project.configure("-Doptions=LINK_OPTIONS;-Wl,-z,now");
  await project.build();
  project.write({ "b.c": mocking(3) });
  expect(await rebuild()).toMatchObject({ status: 0, links: ["late"] });
});
