// The version is written in each language that needs it, and all must agree.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { version } from "../../package.json";
import { checkout } from "../support/shell.ts";

test.for([
  ["package-lock.json", /"version": "(.*)"/],
  ["MODULE.bazel", /^ {4}version = "(.*)"/m],
  ["c-runtime/src/report/wording.c", /PRODUCT_VERSION "(.*)"/],
  [".bcr/README.md", /--prefix=cester-build-(.*)\//],
])("%s has the package's version", ([path, pattern]) => {
  expect(pattern.exec(readFileSync(join(checkout, path), "utf8"))?.[1]).toBe(version);
});
