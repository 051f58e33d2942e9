import { join } from "node:path";
import { expect, test } from "vitest";
import { matchFiles } from "../../codegen/support/patterns.ts";
import { scratch } from "./shell.ts";

const folder = scratch({ "b.c": "", "a.c": "", "[a].c": "", "sub/c.c": "" });
const under = (...paths) => paths.map((path) => join(folder, path));

test("matches are sorted within a pattern, and each file comes once", async () => {
  expect(await matchFiles(under("b.c", "**/?.c"))).toEqual(under("b.c", "a.c", "sub/c.c"));
});

test("a path that exists is not a pattern", async () => {
  expect(await matchFiles(under("[a].c"))).toEqual(under("[a].c"));
  expect(await matchFiles(under("[b].c"))).toEqual(under("b.c"));
});

test.each([...under("*.cpp", "a.c/x.c"), "", "!a.c"])("%j matches nothing", async (pattern) => {
  await expect(matchFiles([pattern])).rejects.toThrow(`no file matches \`${pattern}\``);
});

test("a folder is refused", async () => {
  await expect(matchFiles(under("sub"))).rejects.toThrow("is a folder");
});
