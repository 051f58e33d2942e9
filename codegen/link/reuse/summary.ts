// Sums up everything about an object that a routing depends on, apart from the questions that it asks.
import { digestOf } from "../../support/digest.ts";
import type { Description } from "../gather/inputs.ts";
import { isCaseRecord } from "../gather/marks.ts";

const namesFunctions = ["mock", "header", "quiet", "inline", "private"];

/** Of the cases, a routing needs only the files that they are in. A warning may give the place of a mock. */
export function summaryOf(description: Description): string {
  const { globals, marks, target, hasConstructor, coverage } = description;
  const symbols = globals.map(
    ({ name, binding, state, kind, isInline, isHidden }) =>
      `${name} ${binding} ${state} ${kind} ${isInline} ${isHidden}`,
  );
  const caseFiles = new Set(marks.records.filter(isCaseRecord).map(({ place }) => place.file));
  const records = marks.records
    .filter((record) => !isCaseRecord(record))
    .map((record) => (namesFunctions.includes(record.kind) ? record : record.kind));
  // This type makes it an error to leave out a fact that a description gains.
  const facts: Record<Exclude<keyof Description, "contents">, unknown> = {
    globals: symbols,
    marks: { ...marks, records, caseFiles: [...caseFiles] },
    target,
    hasConstructor,
    coverage,
  };
  return digestOf(JSON.stringify(facts));
}
