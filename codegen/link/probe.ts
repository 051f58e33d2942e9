// Asks the linker what only it knows: whether it has `--wrap`, and what its own libraries define.
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { capture } from "../support/process.ts";
import type { LinkRequest } from "./model.ts";

export interface Probed {
  readonly hasWrap: boolean;
  readonly defined: ReadonlySet<string>;
}

/** The link has no `main` and fails, but not before the linker has said where each name is. */
export async function probeLinker(
  { tools, workFolder }: LinkRequest,
  names: readonly string[],
): Promise<Probed> {
  const output = join(workFolder, "probe.out");
  const traces = names.map((name) => `-Wl,-u,${name},-y,${name}`);
  mkdirSync(workFolder, { recursive: true });
  const { stdout, stderr } = await capture([
    ...tools.driver,
    "-Wl,--wrap=cester__probe",
    ...traces,
    "-lm",
    "-o",
    output,
  ]);
  rmSync(output, { force: true });
  const found = `${stdout}\n${stderr}`.matchAll(/definition of ([^\s@]+)/g);
  return {
    hasWrap: !/(unknown|unrecognized|unsupported).*wrap/i.test(stderr),
    defined: new Set([...found].map(([, name = ""]) => name)),
  };
}
