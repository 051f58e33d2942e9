// The results of a CMake build folder: one for each test that it has now, from the last `ctest`.
import { resolve } from "node:path";
import { warn } from "../support/diagnostic.ts";
import { isNewer, writtenAt } from "./age.ts";
import { type ListedTest, listCTest, sourceFolder } from "./ctest-list.ts";
import { type LoggedTest, lastCTestRun } from "./ctest-log.ts";
import { combine, failedAnyway, fault, type Results, single } from "./model.ts";
import { readJunit } from "./read-junit.ts";

export interface CTestOptions {
  readonly config?: string;
  /** Leave out the tests that the last run did not take. */
  readonly partial?: boolean;
}

const isStandIn = ({ name, report }: ListedTest): boolean => !report && name.endsWith(".NOT_BUILT");

/** Why what a test left cannot be taken for its result, if it cannot. */
function objection(test: ListedTest, logged: LoggedTest | undefined): string | undefined {
  const { program, report } = test;
  if (isStandIn(test)) return "the suite is not built, or its last build failed";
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
  logged?: LoggedTest,
): Results {
  if (logged && (writtenAt(report) ?? logged.began) < logged.began) {
    return fault(
      name,
      "it left no result, and the one there is from an earlier run",
      logged.output,
    );
  }
  const results = readJunit(report, name, () => logged?.output);
  const sources = new Set(results.cases.map(({ file }) => file));
  const edited = [...sources].find((file) => file && root && isNewer(resolve(root, file), program));
  if (edited) return fault(name, `${edited} has changed since its suite was built`);
  if (logged?.state !== "failed") return results;
  return failedAnyway(results, name, "ctest failed it, though no case failed", logged.output);
}

/** A test of another kind, or of a system with no files, has only what ctest logged. */
function loggedResult(name: string, { state, seconds, output }: LoggedTest): Results {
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
    const reason = objection(test, logged);
    if (reason) return fault(name, reason);
    if (report && (logged || !run)) return ownResult(test, root, logged);
    return logged ? loggedResult(name, logged) : fault(name, "the last ctest did not run it");
  };
  const taken = (test: ListedTest): boolean => !run || run.has(test.name) || isStandIn(test);
  return combine((partial ? tests.filter(taken) : tests).map(resultOf));
}
