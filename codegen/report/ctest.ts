// Gives a result for each test of a CMake build folder, from the last `ctest`.
import { resolve } from "node:path";
import { warn } from "../support/diagnostic.ts";
import { isNewer, writtenAt } from "./age.ts";
import { type ListedTest, listCTest, sourceFolder } from "./ctest-list.ts";
import { isListedAsFailed, lastCTestRun, type RanTest } from "./ctest-run.ts";
import { combine, errorResult, failedAnyway, type Results, single } from "./model.ts";
import { readJunit } from "./read-junit.ts";

export interface CTestOptions {
  readonly config?: string;
  /** Leave out the tests that the last run did not take. */
  readonly partial?: boolean;
}

const isPlaceholder = ({ name, report }: ListedTest): boolean =>
  !report && name.endsWith(".NOT_BUILT");

/**
 * Says why the files that a test left cannot count as its result, or gives undefined if they can.
 */
function whyUnusable(test: ListedTest, logged: RanTest | undefined): string | undefined {
  const { program, report } = test;
  if (isPlaceholder(test)) return "the suite is not built, or its last build failed";
  if (program === "") return "its program is missing";
  if (logged?.state === "not started") return "ctest could not start it";
  if (report && logged && !logged.command.includes(`"${program}"`)) {
    return "the last ctest ran it in another configuration";
  }
  const outdated = [report, logged?.log].some((path) => path && isNewer(program, path));
  return outdated ? "it has not run since it was built" : undefined;
}

function ownResult(
  { name, program, report = "" }: ListedTest,
  root?: string,
  logged?: RanTest,
): Results {
  if (logged && (writtenAt(report) ?? logged.began) < logged.began) {
    return errorResult(
      name,
      "it left no result, and the one there is from an earlier run",
      logged.output,
    );
  }
  const results = readJunit(report, name, () => logged?.output);
  const sources = new Set(results.cases.map(({ file }) => file));
  const edited = [...sources].find((file) => file && root && isNewer(resolve(root, file), program));
  return edited ? errorResult(name, `${edited} has changed since its suite was built`) : results;
}

/** A test of another kind, or of a system with no files, has only what ctest logged. */
function foreignResult(name: string, { state, seconds, output }: RanTest): Results {
  const verdict = state === "failed" ? "fail" : state === "skipped" ? "skip" : "pass";
  const message = verdict === "fail" ? "ctest failed it" : undefined;
  return single(name, { verdict, seconds, message, stdout: output });
}

export async function readCTest(
  build: string,
  { config, partial }: CTestOptions,
): Promise<Results> {
  const run = lastCTestRun(build);
  const tests = await listCTest(build, config);
  const root = sourceFolder(build);
  if (run === undefined) {
    warn({
      message: "the last ctest ran no test, so results are judged by the times of files alone",
      place: { file: build },
      help: "report straight after the run; `ctest -N` empties its log",
    });
  }
  const resultOf = (test: ListedTest): Results => {
    const { name, report } = test;
    const logged = run?.get(name);
    if (test.disabled) return single(name, { verdict: "skip", message: "it is disabled" });
    const reason = whyUnusable(test, logged);
    if (reason) return errorResult(name, reason);
    if (report && (logged || !run)) {
      const results = ownResult(test, root, logged);
      const failed = logged ? logged.state === "failed" : isListedAsFailed(build, name, report);
      const message = "ctest failed it, though no case failed";
      return failed ? failedAnyway(results, name, message, logged?.output) : results;
    }
    return logged
      ? foreignResult(name, logged)
      : errorResult(name, "the last ctest did not run it");
  };
  const taken = (test: ListedTest): boolean => !run || run.has(test.name) || isPlaceholder(test);
  return combine((partial ? tests.filter(taken) : tests).map(resultOf));
}
