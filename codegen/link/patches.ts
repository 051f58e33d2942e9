// Changes to the symbols of objects. They are made on copies, by the toolchain's `objcopy`.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { UserError } from "../support/diagnostic.ts";
import { readIfPresent, writeWhole } from "../support/files.ts";
import { capture } from "../support/process.ts";
import { responseWord } from "../support/quote.ts";
import { pathWord } from "../support/words.ts";
import { isCoff, isOwnSection, redirectUses } from "./coff.ts";
import { type Input, isElf, isMachO } from "./inputs.ts";
import type { LinkRequest } from "./model.ts";
import { thumbBit } from "./thumb.ts";

export class Patches {
  private readonly words = new Map<Input, string[]>();
  /** For COFF: functions, by their final names, and where their uses are to go. */
  private readonly redirected = new Map<Input, [string, string][]>();

  private add(input: Input, ...words: string[]): void {
    const all = this.words.get(input) ?? [];
    all.push(...words);
    this.words.set(input, all);
  }

  has(input: Input): boolean {
    return this.words.has(input);
  }

  rename(input: Input, from: string, to: string): void {
    this.add(input, `--redefine-sym=${from}=${to}`);
  }

  /** Gives a definition to its own object alone. Only ELF can make a symbol local. */
  hide(input: Input, name: string): void {
    if (isElf(input)) this.add(input, `--localize-symbol=${name}`);
    else this.rename(input, name, `${name}.cester${input.index}`);
  }

  /**
   * Sends an object's calls to its own function through `__wrap_NAME`, which plain `--wrap` does
   * not: the symbol that the calls use becomes a weak `__wrap_NAME`, and `alias` names the code.
   */
  divert(input: Input, name: string, alias: string): void {
    const { section = "", offset = 0, letter } = input.symbols.get(name) ?? {};
    if (isCoff(input.bytes)) {
      if (alias !== name) this.rename(input, name, alias);
      if (!isOwnSection(section)) return;
      this.add(input);
      this.redirected.set(input, [
        ...(this.redirected.get(input) ?? []),
        [alias, `__wrap_${name}`],
      ]);
      return;
    }
    const address = offset | thumbBit(input.bytes, name);
    const binding = letter === "W" && alias === name ? "weak" : "global";
    this.rename(input, name, `__wrap_${name}`);
    this.add(input, `--weaken-symbol=__wrap_${name}`);
    this.add(input, `--add-symbol=${alias}=${section}:${address},${binding},function`);
  }

  /** The path of the object as it is to be linked. An unchanged copy is not made again. */
  async apply(input: Input, { tools, workFolder }: LinkRequest): Promise<string> {
    const words = this.words.get(input);
    if (words === undefined) return input.path;
    if (isMachO(input)) {
      throw new UserError({
        message: `${input.label} needs its symbols changed, which cannot be done for Mach-O objects`,
        notes: [{ message: `the first change is ${words[0]}` }],
        help: "make the names that several test files define `static`, and keep one `main`",
      });
    }
    const path = join(workFolder, `${input.index}-patched-${basename(input.path)}`);
    const response = words.map(responseWord).join("\n");
    const redirected = this.redirected.get(input) ?? [];
    const changes = [response, ...redirected].join("\n");
    const stamp = createHash("sha256").update(input.bytes).update(changes).digest("hex");
    if (existsSync(path) && readIfPresent(`${path}.stamp`)?.toString() === stamp) return path;
    rmSync(`${path}.stamp`, { force: true });
    // `objcopy` takes an empty response file for an empty word.
    writeWhole(`${path}.rsp`, response || "--");
    const files = [input.path, `${path}.partial`].map(pathWord);
    const { status, stderr } = await capture([tools.objcopy, `@${path}.rsp`, ...files]);
    if (status !== 0) {
      const help = "name the `objcopy` of the toolchain, with OBJCOPY or CMAKE_OBJCOPY";
      throw new UserError({ message: `cannot patch ${input.label}: ${stderr.trim()}`, help });
    }
    for (const [name, target] of redirected) {
      writeWhole(`${path}.partial`, redirectUses(readFileSync(`${path}.partial`), name, target));
    }
    renameSync(`${path}.partial`, path);
    writeWhole(`${path}.stamp`, stamp);
    return path;
  }
}
