// Reads LastTest.log, which is meant for people, but is the only record that a plain `ctest` leaves.

export interface TestRecord {
  readonly name: string;
  readonly command: string;
  readonly state: "passed" | "failed" | "skipped" | "not started";
  readonly output: string;
  readonly seconds: number;
}

/** The end is matched by the test's own name, so that its output cannot easily pose as one. */
const ENTRY = new RegExp(
  [
    String.raw`^\d+/\d+ Test: (?<name>.*)`,
    String.raw`Command: (?<command>[\s\S]*?)`,
    "Directory: .*",
    String.raw`"\k<name>" start time: (?<start>.*)`,
    "Output:",
    "-+",
    String.raw`(?<output>[\s\S]*?)<end of output>`,
    String.raw`Test time = +(?<seconds>\S+) sec`,
    "-+",
    String.raw`Test (?<verdict>Pass|Fail)(?:ed\.| Reason:[\s\S]*?)`,
    String.raw`"\k<name>" end time: `,
  ].join("\n"),
  "gm",
);

/** The log calls a skipped test passed, so the caller names the ones that were `skipped`. */
export function readTestLog(text: string, skipped: ReadonlySet<string>): TestRecord[] {
  return [...text.replaceAll("\r\n", "\n").matchAll(ENTRY)].map(({ groups = {} }) => {
    const { name = "", command = "", start, output = "", seconds, verdict } = groups;
    const ending = verdict === "Fail" ? "failed" : skipped.has(name) ? "skipped" : "passed";
    const state = start ? ending : "not started";
    return { name, command, state, output: output.trim(), seconds: Number(seconds) || 0 };
  });
}
