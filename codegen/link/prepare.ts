// Gets a work folder and a command ready for the linker, from the last link's plan if that holds.
import { digestOf } from "../support/digest.ts";
import { Disk } from "../support/disk.ts";
import { stampOf } from "../support/stamps.ts";
import { askToolchain, type Toolchain } from "./gather/toolchain.ts";
import { reusePlan } from "./reuse/reuse.ts";
import { savedFiles, savePlan, takePlan } from "./reuse/saved-plan.ts";
import { type LinkRequest, runLinkStep } from "./step.ts";
import { type PreparedLink, writeLink } from "./write/command.ts";

export interface Prepared extends PreparedLink {
  /** Some copy differs from the one that was in the work folder before. */
  readonly hasChangedCopies: boolean;
  /** Saves the plan for the next link. This can be done while the linker runs. */
  save(): void;
}

function keyOf({ suite, driver, command }: LinkRequest, toolchain: Toolchain): string {
  const program = stampOf(__filename)?.text;
  return digestOf(JSON.stringify([program, suite, driver, command.arguments, toolchain]));
}

export async function prepareLink(request: LinkRequest): Promise<Prepared> {
  const { suite, driver, command, workFolder } = request;
  const toolchain = askToolchain(driver, command);
  const key = keyOf(request, toolchain);
  const saved = takePlan(workFolder, key);
  const reused = saved && reusePlan(saved, suite, new Disk(), workFolder);
  if (reused) {
    const { plan, hasChangedCopies } = reused;
    return { ...plan.link, hasChangedCopies, save: () => savePlan(workFolder, plan) };
  }

  const disk = new Disk();
  const result = await runLinkStep(request, { ...toolchain, disk });
  const { link, written, hasChangedCopies } = writeLink(command, result, workFolder);
  const save = (): void => {
    if (result.hasLowered) return;
    savePlan(workFolder, {
      key,
      states: [...disk.states],
      files: savedFiles(result, written),
      names: result.names().join("\n"),
      link,
    });
  };
  return { ...link, hasChangedCopies, save };
}
