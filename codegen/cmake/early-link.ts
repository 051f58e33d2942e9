// After most edits the linker's command is the same as last time. So rules/cmake/link.sh starts that
// command together with the link step, and the step keeps the outcome if it would have run the same.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import render from "../../templates/cmake/early-link.sh.hbs";
import type { ReadyLink } from "../link/link.ts";
import { ToolFailed } from "../support/diagnostic.ts";
import { readIfPresent, removeFile, removeOutput, writeWhole } from "../support/files.ts";
import { lazy } from "../support/lazy.ts";
import { runTool, showOutput } from "../support/process.ts";
import { shellWord, shellWords } from "../support/quote.ts";
import type { CMakeSuite } from "./settings.ts";

/** A wrong guess costs a whole link, so a link that takes more milliseconds is not started early. */
const LONGEST_LINK = 1000;

/** This is set when the linker has been started. Its exit status then comes on the standard input. */
const STARTED = "CESTER__EARLY_LINK";

/** Runs the linker for one link step, or waits for the one that was started early. */
export class Linker {
  private readonly given: readonly string[];
  private readonly binary: string;
  private readonly scriptPath: string;
  private readonly isStarted = process.env[STARTED] !== undefined;
  /** A linker whose shell was killed leaves no status, and counts as failed. */
  private readonly earlyStatus = lazy(() => Number(readFileSync(0, "utf8") || 1));

  /** `given` are the arguments of the link step. */
  constructor({ binary, folder }: CMakeSuite, given: readonly string[]) {
    this.given = given;
    this.binary = binary;
    this.scriptPath = join(folder, "early-link.sh");
    delete process.env[STARTED];
    // A binary from before the edit must not outlive a failure to link it.
    if (!this.isStarted) this.removeBinary();
  }

  /** Waits first for an early link, which would otherwise write the binary again. */
  removeBinary(): void {
    if (this.isStarted) this.earlyStatus();
    removeOutput(this.binary);
  }

  /** Calls `meanwhile` while the linker runs, and gives its result. */
  async run<Result>(link: ReadyLink, meanwhile: () => Result): Promise<Result> {
    const script = this.scriptOf(link);
    const isRight =
      this.isStarted &&
      !link.hasChangedInputs &&
      script === readIfPresent(this.scriptPath)?.toString();
    const linking = isRight ? undefined : this.linkAfresh(link);
    try {
      return meanwhile();
    } finally {
      if (linking === undefined) this.acceptEarlyLink();
      const isSlow = linking !== undefined && (await linking) > LONGEST_LINK;
      // The script is written even if it is the same, because it compares the inputs' times with its own.
      removeFile(this.scriptPath);
      if (!isSlow) writeWhole(this.scriptPath, script);
    }
  }

  private scriptOf({ command, copies }: ReadyLink): string {
    const oneOfEach = new Map(copies.map(({ original, path }) => [original, path]));
    return render({
      given: shellWord(` ${this.given.join(" ")}`),
      copies: [...oneOfEach].map(shellWords),
      binary: shellWord(this.binary),
      command: shellWords(command),
    });
  }

  /** Gives the time that the linker took. */
  private async linkAfresh({ command }: ReadyLink): Promise<number> {
    this.removeBinary();
    const start = Date.now();
    await runTool(command);
    return Date.now() - start;
  }

  private acceptEarlyLink(): void {
    const status = this.earlyStatus();
    showOutput(readFileSync(`${this.scriptPath}.out`), readFileSync(`${this.scriptPath}.err`));
    if (status !== 0) throw new ToolFailed(status);
  }
}
