// A project that ran `cester init`, among other modules, under a newer Bazel.
import { appendFileSync, chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { LOAD, testFile } from "../support/bazel.ts";
import { committedCopy } from "../support/repository.ts";
import { cester, must, scratch, write } from "../support/shell.ts";
import { newerBazel } from "./newer-root.ts";

const { bazelIn } = await newerBazel();

const dependency = (name) =>
  `bazel_dep(name = "${name}")\nlocal_path_override(module_name = "${name}", path = "../${name}")\n`;

const top = scratch({
  "shop/MODULE.bazel": 'module(name = "shop")\n',
  "shop/BUILD": `${LOAD}cc_library(name = "sum", srcs = ["sum.c"], visibility = ["//visibility:public"])
cester_test(name = "s", srcs = glob(["*_test.c"]), deps = [":sum"])`,
  "shop/sum.c": "int sum(int a, int b) { return a + b; }\n",
  "shop/sum_test.c": testFile({ adds: "sum(2, 3) == 5" }, "int sum(int, int);"),
  "app/MODULE.bazel": dependency("shop"),
  "app/BUILD": 'cc_test(name = "app", srcs = ["app.c"], deps = ["@shop//:sum"])',
  "app/app.c": "int sum(int, int);\nint main(void) { return sum(2, 3) != 5; }\n",
  "broken/node": "#!/bin/sh\nexit 1\n",
  // The real rules download Node. This has their toolchain type and its fields.
  "rules_nodejs/MODULE.bazel": 'module(name = "rules_nodejs")',
  "rules_nodejs/nodejs/BUILD": `load(":toolchain.bzl", "nodejs")
toolchain_type(name = "toolchain_type", visibility = ["//visibility:public"])
nodejs(name = "as_file", node = "node")
nodejs(name = "as_path", node_path = "/usr/bin/nodejs")
[toolchain(name = name, toolchain = ":as_" + name, toolchain_type = ":toolchain_type") for name in ["file", "path"]]`,
  "rules_nodejs/nodejs/toolchain.bzl": `def _nodejs(ctx):
    return [platform_common.ToolchainInfo(nodeinfo = struct(node = ctx.file.node, node_path = ctx.attr.node_path))]
nodejs = rule(_nodejs, attrs = {"node": attr.label(allow_single_file = True), "node_path": attr.string()})`,
  "rules_nodejs/nodejs/node": '#!/bin/sh\necho "the toolchain\'s Node" >&2\nexec node "$@"\n',
});
const shop = bazelIn(join(top, "shop"));
const PASSED = { "//:s.sum_test.adds": "PASSED", "//:s.unlisted": "PASSED" };

beforeAll(async () => {
  for (const path of ["broken/node", "rules_nodejs/nodejs/node"]) chmodSync(join(top, path), 0o755);
  expect((await cester(["init", "--bazel"], { cwd: shop.folder })).status).toBe(0);
});

test("it can be the dependency of a module that has neither cester nor Node", async () => {
  const app = bazelIn(join(top, "app"));
  const noNode = await app.test("//...", `--repo_env=PATH=${top}/broken:/usr/bin`);
  expect(noNode.targets, noNode.output).toEqual({ "//:app": "PASSED" });

  // Only the root module is scanned, so the cases of another run in `.unlisted`.
  write(top, { "shop/wrong_test.c": testFile({ fails: 0 }) });
  const { status, stdout } = await app.test("@shop//:all", "--test_output=errors");
  write(top, { "shop/wrong_test.c": "" });
  expect(status).toBe(3);
  expect(stdout).toMatch(/wrong_test\.c:3: Failure/);
  await app.close();
});

test("what `bazel vendor` stores names no path of this machine", async () => {
  const vendor = scratch();
  await shop.must("vendor", `--vendor_dir=${vendor}`, "//...");
  // Bazel makes bazel-external anew on each machine.
  const tied = [
    "(",
    "-lname",
    "/*",
    "-o",
    "-name",
    "*cester[~+]*",
    ")",
    "!",
    "-name",
    "bazel-external",
  ];
  expect((await must("find", [vendor, ...tied])).stdout).toBe("");
  expect((await shop.test("//...", `--vendor_dir=${vendor}`)).targets).toEqual(PASSED);
});

test("the Node of rules_nodejs runs the actions when one is registered", async () => {
  const module = join(shop.folder, "MODULE.bazel");
  appendFileSync(module, dependency("rules_nodejs"));
  const nodes = async (...flags) => {
    const { stdout } = await shop.must("aquery", 'mnemonic("Cester.*", deps(//:s))', ...flags);
    return [...new Set([...stdout.matchAll(/\(exec (\S+)/g)].map(([, path]) => path))];
  };
  const registered = (name) => `--extra_toolchains=@rules_nodejs//nodejs:${name}`;
  expect(await nodes()).toEqual([expect.stringMatching(/cester_tools\/node/)]);
  expect(await nodes(registered("path"))).toEqual(["/usr/bin/nodejs"]);
  const { targets, stderr } = await shop.test("//...", registered("file"));
  expect(targets, stderr).toEqual(PASSED);
  expect(stderr).toContain("the toolchain's Node");

  // The `node` setting comes first, unless the toolchain is asked for by name.
  const wired = readFileSync(module, "utf8");
  const configure = (settings) =>
    write(shop.folder, {
      "MODULE.bazel": `${wired}cester.configure(node = "@rules_nodejs//nodejs:node", ${settings})`,
    });
  configure("");
  expect(await nodes(registered("path"))).toEqual([expect.stringMatching(/cester_tools\/node/)]);
  configure('node_toolchain = "@rules_nodejs//nodejs:toolchain_type"');
  expect(await nodes(registered("path"))).toEqual(["/usr/bin/nodejs"]);
});

test("the registry's test module passes in the archive of a release", async () => {
  const archive = join(top, "release.tar");
  const words = ["archive", "--prefix=release/", "--output", archive, "HEAD"];
  await must("git", words, { cwd: await committedCopy() });
  await must("tar", ["-xf", archive], { cwd: top });
  const presubmit = readFileSync(join(top, "release/.bcr/presubmit.yml"), "utf8");
  const smoke = bazelIn(join(top, "release", presubmit.match(/module_path: (.*)/)[1]));
  const { targets, output } = await smoke.test("//...", "--sandbox_add_mount_pair=/tmp");
  expect(targets, output).toEqual({
    "//:smoke.smoke_test.reaches_a_fake": "PASSED",
    "//:smoke.unlisted": "PASSED",
  });
});
