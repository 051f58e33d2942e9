// What `cester init` does to the files of a project. Building the result is in routes.test.ts.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { globbySync } from "globby";
import { describe, expect, test } from "vitest";
import { wireCMake } from "../../codegen/init/cmake-wiring.ts";
import { docBlock } from "../support/cmake.ts";
import { cester, checkout, must, scratch, write } from "../support/shell.ts";

const OPTION = '\noption(BUILD_TESTING "Build the tests" ON)';
const INCLUDE = "\nif(BUILD_TESTING)\n  include(third_party/cester/cester.cmake)\n";
const WIRING = `${OPTION}${INCLUDE}  enable_testing()\nendif()\n`;
const PROJECT = "project(mine C)\n";
const HEADER = "third_party/cester/c-runtime/include/cester.h";
const MANIFEST = "third_party/cester/MANIFEST";

const read = (folder, name) => fs.readFileSync(join(folder, name), "latin1");
const ownFiles = (folder) =>
  globbySync(["**", "!third_party/cester"], { cwd: folder, dot: true }).sort();
const times = (folder) =>
  globbySync("**", { cwd: folder, dot: true }).map(
    (name) => fs.statSync(join(folder, name)).mtimeMs,
  );

async function init(folder, ...words) {
  const result = await cester(["init", ...words], { cwd: folder });
  expect(result.status, result.output).toBe(0);
  return result;
}

/** Makes it look as if an older version had written this file. */
function fromOlderVersion(folder, path, text) {
  const name = path.replace("third_party/cester/", "");
  const lines = read(folder, MANIFEST).split("\n");
  const kept = lines.filter((line) => line !== "" && !line.endsWith(`  ${name}`));
  const sum = createHash("sha256").update(text).digest("hex");
  write(folder, { [path]: text, [MANIFEST]: `${[...kept, `${sum}  ${name}`].join("\n")}\n` });
}

describe("the CMake wiring", () => {
  test.each([
    [
      "after project()",
      "cmake_minimum_required(VERSION 3.21)\nproject(a C)\n",
      "add_subdirectory(t)\n",
    ],
    [
      "after a call of several lines",
      'PROJECT (a # b)\n  DESCRIPTION "x)\\")" [[)]]) # c\n',
      "x()\n",
    ],
    ["past comments", "# project(no)\n#[=[\nproject(no)\n]=]\nproject(a)\n", ""],
    ["past a block", "if(TOP AND (A OR B))\n  project(a)\nendif()\n", "x()\n"],
    ["with no project()", "cmake_minimum_required(VERSION 3.21)\n", "x()\n"],
    ["after a byte order mark", "\xef\xbb\xbfproject(a)\n", "x()\n"],
    ["though a comment holds it", PROJECT, "# include(third_party/cester/cester.cmake)\n"],
  ])("goes in %s", (_, before, after) => {
    expect(wireCMake(before + after)).toBe(before + WIRING + after);
    expect(wireCMake(before + WIRING + after)).toBe(before + WIRING + after);
  });

  test("is what the docs show", () => {
    expect(`\n${docBlock("install.md", "BUILD_TESTING")}`).toBe(WIRING);
  });

  test("ends a last line first", () => {
    expect(wireCMake("project(a) # end")).toBe(`project(a) # end\n${WIRING}`);
  });

  test("leaves enable_testing() to a project that calls it", () => {
    const own = "enable_testing()\n";
    expect(wireCMake(PROJECT + own)).toBe(`${PROJECT}${OPTION}${INCLUDE}endif()\n${own}`);
  });

  test.each([
    ["include(CTest)\n", ""],
    ['option(BUILD_TESTING "" OFF)\n', "  enable_testing()\n"],
    ["if(TOP)\n  include(CTest)\n", ""],
  ])("follows the project's own switch in %j", (own, enabling) => {
    const rest = "add_subdirectory(t)\n";
    expect(wireCMake(PROJECT + own + rest)).toBe(
      `${PROJECT}${own}${INCLUDE}${enabling}endif()\n${rest}`,
    );
  });
});

