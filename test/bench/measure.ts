// Times contenders in turn, so that a change in the machine's load falls on all of them alike.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../codegen/support/diagnostic.ts";
import type { Contender, Figures, Measured, Row } from "./model.ts";
import { folderOf, inCheckout, must } from "./workspace.ts";

export interface Settings {
  readonly quick: boolean;
  readonly scaling: boolean;
  readonly repeats?: number;
}

interface Sample {
  readonly seconds: number;
  readonly kilobytes: number;
}

/** After this long a contender skips the later rounds, unless a ratio or `repeats` needs it. */
const ENOUGH_SECONDS = 8;
const FEWEST_LARGER_RUNS = 3;

let tools: string | undefined;

async function stopwatchFolder(): Promise<string> {
  if (tools !== undefined) return tools;
  tools = folderOf();
  await must(tools, ["gcc", "-O2", inCheckout("test/bench/stopwatch.c"), "-o", "stopwatch"]);
  return tools;
}

/** Output goes to a file, so that no reader competes for a core. */
async function sample({ name, cwd, commands, before, check }: Contender): Promise<Sample> {
  const folder = await stopwatchFolder();
  const [result, log] = [join(folder, "result"), join(folder, "log")];
  const total = { seconds: 0, kilobytes: 0 };
  await before?.();
  const output = openSync(log, "w");
  for (const command of commands) {
    const child = spawn(join(folder, "stopwatch"), [result, ...command], {
      cwd,
      stdio: ["ignore", output, output],
    });
    if ((await once(child, "exit"))[0] !== 0) {
      const tail = readFileSync(log, "utf8").slice(-2000);
      throw new UserError({ message: `${name}: \`${command.join(" ")}\` failed:\n${tail}` });
    }
    const [seconds = Number.NaN, kilobytes = Number.NaN] = readFileSync(result, "utf8")
      .split(" ")
      .map(Number);
    total.seconds += seconds;
    total.kilobytes = Math.max(total.kilobytes, kilobytes);
  }
  closeSync(output);
  await check(readFileSync(log, "utf8"));
  return total;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (index: number): number => sorted[index] ?? Number.NaN;
  return (at((sorted.length - 1) >> 1) + at(sorted.length >> 1)) / 2;
}

export async function measure(row: Row, { quick, scaling, repeats }: Settings): Promise<Measured> {
  const size = quick ? row.quickSize : row.size;
  const otherSize = row.scalesDown ? size / 10 : size * 10;
  const isJudged = ({ name }: Contender): boolean =>
    row.targets.some(({ ours, against }) => [ours, against].includes(name));
  const ours = await row.ours(size);
  const peers = await row.peers(size);
  const larger = scaling && !row.fixedSize ? await row.ours(otherSize) : [];
  const scaled = larger.filter(({ name }) => row.targets.some((target) => target.ours === name));

  const samples = new Map(
    [...ours, ...peers, ...scaled].map((contender) => [contender, [] as Sample[]]),
  );
  for (let round = 0; round < (repeats ?? (quick ? 1 : row.repeats)); round++) {
    // Each round goes the other way, so that none always follows the same one.
    for (const [contender, taken] of round % 2 ? [...samples].reverse() : samples) {
      const spent = taken.reduce((sum, { seconds }) => sum + seconds, 0);
      const isLarger = scaled.includes(contender);
      const owed =
        repeats !== undefined || (isJudged(contender) && (!isLarger || round < FEWEST_LARGER_RUNS));
      if (owed || spent < ENOUGH_SECONDS) taken.push(await sample(contender));
    }
  }
  const figures = (contender: Contender): Figures => {
    const taken = samples.get(contender) ?? [];
    const middle = (key: keyof Sample): number => median(taken.map((each) => each[key]));
    return {
      name: contender.name,
      seconds: middle("seconds"),
      kilobytes: middle("kilobytes"),
      rounds: taken.map(({ seconds }) => seconds),
    };
  };
  return {
    row,
    size,
    otherSize,
    ours: ours.map(figures),
    peers: peers.map(figures),
    scaled: scaled.map(figures),
  };
}
