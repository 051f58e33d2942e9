// Judges the figures against the targets, as Markdown.
import { median } from "./measure.ts";
import type { Figures, Measured, Row, Target } from "./model.ts";

const MOST_GROWTH = 12;
/** What "constant" allows, for the pages that a run happens to touch. */
const SPARE_KILOBYTES = 512;

export const count = (value: number): string => value.toLocaleString("en");
const rounded = (value: number): string => count(Number(value.toPrecision(3)));
const time = ({ seconds }: Figures): string =>
  seconds < 1 ? `${rounded(seconds * 1000)} ms` : `${rounded(seconds)} s`;
const memory = ({ kilobytes }: Figures): string => `${rounded(kilobytes / 1024)} MB`;
const verdict = (met: boolean): string => (met ? "met" : "**missed**");

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heads, heads.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |\n`)
    .join("");
}

function named(figures: readonly Figures[], name: string): Figures {
  const found = figures.find((each) => each.name === name);
  if (found === undefined) throw new Error(`${name} was not measured`);
  return found;
}

/** Compares within each round, because a virtual machine's speed can change by half between rounds. */
function compared(one: Figures, other: Figures, how: (a: number, b: number) => number): number {
  const shared = one.rounds.slice(0, other.rounds.length);
  return median(shared.map((seconds, round) => how(seconds, other.rounds[round] ?? Number.NaN)));
}

const ratioOf = (one: Figures, other: Figures): number => compared(one, other, (a, b) => a / b);

function targetCells({ ours, peers }: Measured, target: Target): string[] {
  const [own, other] = [named(ours, target.ours), named([...ours, ...peers], target.against)];
  const ratio = ratioOf(own, other);
  const figures = [
    `${own.name}: ${time(own)}`,
    `${other.name}: ${time(other)}`,
    `${rounded(ratio)} x`,
  ];
  if (target.extraMilliseconds !== undefined) {
    const isMet = compared(own, other, (a, b) => a - b) * 1000 <= target.extraMilliseconds;
    return [...figures, `at most ${target.extraMilliseconds} ms more`, verdict(isMet)];
  }
  if (target.ratio === undefined) return [...figures, "none", ""];
  return [...figures, `at most ${target.ratio} x`, verdict(ratio <= target.ratio)];
}

function memoryCells({ row: { megabytesUnder }, ours }: Measured): string[][] {
  if (megabytesUnder === undefined) return [];
  return ours.map((own) => [
    `${own.name}: ${memory(own)}`,
    "",
    "",
    `under ${megabytesUnder} MB`,
    verdict(own.kilobytes / 1024 < megabytesUnder),
  ]);
}

export function targetTable(all: readonly Measured[]): string {
  const rows = all.flatMap((measured) => {
    const { row, size } = measured;
    const lines = [
      ...row.targets.map((target) => targetCells(measured, target)),
      ...memoryCells(measured),
    ];
    return lines.map((cells, index) => [
      index === 0 ? `${row.name}: ${row.title(size)}` : "",
      ...cells,
    ]);
  });
  return table(["Work", "Ours", "Against", "Ratio", "Target", "Result"], rows);
}

export function medianTable(all: readonly Measured[]): string {
  const rows = all.flatMap(({ row, ours, peers }) =>
    [...ours, ...peers].map((each, index) => [
      index === 0 ? row.name : "",
      each.name,
      time(each),
      row.memory === "unseen" ? "" : memory(each),
      `${each.rounds.length}`,
    ]),
  );
  return table(["Row", "Contender", "Median time", "Peak memory", "Runs"], rows);
}

/** The figures of one contender at the smaller size and at the larger. */
function bothSizes({ size, otherSize, ours, scaled }: Measured, name: string): [Figures, Figures] {
  const [own, other] = [named(ours, name), named(scaled, name)];
  return otherSize < size ? [other, own] : [own, other];
}

function memoryLimit(row: Row, small: Figures): { text: string; kilobytes: number } {
  if (row.memory === "unseen") return { text: "", kilobytes: Number.POSITIVE_INFINITY };
  if (row.memory === "constant") {
    const text = `, memory within ${SPARE_KILOBYTES} KB`;
    return { text, kilobytes: small.kilobytes + SPARE_KILOBYTES };
  }
  return { text: "", kilobytes: small.kilobytes * MOST_GROWTH };
}

function growthCells(measured: Measured, { name }: Figures): string[] {
  const { row, size, otherSize } = measured;
  const [small, large] = bothSizes(measured, name);
  const slower = ratioOf(large, small);
  const larger = large.kilobytes / small.kilobytes;
  const figures = [
    `${row.name}: ${name}`,
    otherSize < size
      ? `${count(otherSize)} to ${count(size)} (from a tenth)`
      : `${count(size)} to ${count(otherSize)}`,
    `${time(small)} to ${time(large)}: ${rounded(slower)} x`,
    row.memory === "unseen"
      ? "not measured"
      : `${memory(small)} to ${memory(large)}: ${rounded(larger)} x`,
  ];
  const mostMemory = memoryLimit(row, small);
  return [
    ...figures,
    `at most ${MOST_GROWTH} x${mostMemory.text}`,
    verdict(slower <= MOST_GROWTH && large.kilobytes <= mostMemory.kilobytes),
  ];
}

export function growthTable(all: readonly Measured[]): string {
  const rows = all.flatMap((measured) =>
    measured.scaled.map((scaled) => growthCells(measured, scaled)),
  );
  return table(["Row", "Size", "Time", "Peak memory", "Target", "Result"], rows);
}
