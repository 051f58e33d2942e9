import { Parser } from "tap-parser";
import { expect } from "vitest";

/** The verdicts of a TAP stream in order, after a strict parser has accepted every line. */
export function tapVerdicts(bytes) {
  const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  const events = Parser.parse(text, { strict: true });
  const of = (kind) => events.filter(([name]) => name === kind).map(([, value]) => value);
  const points = of("assert");
  expect(of("extra"), text).toEqual([]);
  expect(of("child")).toEqual([]);
  expect(of("plan").map(({ end }) => end)).toEqual([points.length]);
  expect(points.map(({ id }) => id)).toEqual(points.map((_, index) => index + 1));
  expect(points.filter(({ diag }) => diag).length).toBe(text.match(/^ {2}---$/gm)?.length ?? 0);
  return points.map(({ ok, skip, todo }) => (skip || todo ? "skip" : ok ? "pass" : "fail"));
}
