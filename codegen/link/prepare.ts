// Gets a work folder and a command ready for the linker, from the last link's routing if that holds.
import { digestOf } from "../support/digest.ts";
import { Disk } from "../support/disk.ts";
import { programStamp } from "../support/stamps.ts";
import type { CommandsOf } from "./gather/inputs.ts";
import { askToolchain, type Toolchain } from "./gather/toolchain.ts";
import { reuseRouting } from "./reuse/reuse.ts";
import { type SavedRouting, savedFiles, saveRouting, takeRouting } from "./reuse/saved-routing.ts";
import { type LinkRequest, runLinkStep } from "./step.ts";
import { type PreparedLink, writeLink } from "./write/command.ts";

export interface Prepared extends PreparedLink {
  /** Saves the routing for the next link. This can be done while the linker runs. */
  save(): void;
}

function keyOf({ suite, driver, command }: LinkRequest, toolchain: Toolchain): string {
  return digestOf(JSON.stringify([programStamp(), suite, driver, command.arguments, toolchain]));
}

export async function prepareLink(request: LinkRequest): Promise<Prepared> {
  const { suite, driver, command, workFolder } = request;
  const toolchain = askToolchain(driver, command);
  const key = keyOf(request, toolchain);
  const saved = takeRouting(workFolder, key);
  const commandsOf: CommandsOf = request.commandsOf ?? (() => undefined);
  const hasSameFlags = saved?.commands.every(
    ([path, member, digest]) => digestOf(JSON.stringify([commandsOf(path, member)])) === digest,
  );
  const reused = saved && hasSameFlags && reuseRouting(saved, suite, new Disk(), workFolder);
  if (reused) return { ...reused.link, save: () => saveRouting(workFolder, reused) };

  const disk = new Disk();
  const commands: SavedRouting["commands"] = [];
  const noting: CommandsOf = (path, member) => {
    const answer = commandsOf(path, member);
    commands.push([path, member, digestOf(JSON.stringify([answer]))]);
    return answer;
  };
  const result = await runLinkStep({ ...request, commandsOf: noting }, { ...toolchain, disk });
  const { link, written } = writeLink(command, result, workFolder);
  const save = (): void => {
    if (result.hasLowered) return;
    saveRouting(workFolder, {
      key,
      states: disk.states,
      commands,
      files: savedFiles(result, written),
      names: result.names().join("\n"),
      link,
    });
  };
  return { ...link, save };
}
