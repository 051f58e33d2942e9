// Each way to install, outside the checkout, with the commands and snippets of docs/install.md.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { withBazel } from "../support/bazel.ts";
import { builtProject, cmakeIn, docBlock, PASSES, testFile } from "../support/cmake.ts";
import { committedCopy } from "../support/repository.ts";
import { must, scratch } from "../support/shell.ts";

const snippet = (word) => docBlock("install.md", word);
// The package has no dependencies, so npm needs no registry.
const env = { npm_config_offline: "true", npm_config_cache: scratch() };
const shell = (script, cwd) => must("sh", ["-ec", script], { cwd, env });

const CASES = ["greets_by_name", "refuses_a_short_buffer", "greets_the_user_by_default"];
const parent = scratch();
const repository = join(parent, "cester-build");

beforeAll(() => committedCopy(repository));

const here = (text) => text.replaceAll("/path/to", parent);

async function installed(word) {
  const folder = scratch();
  await shell(here(snippet(word)), folder);
  rmSync(join(folder, "node_modules"), { recursive: true });
  return folder;
}

async function passesUnderCMake(folder) {
  await shell(snippet("ctest --test-dir"), folder);
  const expected = CASES.map((name) => [`greeting.greeting_test.${name}`, "pass"]);
  expect((await cmakeIn(folder).ctest()).verdicts).toEqual(Object.fromEntries(expected));
}

async function passesUnderBazel(folder) {
  const { status, targets, output } = await withBazel(folder, (bazel) => bazel.test("//..."));
  expect(status, output).toBe(0);
  for (const name of CASES) expect(targets[`//:greeting.greeting_test.${name}`]).toBe("PASSED");
}

test("the tarball gives a project that passes under both systems, with no node_modules", async () => {
  const folder = await installed("npm pack");
  const vendored = join(folder, "third_party/cester");
  expect(readFileSync(join(vendored, "THIRD_PARTY_NOTICES"), "utf8")).toContain("== handlebars");
  await passesUnderCMake(folder);
  await passesUnderBazel(folder);
});

test("a git URL gives the same files as the tarball, and they build", async () => {
  const [fromGit, fromTarball] = [await installed("git+file://"), await installed("npm pack")];
  const vendored = (folder) => join(folder, "third_party/cester");
  await must("diff", ["-r", vendored(fromGit), vendored(fromTarball)]);
  // npm drops some files when it packs, and init must not need them.
  const direct = scratch();
  await must(process.execPath, [join(repository, "dist/cester.cjs"), "init", direct]);
  await must("diff", ["-r", vendored(fromGit), vendored(direct)]);
  await passesUnderCMake(fromGit);
});

test("FetchContent works on a plain git checkout", async () => {
  const { stdout: commit } = await must("git", ["rev-parse", "HEAD"], { cwd: repository });
  const fetching = here(snippet("FetchContent")).replace("COMMIT", commit.trim());
  const project = await builtProject({
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.21)\nproject(mine C)\n${fetching}`,
    "cart_test.c": testFile({ works: PASSES }),
  });
  expect((await project.ctest()).verdicts).toEqual({ "shop.cart_test.works": "pass" });
  expect(readdirSync(join(project.folder, "_deps/cester-src"))).not.toContain("node_modules");
});
