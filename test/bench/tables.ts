// Judges the figures against the targets, as Markdown.
import type { Figures, Measured, Target } from "./model.ts";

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

function targetCells({ ours, peers }: Measured, target: Target): string[] {
  const [own, other] = [named(ours, target.ours), named([...ours, ...peers], target.against)];
  const ratio = own.seconds / other.seconds;
  return [
    `${own.name}: ${time(own)}`,
    `${other.name}: ${time(other)}`,
    `${rounded(ratio)} x`,
    `${target.below ? "below" : "at most"} ${target.ratio} x`,
    verdict(target.below ? ratio < target.ratio : ratio <= target.ratio),
  ];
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
    return lines.map((cells, index) => [index === 0 ? row.title(size) : "", ...cells]);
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
      `${each.runs}`,
    ]),
  );
  return table(["Row", "Contender", "Median time", "Peak memory", "Runs"], rows);
}

function growthCells({ row, size, otherSize, ours }: Measured, scaled: Figures): string[] {
  const own = named(ours, scaled.name);
  const [small, large] = otherSize < size ? [scaled, own] : [own, scaled];
  const [slower, larger] = [large.seconds / small.seconds, large.kilobytes / small.kilobytes];
  const mostMemory =
    row.memory === "constant" ? small.kilobytes + SPARE_KILOBYTES : small.kilobytes * MOST_GROWTH;
  const unseen = row.memory === "unseen";
  return [
    `${row.name}: ${scaled.name}`,
    otherSize < size
      ? `${count(otherSize)} to ${count(size)} (from a tenth)`
      : `${count(size)} to ${count(otherSize)}`,
    `${time(small)} to ${time(large)}: ${rounded(slower)} x`,
    unseen ? "not measured" : `${memory(small)} to ${memory(large)}: ${rounded(larger)} x`,
    `at most ${MOST_GROWTH} x${row.memory === "constant" ? `, memory within ${SPARE_KILOBYTES} KB` : ""}`,
    verdict(slower <= MOST_GROWTH && (unseen || large.kilobytes <= mostMemory)),
  ];
}

export function growthTable(all: readonly Measured[]): string {
  const rows = all.flatMap((measured) =>
    measured.scaled.map((scaled) => growthCells(measured, scaled)),
  );
  return table(["Row", "Size", "Time", "Peak memory", "Target", "Result"], rows);
}
