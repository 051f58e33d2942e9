import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { checkout, run, scratch } from "./shell.ts";

/** The checkout's launcher, which lets Debian's Bazel work with no network. */
export const launcher = join(checkout, "tools/bazel");

const open = new Set<{ close(): Promise<void> }>();
afterAll(() => Promise.all([...open].map((server) => server.close())));

/**
 * Bazel in one workspace, with one server, which ends with `close()` or with the test file.
 * `prefix` is the command that stands for `bazel`.
 */
export function bazelIn(folder, { prefix = [launcher], env = {} } = {}) {
  const outputBase = scratch();
  const [program, ...first] = prefix;
  // A short-lived server gains nothing from the optimising compiler.
  const startup = [
    `--output_base=${outputBase}`,
    "--nohome_rc",
    "--max_idle_secs=300",
    "--host_jvm_args=-XX:TieredStopAtLevel=1",
  ];
  const bazel = {
    folder,
    outputBase,

    /** Gives what `run` of shell.ts gives. */
    run: (...words) => run(program, [...first, ...startup, ...words], { cwd: folder, env }),

    async must(...words) {
      const result = await bazel.run(...words);
      expect(result.status, `bazel ${words.join(" ")}\n${result.output}`).toBe(0);
      return result;
    },

    async query(expression) {
      const { stdout } = await bazel.must("query", expression);
      return stdout.split("\n").filter(Boolean).sort();
    },

    /** Runs `bazel test`. Adds `targets`, each label's status, and `reports(label)`, its JUnit texts. */
    async test(...words) {
      const result = await bazel.run("test", "--test_summary=short", ...words);
      const summary =
        /^(\/\/\S+)\s+(?:\(.*?cached\) )?(PASSED|FAILED TO BUILD|FAILED|TIMEOUT|NO STATUS|SKIPPED)/gm;
      const rows = [...result.output.matchAll(summary)];
      const targets = Object.fromEntries(rows.map(([, label, status]) => [label, status]));
      return { ...result, targets, reports: (label) => bazel.logs(label, "test.xml") };
    },

    /** The texts of a test's output file: one, or one for each shard. */
    logs(label, name) {
      const logs = join(folder, "bazel-testlogs", label.slice(2).replace(":", "/"));
      const shards = readdirSync(logs).filter((entry) => entry.startsWith("shard_"));
      const folders = shards.length > 0 ? shards.sort() : ["."];
      return folders.map((shard) => readFileSync(join(logs, shard, name), "utf8"));
    },

    async close() {
      if (!open.delete(bazel)) return;
      await bazel.run("shutdown");
      // Bazel makes its outputs read-only.
      await run("chmod", ["-R", "u+w", outputBase]);
      if (!process.env.CESTER_KEEP) rmSync(outputBase, { recursive: true, force: true });
    },
  };
  open.add(bazel);
  return bazel;
}

/** Calls `body` with Bazel in a folder, and shuts the server down afterwards. */
export async function withBazel(folder, body, options?) {
  const bazel = bazelIn(folder, options);
  try {
    return await body(bazel);
  } finally {
    await bazel.close();
  }
}
