// The pages that a reader follows step by step do what they say. follow.ts explains how.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cmakeIn } from "../support/cmake.ts";
import { follow } from "./follow.ts";

const read = (...parts) => readFileSync(join(...parts), "utf8");

test("the tutorial leads from an empty folder to a tested project", async () => {
  const folder = await follow("docs/tutorial.md");
  expect(read(folder, "build/results.xml").match(/<testcase /g)).toHaveLength(4);
});

test("the recipes work", async () => {
  const folder = await follow("docs/recipes.md");
  expect(read(folder, "coverage/index.html")).toContain("Lines:");
  expect(read(folder, "build/results.xml")).toContain("<testcase ");
});

test("the example for people from cmocka and CMock passes", async () => {
  await follow("docs/migrating.md");
});

test("the sweep and the property of their page find what it shows", async () => {
  await follow("docs/search.md");
});

test("the README's test fails as it shows, and is a test under CMake", async () => {
  // Running `npm test` here would never end. The tutorial covers the same lines for Bazel.
  const folder = await follow("README.md", { skip: /^npm start|defs\.bzl/ });
  const project = cmakeIn(folder);
  await project.configure();
  await project.build();
  expect((await project.ctest("-R", "^shop")).verdicts).toEqual({
    "shop.checkout_test.adds_the_quote": "fail",
  });
});
