// Each test file tests the program that it would be alone. The matrix runs many more seeds.
import { test } from "vitest";
import { checkLibraryBuilds } from "./generated-calls.ts";
import { checkGeneratedSuites } from "./generated-suite.ts";

test("generated suites bind each name as a link of each file alone does", () =>
  checkGeneratedSuites(1, 5, "gcc", "bfd"));

test("a library gives the same verdicts, or a named refusal, however it is built", () =>
  checkLibraryBuilds(1, 2, "gcc"));
