// Under the newer CMake of Debian testing, a test file imports a C++ module as any other source does.
import { tmpdir } from "node:os";
import { expect, test } from "vitest";
import { preamble } from "../support/cmake.ts";
import { must, scratch } from "../support/shell.ts";
import { install } from "./installed.ts";
import { inRoot, newerRoot } from "./newer-root.ts";

test("a suite imports a module of its library, and fakes a function beside it", async () => {
  await install("newer-root.sh", "extras");
  const folder = scratch({
    // The project asks for the policy after it has included our rules.
    "CMakeLists.txt": `${preamble("C CXX")}cmake_policy(VERSION 3.28)
set(CMAKE_CXX_STANDARD 20)
add_library(one)
target_sources(one PUBLIC FILE_SET CXX_MODULES FILES one.cppm)
cester_test(s SOURCES a.cpp LIBRARIES one)`,
    "one.cppm": "export module one;\nexport int one() { return 1; }\n",
    "a.cpp": `#include <exotic/cester.h>
#include <stdlib.h>
import one;
CESTER_FAKE(rand);
CESTER_CASE(imports) { cester_allow(rand)->returns = 1; cester_assert_eq(rand(), one()); }
CESTER_CASE(fails) { cester_assert_eq(2, one()); }
`,
  });
  const script = "cmake -B build -G Ninja && cmake --build build && ! ctest --test-dir build";
  const { stdout } = await must(newerRoot, inRoot(folder, [tmpdir()], "sh", "-c", script));
  expect(stdout).toMatch(/s\.a\.imports \.+ +Passed/);
  expect(stdout).toMatch(/s\.a\.fails \.+\*+Failed/);
});
