// Writes the lines that go before and after a copy of a source, so that the copy stands for the original.
import { cString } from "../support/quote.ts";

/** The first line of a copy. It gives the header the path to report for the translation unit. */
export function sourceLine(path: string): string {
  return `#define CESTER_EXPANDED_SOURCE ${cString(path)}`;
}

/**
 * `CESTER_UNWATCHED` is defined here because the expander may need it before the header is included.
 * The `#if` counts as a use of both macros, which keeps -Wunused-macros quiet.
 */
export function prelude(path: string): string {
  return [
    sourceLine(path),
    "#define CESTER_UNWATCHED",
    "#if defined CESTER_EXPANDED_SOURCE && defined CESTER_UNWATCHED",
    "#endif",
    `#line 1 ${cString(path)}`,
    "",
  ].join("\n");
}

/** The blank line is needed if the last line of the file ends in a backslash. */
const ENDING = "\n\n#ifdef CESTER__HEADER\n";

/** Lines that go after a copy, and that count only if it has included our header. */
export const ending = (lines: readonly string[]): string =>
  lines.length > 0 ? `${ENDING}${lines.join("\n")}\n#endif\n` : "";

/** Whether the lines between a copy's prelude and its ending are numbered from 1 without a jump. */
export function hasPlainNumbers(copy: string): boolean {
  const [text = ""] = copy.split(ENDING, 1);
  return text.match(/^[ \t]*#[ \t]*(line\b|\d)/gm)?.length === 1;
}
