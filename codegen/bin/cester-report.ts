// Internal: the body of `cester report`, whose XML library would slow the start of every command.
import { type ReportOptions, report } from "../report/report.ts";
import { reportError } from "../support/main.ts";

/** Errors are shown here, since each bundle has its own copy of their classes. */
export function runReport(paths: readonly string[], options: ReportOptions): Promise<number> {
  return report(paths, options).catch(reportError);
}
