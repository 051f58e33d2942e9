// Turns the words that a front end was given for each option into typed values.
import { type OptionValues, type SuiteOption, suiteOptions, type ValueOfKind } from "./table.ts";

type Words = readonly string[];

const readers: { [Kind in keyof ValueOfKind]: (words: Words) => ValueOfKind[Kind] } = {
  switch: (words) => words.length > 0,
  // With -1 the runtime chooses the limit, since it knows whether Bazel or a debugger is running it.
  seconds: (words) => Number(words.at(-1) ?? -1),
  count: (words) => Number(words.at(-1) ?? 0),
  folder: (words) => words.at(-1) ?? "",
  sources: (words) => words,
  words: (words) => words,
};

/** `wordsOf` gives no words for an option that is absent, and any one word for a switch that is on. */
export function readOptions(wordsOf: (option: SuiteOption) => Words): OptionValues {
  const entries = suiteOptions.flatMap((option) =>
    option.kind === "items" ? [] : [[option.name, readers[option.kind](wordsOf(option))]],
  );
  return Object.fromEntries(entries) as OptionValues;
}
