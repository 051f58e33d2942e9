// `npm run bench`: times cester beside its peers, and prints the tables as Markdown.
import { availableParallelism, cpus, loadavg } from "node:os";
import { Command, InvalidArgumentError, Option } from "commander";
import { UserError } from "../../codegen/support/diagnostic.ts";
import { main } from "../../codegen/support/main.ts";
import { bazelEdit, bazelFirst } from "./bazel-rows.ts";
import { growBlock, mixedBlocks, property, sqlite, sweep } from "./checked-rows.ts";
import { fakeHeader } from "./fake-header-row.ts";
import { check, cmocka, googleTest } from "./frameworks.ts";
import { pickOne, register } from "./large-suite-rows.ts";
import { measure, type Settings } from "./measure.ts";
import type { Measured, Row } from "./model.ts";
import { writePage } from "./page.ts";
import { addCase, allCases, changeCase, editLibrary, firstBuild } from "./project-rows.ts";
import { assertions, isolated, leaks, oneProcess } from "./run-rows.ts";
import { scan } from "./scan-row.ts";
import { growthTable, medianTable, targetTable } from "./tables.ts";
import { endRun, FLAGS, must, removeFolders } from "./workspace.ts";

const ROWS = [
  firstBuild,
  allCases,
  changeCase,
  addCase,
  editLibrary,
  fakeHeader,
  isolated,
  oneProcess,
  assertions,
  leaks,
  mixedBlocks,
  sqlite,
  growBlock,
  sweep,
  property,
  pickOne,
  register,
  scan,
  // These come last, because their servers stay until the run ends.
  bazelFirst,
  bazelEdit,
];
const NAMES = ROWS.map(({ name }) => name);

function rowNamed(name: string): Row {
  const row = ROWS.find((each) => each.name === name);
  if (row) return row;
  throw new UserError({
    message: `there is no row \`${name}\``,
    help: `the rows are ${NAMES.join(", ")}`,
  });
}

function positive(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 1.");
}

async function conditions(): Promise<string> {
  const version = async (...command: string[]): Promise<string> =>
    /\d[\d.]*/.exec(await must(".", command))?.[0] ?? "";
  const peers = [googleTest, cmocka, check].map(
    async ({ name, library = "" }) =>
      `${name} ${await version("pkg-config", "--modversion", library)}`,
  );
  const tools = [
    `gcc ${await version("gcc", "-dumpfullversion")} at \`${FLAGS.join(" ")}\``,
    `CMake ${await version("cmake", "--version")}`,
    `Node ${process.versions.node}`,
    ...(await Promise.all(peers)),
  ];
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)} at the start`;
  return `${machine}; ${tools.join(", ")}.\n`;
}

main(async (words) => {
  const program = new Command("npm run bench --")
    .argument("[rows...]", `any of ${NAMES.join(", ")}; all by default`)
    .option("--quick", "small sizes and one run each, to see that the rows work", false)
    .option("--repeats <count>", "time each contender exactly this often", positive)
    .option("--no-scaling", "leave out the check at ten times the size")
    .addOption(new Option("--write", "put the figures in docs/benchmarks.md").conflicts("quick"))
    .parse(words, { from: "user" });
  const settings = program.opts<Settings & { readonly write?: boolean }>();
  const chosen = program.args.map(rowNamed);
  const rows = ROWS.filter((row) => chosen.length === 0 || chosen.includes(row));
  const heading = await conditions();
  const all: Measured[] = [];
  // Ctrl-C reaches the running command, whose failure then unwinds through the clean-up.
  process.once("SIGINT", () => console.error("bench: interrupted"));
  try {
    for (const row of rows) {
      const began = Date.now();
      all.push(await measure(row, settings));
      console.error(`bench: ${row.name} took ${Math.round((Date.now() - began) / 1000)} s`);
    }
  } finally {
    await endRun();
    removeFolders();
    // Rows that were finished are not lost to one that fails.
    const tables = {
      targets: targetTable(all),
      medians: medianTable(all),
      growth: growthTable(all),
    };
    const caveat = settings.quick
      ? ["These are quick sizes, for which the targets do not hold.\n"]
      : [];
    if (all.length > 0) {
      process.stdout.write([heading, ...caveat, ...Object.values(tables)].join("\n"));
      if (settings.write) writePage({ machine: heading, ...tables }, NAMES);
    }
  }
  return 0;
});
