// Builds the files in inputs/, in which each case's name begins with the verdict that it must get.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";

const folder = join(import.meta.dirname, "inputs");

/** Every file by name, with two of them once more as C++. */
export const inputs = Object.fromEntries(
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
);
inputs["from_cpp.cpp"] = inputs["expectations.c"];
inputs["matchers_cpp.cpp"] = inputs["matchers.c"];

/** The verdicts that the cases of these files must get, by id. */
export function wantedVerdicts(sources) {
  const verdicts = sources.flatMap((source) =>
    [...inputs[source].matchAll(/^CESTER_CASE\((([a-z]+)_\w+)\)/gm)].map(([, name, verdict]) => [
      `${source.split(".")[0]}.${name}`,
      verdict,
    ]),
  );
  expect(verdicts.length).toBeGreaterThan(sources.length);
  return Object.fromEntries(verdicts);
}

/** The number of the first line of an input that holds `text`, from the start of a case on. */
export function lineOf(source, caseName, text) {
  const whole = inputs[source];
  const at = whole.indexOf(text, whole.indexOf(`CESTER_CASE(${caseName})`));
  return whole.slice(0, at).split("\n").length;
}
