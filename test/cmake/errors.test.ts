import { chmodSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cmakeIn, PASSES, preamble, testFile } from "../support/cmake.ts";
import { scratch } from "../support/shell.ts";

// One build tree serves every row, so the compiler is examined once.
const project = cmakeIn(scratch());
const outside = scratch({ "old-node": "" });
const GOOD = "cester_test(s SOURCES a_test.c)";

async function configure(text, start = preamble()) {
  project.write({ "CMakeLists.txt": `${start}${text}\n` });
  const { status, stderr } = await project.tryConfigure();
  // CMake wraps its messages.
  return { status, message: stderr.replace(/\s+/g, " ") };
}

beforeAll(async () => {
  project.write({
    "a_test.c": testFile({ works: PASSES }),
    "b_test.cpp": testFile({ works: PASSES }),
    "data/a.txt": "",
    "old-node": "#!/bin/sh\necho v18.19.0\n",
  });
  chmodSync(join(project.source, "old-node"), 0o755);
  expect(await configure(GOOD)).toEqual({ status: 0, message: "" });
});

test.each([
  ["cester_test(SOURCES a_test.c)", "the first argument must name the suite"],
  ["cester_test(s a_test.c)", "unknown arguments: a_test.c. Source files go after SOURCES."],
  ["cester_test(s)", "SOURCES is missing or empty"],
  ["cester_test(s SOURCES missing_test.c)", "Cannot find source file: missing_test.c"],
  ["cester_test(s SOURCES a_test.c TIMEOUT)", "TIMEOUT needs a value"],
  ["cester_test(s SOURCES a_test.c TIMEOUT 5s)", "TIMEOUT must be a number of seconds"],
  ["cester_test(s SOURCES a_test.c SHARDS 0)", "SHARDS must be a whole number from 1"],
  ["cester_test(s SOURCES a_test.c DATA missing.txt)", "DATA `missing.txt` does not exist"],
  [
    `file(MAKE_DIRECTORY \${CMAKE_BINARY_DIR}/data)\ncester_test(s SOURCES a_test.c DATA data)`,
    "DATA `data` cannot be linked",
  ],
  [
    `cester_test(s SOURCES a_test.c DATA old-node ${outside}/old-node)`,
    "would both be called `old-node`",
  ],
  [`${GOOD}\ntarget_sources(s PRIVATE b_test.cpp)`, "the language CXX is not enabled"],
  [`set(CESTER_NODE /no/such/node)\n${GOOD}`, "`/no/such/node` does not run as Node.js"],
  [`set(CESTER_NODE \${CMAKE_SOURCE_DIR}/old-node)\n${GOOD}`, "v18.19.0, which is too old"],
  [
    `unset(CESTER_NODE CACHE)
set(CMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH OFF)
set(CMAKE_FIND_USE_CMAKE_SYSTEM_PATH OFF)
${GOOD}`,
    "Node.js was not found. Install Node.js 20 or later",
  ],
  // Xcode cannot run here, so only its name is borrowed.
  [
    `set(CMAKE_GENERATOR Xcode)\n${GOOD}`,
    "the generator `Xcode` runs no compiler or linker launcher",
  ],
])("%s is refused", async (text, expected) => {
  const { status, message } = await configure(text);
  expect(message).toContain(expected);
  expect(status).not.toBe(0);
});

test("a project that forgot enable_testing() is warned", async () => {
  const start = preamble().replace("enable_testing()", "");
  expect((await configure(GOOD, start)).message).toContain("ctest will not see this suite");
  expect((await configure(`set(BUILD_TESTING OFF)\n${GOOD}`, start)).message).toBe("");
});

test("so is one that enables testing only below the top", async () => {
  project.write({ "below/CMakeLists.txt": "enable_testing()\ncester_test(s SOURCES ../a_test.c)" });
  const start = preamble().replace("enable_testing()", "");
  const { message } = await configure("add_subdirectory(below)", start);
  expect(message).toContain("ctest will not see this suite");
});

test("the target has the policies of the place of the call", async () => {
  // Under CMP0115, a source must be named with its extension.
  const start = preamble().replace("3.21", "3.16");
  const call = "cester_test(s SOURCES a_test)";
  expect((await configure(call, start)).status).toBe(0);
  const { message } = await configure(`cmake_policy(SET CMP0115 NEW)\n${call}`, start);
  expect(message).toContain("Cannot find source file: a_test");
});

test("the call leaves the caller's variables and policies as they were", async () => {
  const text = `get_directory_property(before VARIABLES)
cmake_policy(SET CMP0077 OLD)
${GOOD}
get_directory_property(after VARIABLES)
list(REMOVE_ITEM after \${before} before CESTER_NODE)
cmake_policy(GET CMP0077 policy)
message("new:\${after}:\${policy}")`;
  expect((await configure(text)).message).toContain("new::OLD");
});