test("a build without tests needs none of our files, and no newer CMake policy", async () => {
  const lists = "cmake_minimum_required(VERSION 3.10)\nproject(p NONE)\n";
  const cwd = scratch({ "CMakeLists.txt": lists });
  expect((await init(cwd)).stdout).toMatch(/cester_test\(.*ctest --test-dir build\n$/s);
  fs.rmSync(join(cwd, "third_party"), { recursive: true });
  await must("cmake", ["-S", ".", "-B", "build", "-DBUILD_TESTING=OFF"], { cwd });
});

describe("the vendored copy", () => {
  const vendored = (folder) => globbySync("**", { cwd: join(folder, "third_party/cester") });

  test.each([
    ["--cmake", /bazel|bzl|WORKSPACE/i, 40],
    ["--bazel", /cmake/, 50],
  ])("for %s is small, and has nothing for the other system", async (flag, other, most) => {
    const folder = scratch();
    await init(folder, flag);
    expect(vendored(folder).filter((path) => other.test(path))).toEqual([]);
    expect(vendored(folder).length).toBeLessThanOrEqual(most);
  });

  test("keeps the files of a system that any folder of the project uses", async () => {
    const lists = "include(../third_party/cester/cester.cmake)\n";
    const folder = scratch({ WORKSPACE: "", "port/CMakeLists.txt": lists });
    await init(folder);
    expect(vendored(folder)).toEqual(expect.arrayContaining(["cester.cmake", "MODULE.bazel"]));
  });

  test.each([
    ["c", "include/exotic/cester.h"],
    ["c++", "include/exotic/cester.h"],
    ["c", "cester.c"],
  ])("gives the %s compiler the same %s as the checkout", async (language, name) => {
    const folder = scratch();
    await init(folder, "--cmake");
    const [ours, theirs] = await Promise.all(
      [checkout, join(folder, "third_party/cester")].map(async (root) => {
        const words = ["-x", language, "-E", "-P", "-w", "-I", "include", name];
        const { stdout } = await must("gcc", words, { cwd: join(root, "c-runtime") });
        // Strings are left out, because some hold the name of their file or their line.
        return stdout.replace(/"[^"\n]*"|\s/g, "");
      }),
    );
    expect(theirs === ours).toBe(true);
  });
});

test("an existing CMake project gets the wiring alone, with its bytes, mode and link kept", async () => {
  const text = "# caf\xe9\r\nproject(mine C)\r\n";
  const folder = scratch({ "real.cmake": Buffer.from(text, "latin1") });
  fs.chmodSync(join(folder, "real.cmake"), 0o600);
  fs.symlinkSync("real.cmake", join(folder, "CMakeLists.txt"));
  await init(folder);
  expect(read(folder, "real.cmake")).toBe(text + WIRING.replaceAll("\n", "\r\n"));
  expect(fs.statSync(join(folder, "real.cmake")).mode & 0o777).toBe(0o600);
  expect(ownFiles(folder)).toEqual(["CMakeLists.txt", "real.cmake"]);
});

test.each(["WORKSPACE", "WORKSPACE.bazel", "MODULE.bazel"])(
  "an existing %s gets the wiring at its end",
  async (name) => {
    const folder = scratch({ [name]: "# mine", ".bazelignore": "node_modules/\n" });
    await init(folder);
    expect(read(folder, name)).toMatch(/^# mine\n\n.*third_party\/cester/s);
    expect(read(folder, ".bazelignore")).toBe("node_modules/\n");
    expect(ownFiles(folder)).toEqual([".bazelignore", name]);
  },
);

test("a project with another build system gets one of ours only when it asks", async () => {
  const folder = scratch({ Makefile: "all:\n", "src/main.c": "" });
  expect((await init(folder)).stdout).toContain("--cmake or --bazel");
  expect(ownFiles(folder)).toEqual(["Makefile", "src/main.c"]);
  await init(folder, "--cmake");
  expect(ownFiles(folder)).toEqual(["CMakeLists.txt", "Makefile", "src/main.c"]);
  expect(read(folder, "CMakeLists.txt")).not.toContain("greeting");
});

test("a new folder can be named, and scaffolded for one system", async () => {
  const folder = scratch();
  await init(folder, "--bazel", "new one");
  const files = ownFiles(join(folder, "new one"));
  expect(files).toEqual(expect.arrayContaining(["BUILD.bazel", "WORKSPACE", "src/greeting.c"]));
  expect(files).not.toContain("CMakeLists.txt");
});

test("running it again touches nothing", async () => {
  const folder = scratch();
  await init(folder);
  fs.rmSync(join(folder, "test"), { recursive: true });
  const before = times(folder);
  expect((await init(folder)).stdout).toMatch(/^up to date.*\n$/);
  expect(times(folder)).toEqual(before);
});

test("an upgrade replaces and removes our files, and keeps the user's", async () => {
  const folder = scratch({ "CMakeLists.txt": PROJECT });
  await init(folder);
  const current = read(folder, HEADER);
  fromOlderVersion(folder, HEADER, "older\n");
  fromOlderVersion(folder, "third_party/cester/dist/gone.cjs", "older\n");
  const own = { "third_party/cester/NOTES": "mine", "third_party/cester/cester.cmake": "# edited" };
  write(folder, own);
  await init(folder);
  expect(read(folder, HEADER)).toBe(current);
  expect(fs.existsSync(join(folder, "third_party/cester/dist/gone.cjs"))).toBe(false);
  for (const [name, text] of Object.entries(own)) expect(read(folder, name)).toBe(text);
});

test("an upgrade stops before it would overwrite an edit", async () => {
  const folder = scratch({ "CMakeLists.txt": PROJECT });
  await init(folder);
  fromOlderVersion(folder, HEADER, "older\n");
  write(folder, { [HEADER]: "older, and edited\n" });
  const before = times(folder);
  const { status, stderr } = await cester(["init"], { cwd: folder });
  expect(stderr).toContain(`${HEADER}: error: this file is not as \`cester init\` left it`);
  expect(status).toBe(1);
  expect(times(folder)).toEqual(before);
});

test.each([
  [
    "something else in third_party/cester",
    { "third_party/cester/LICENSE": "x" },
    ".",
    "LICENSE: error",
  ],
  ["a file for a folder", { notes: "x" }, "notes", "notes: error: this is not a folder"],
])("%s is refused", async (_, files, target, message) => {
  const folder = scratch(files);
  const { status, stderr } = await cester(["init", target], { cwd: folder });
  expect(stderr).toContain(message);
  expect(status).toBe(1);
  expect(globbySync("**", { cwd: folder, dot: true })).toEqual(Object.keys(files));
});
