// Whole projects, with the snippets and commands of docs/bazel.md.
import { chmodSync, cpSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { splitWords } from "../../codegen/support/quote.ts";
import { LOAD, launcher, manualSnippet, wiringFiles, withBazel } from "../support/bazel.ts";
import { crashingFiles, crashingStacks } from "../support/crashes.ts";
import { committedCopy } from "../support/repository.ts";
import { checkout, must, scratch, write } from "../support/shell.ts";

let repository = "";
let commit = "";
beforeAll(async () => {
  repository = await committedCopy();
  commit = (await must("git", ["rev-parse", "HEAD"], { cwd: repository })).stdout.trim();
});

/** The example, which takes cester from git and Node from a label. */
function example() {
  const folder = scratch();
  for (const part of ["src", "test"]) {
    cpSync(join(checkout, "examples/shop", part), join(folder, part), { recursive: true });
  }
  const wiring = (word) =>
    manualSnippet(word)
      .replace("/path/to/cester-build", repository)
      .replace("COMMIT", commit)
      .replace(/(cester_repositories|configure)\(\)/, '$1(node = "//tools:node")');
  const library = 'cc_library(name = "shop_core", srcs = glob(["src/*"]), includes = ["src"])\n';
  write(folder, {
    BUILD: manualSnippet("cester_test(") + library,
    "MODULE.bazel": wiring("git_override"),
    WORKSPACE: wiring("git_repository"),
    "tools/BUILD": "",
    "tools/node": `#!/bin/sh\nexec '${process.execPath}' "$@"\n`,
  });
  chmodSync(join(folder, "tools/node"), 0o755);
  return folder;
}

const brokenNode = scratch({ node: "#!/bin/sh\nexit 1\n" });
chmodSync(join(brokenNode, "node"), 0o755);
const env = { PATH: `${brokenNode}:${process.env.PATH}` };
const cache = `--disk_cache=${scratch()}`;

test("a git dependency, with Node from a label, runs the example in the sandbox", () =>
  withBazel(
    example(),
    async (bazel) => {
      const all = await bazel.test("//...", cache, "--spawn_strategy=sandboxed");
      expect(all.status, all.output).toBe(0);
      expect(Object.keys(all.targets)).toContain("//:shop.cart_test.starts_empty");
      const listed = await bazel.query("tests(//...)");
      expect(listed).toEqual(["//:shop", ...Object.keys(all.targets)].sort());
      for (const line of manualSnippet("bazel query").trim().split("\n")) {
        await bazel.must(...splitWords(line.replace(/#.*/, "")).slice(1));
      }
      const filtered = Object.keys(await bazel.verdicts("//:shop"));
      expect(filtered.map((id) => `//:shop.${id}`).sort()).toEqual(
        listed.filter((label) => label.startsWith("//:shop.cart_test.")),
      );
    },
    { env },
  ));

test("a second checkout is served from the disk cache", () =>
  withBazel(
    example(),
    async (bazel) => {
      const { status, output } = await bazel.test("//...", cache);
      expect(status, output).toBe(0);
      expect(output).toMatch(/ processes: \d+ (disk|remote) cache hit, \d+ internal\./);
      expect(output).toMatch(/Executed 0 out of [1-9]/);
    },
    { env },
  ));

test("a Node that does not work is named", () => {
  const folder = scratch({ ...wiringFiles(), BUILD: LOAD });
  const refused = async (bazel) => {
    const { status, stderr } = await bazel.run("query", "//...");
    expect(status).not.toBe(0);
    expect(stderr).toContain(`cester could not scan the workspace with ${brokenNode}/node`);
  };
  return withBazel(folder, refused, { env });
});

test("`bazel test //...` in a checkout builds the runtime and runs real tests", async () => {
  // Debian's Bazel 7 comes without the script that hands over to tools/bazel.
  const { stdout } = await must("sh", ["-c", 'head -c 2 "$(command -v bazel)"']);
  const program = stdout === "#!" ? "bazel" : launcher;
  const { status, output, targets } = await withBazel(repository, (bazel) => bazel.test("//..."), {
    program,
  });
  expect(status, output).toBe(0);
  expect(targets).toHaveProperty(["//examples/shop:shop.cart_test.starts_empty"], "PASSED");
  expect(
    Object.keys(targets).filter((label) => label.startsWith("//:mocks_per_file.")).length,
  ).toBeGreaterThan(3);
});

test("`--test_output=errors` shows a stack, with the paths of the user's own files", () =>
  withBazel(
    scratch({
      ...wiringFiles(),
      ...crashingFiles,
      BUILD: `${LOAD}cc_library(name = "code", srcs = ["code.c"])
cester_test(name = "s", srcs = ["a/t.c", "b/t.c", "t.c"], deps = [":code"])`,
    }),
    async (bazel) => {
      const { output } = await bazel.test("//...", "-c", "dbg", "--test_output=errors");
      for (const stack of crashingStacks) expect(output).toContain(stack);
    },
  ));
