// Chooses the `main` that the suite starts from. Any other `main` is code under test.
import { type Diagnostic, UserError } from "../../support/diagnostic.ts";
import type { Input } from "../gather/inputs.ts";
import { callersOf, linkedDefinitions } from "../resolve/bindings.ts";
import { isStrong } from "../resolve/names.ts";
import type { Draft } from "./draft.ts";

export interface Main {
  /** Undefined if the generated code has to supply `main`. */
  readonly input: Input | undefined;
  /** libFuzzer has a `main` too, so the link wraps that name. This is what the wrapper calls. */
  readonly wrapped: string | undefined;
  readonly warnings: readonly Diagnostic[];
}

export function chooseMain({ resolved, editor }: Draft, hasFuzzer: boolean): Main {
  const mains = linkedDefinitions(resolved, resolved.names.get("main")).filter(isStrong);
  const runners = callersOf(resolved, "cester__run_all");
  const direct = mains.filter(({ input }) => runners.includes(input));
  const runsThroughHelper = direct.length === 0 && runners.length > 0;
  const [main, second] = runsThroughHelper ? mains : direct;
  if (main && second) {
    throw new UserError({
      message: "two files of the suite define `main`",
      place: { file: second.input.label },
      notes: [{ message: "the other is here", place: { file: main.input.label } }],
      help: "keep one, which will run the cases of every file, or make two suites",
    });
  }
  if (main) editor.pinned.add(main.input);
  const others = mains.filter((other) => other !== main);
  for (const other of others) editor.makePrivate(other);
  const warnings = others.map(({ input }) => ({
    message: "this `main` does not call CESTER_RUN_ALL_TESTS, so the suite does not start from it",
    place: { file: input.label },
    help: "if it is meant to run the cases, have it return `CESTER_RUN_ALL_TESTS(argc, argv)`",
  }));
  if (main && hasFuzzer) editor.makePrivate(main);
  const entry = main ? editor.symbolOf(main) : "cester__main";
  return { input: main?.input, wrapped: hasFuzzer ? entry : undefined, warnings };
}
