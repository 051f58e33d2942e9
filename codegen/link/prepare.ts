// Gets a work folder and a command ready for the linker, from the last link's routing if that holds.
import { digestOf } from "../support/digest.ts";
import { Disk } from "../support/disk.ts";
import { programStamp } from "../support/stamps.ts";
import type { CommandsOf } from "./gather/inputs.ts";
import { askToolchain, type Toolchain } from "./gather/toolchain.ts";
import { reuseRouting } from "./reuse/reuse.ts";
import {
  digestOfCommands,
  type SavedRouting,
  savedFiles,
  saveRouting,
  takeRouting,
} from "./reuse/saved-routing.ts";
import { type LinkRequest, runLinkStep } from "./step.ts";
import { type PreparedLink, writeLink } from "./write/command.ts";

interface Prepared extends PreparedLink {
  /** Saves the routing for the next link. This can be done while the linker runs. */
  save(): void;
}

function keyOf({ suite, driver, command }: LinkRequest, toolchain: Toolchain): string {
  return digestOf(JSON.stringify([programStamp(), suite, driver, command.arguments, toolchain]));
}

export async function prepareLink(request: LinkRequest): Promise<Prepared> {
  const { driver, command, workFolder } = request;
  const toolchain = askToolchain(driver, command);
  const key = keyOf(request, toolchain);
  const saved = takeRouting(workFolder, key);
  const disk = new Disk();
  if (saved && reuseRouting(saved, request, disk))
    return {
      ...saved.link,
      save: () => saveRouting(workFolder, { ...saved, states: disk.states }),
    };

  const commands: SavedRouting["commands"] = [];
  const noting: CommandsOf = (path, member) => {
    const answer = request.commandsOf?.(path, member);
    commands.push([path, member, digestOfCommands(answer)]);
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
      names: new Set(result.names()),
      link,
    });
  };
  return { ...link, save };
}
