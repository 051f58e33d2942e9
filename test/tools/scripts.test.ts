// The scripts that set a machine up and sum up a CI run.
import { chmodSync, cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkout, must, run, scratch, write } from "../support/shell.ts";

describe("tools/setup.sh", () => {
  const logging = (name) => `echo "${name} $*" >> "$LOG"`;

  /** A machine whose PATH holds the basic tools and these scripts, so nothing real is installed. */
  async function setUp(group, scripts) {
    const folder = scratch({ "package-lock.json": "{}", log: "" });
    cpSync(join(checkout, "tools/setup.sh"), join(folder, "tools/setup.sh"));
    const all = { node: "echo v20.0.0", npm: "", id: "echo 0", uname: "echo Linux", ...scripts };
    for (const [name, text] of Object.entries(all)) {
      write(folder, { [`bin/${name}`]: `#!/bin/sh\n${text}\n` });
      chmodSync(join(folder, "bin", name), 0o755);
    }
    for (const name of ["cmp", "cp", "dirname", "env", "mkdir"]) {
      symlinkSync(`/usr/bin/${name}`, join(folder, "bin", name));
    }
    const env = { PATH: join(folder, "bin"), LOG: join(folder, "log") };
    const result = await run("/bin/sh", [join(folder, "tools/setup.sh"), group], { env });
    return { ...result, log: readFileSync(env.LOG, "utf8") };
  }

  const most = { gcc: "", "g++": "", make: "", bazel: "" };
  const apt = { "apt-get": logging("apt-get") };
  const mac = { uname: "echo Darwin", "xcode-select": "" };
  const install = "apt-get install -y --no-install-recommends cmake ninja-build";

  test("installs only what is missing, says so, and keeps the machine's own Bazel", async () => {
    const { status, stdout, log } = await setUp("start", { ...most, ...apt });
    expect(stdout).toBe("setup: installing with apt: cmake ninja-build\n");
    expect(log).toBe(`apt-get update\n${install}\n`);
    expect(status).toBe(0);
  });

  test("does nothing when nothing is missing", async () => {
    const result = await setUp("start", { ...most, ...apt, cmake: "", ninja: "" });
    expect(result).toMatchObject({ status: 0, output: "", log: "" });
  });

  test("installs the npm packages when they are missing", async () => {
    const { stdout, log } = await setUp("node", { npm: `[ "$1" != ls ] && ${logging("npm")}` });
    expect(stdout).toContain("installing the npm packages");
    expect(log).toMatch(/^npm ci /);
  });

  test("uses sudo when it is not root", async () => {
    const { log } = await setUp("start", {
      ...most,
      ...apt,
      id: "echo 1000",
      sudo: logging("sudo"),
    });
    expect(log).toContain(`sudo -n env DEBIAN_FRONTEND=noninteractive ${install}`);
  });

  test.each([
    ["it cannot be root", { ...most, ...apt, id: "echo 1000" }, install],
    ["apt fails", { ...most, "apt-get": "exit 100" }, install],
    ["there is no apt", most, "Install what Debian calls: cmake ninja-build"],
    ["a Mac lacks packages", mac, "brew install cmake ninja bazelisk"],
    ["a Mac has no compiler", { ...mac, "xcode-select": "exit 2" }, "xcode-select --install"],
    ["Node is old", { node: "echo v18.19.0" }, "Node.js 20 or later is needed"],
  ])("says what to do when %s", async (_, scripts, message) => {
    const { status, stderr } = await setUp("start", scripts);
    expect(stderr).toContain(message);
    expect(status).toBe(1);
  });
});

test("tools/conda.sh says what to install when micromamba is missing", async () => {
  const env = { PATH: scratch(), XDG_CACHE_HOME: scratch() };
  const { status, stderr } = await run(join(checkout, "tools/conda.sh"), ["zig"], { env });
  expect(stderr).toContain("micromamba is not on PATH");
  expect(status).toBe(1);
});

describe(".ci/run", () => {
  /** Runs it with each npm script replaced by one that ends with this status and these counts. */
  async function ci(steps) {
    const step = `const [status, numPassedTests, numFailedTests] = ${JSON.stringify(steps)}[process.argv[2]];
      const path = process.argv.at(-1).split("--outputFile.json=")[1];
      const numTotalTests = numPassedTests + numFailedTests;
      const report = JSON.stringify({ numPassedTests, numFailedTests, numTotalTests });
      if (numTotalTests > 0) require("fs").writeFileSync(path, report);
      process.exit(status);`;
    const scripts = Object.fromEntries(
      Object.keys(steps).map((name) => [name, `node step.cjs ${name}`]),
    );
    const folder = scratch({ "step.cjs": step, "package.json": JSON.stringify({ scripts }) });
    await must("cp", ["--parents", ".ci/run", "tools/count-results.mjs", folder], {
      cwd: checkout,
    });
    const { status, stdout } = await run("bash", [join(folder, ".ci/run")]);
    return [status, stdout.trimEnd().split("\n").at(-1)];
  }

  test.each([
    [{ lint: [0], test: [0, 5, 0], "test:matrix": [0, 2, 0] }, [0, "7 passed, 0 failed"]],
    [{ lint: [1], test: [1, 3, 2], "test:matrix": [1] }, [1, "3 passed, 4 failed"]],
  ])("ends with the true counts of %j", async (steps, expected) => {
    expect(await ci(steps)).toEqual(expected);
  });
});
