// Decides which CTest tests a built suite has.
import { resolve } from "node:path";
import type { BuiltFile } from "../link/model.ts";
import { digestOf } from "../support/digest.ts";
import type { CMakeSuite } from "./settings.ts";

export interface CTestTest {
  readonly name: string;
  /** The flag that picks its cases. */
  readonly selection: string;
  /** The name of its JUnit report. */
  readonly report: string;
  readonly place?: { readonly file: string; readonly line: number };
  readonly maySkip: boolean;
  readonly lock?: string;
  /** CTest's own limit in seconds. */
  readonly ctestTimeout?: number;
}

/** The options block, `BEFORE_ALL` and `AFTER_ALL` may each take as long as a case. */
const BLOCKS_OF_A_FILE = 3;
const SPARE_SECONDS = 30;
const LONGEST_REPORT_NAME = 200;

/** A file name that only this test has. */
function reportName(test: string): string {
  const safe = test.replace(/[^\w.+-]/gu, (letter) =>
    Buffer.from(letter).toString("hex").replace(/../g, "%$&"),
  );
  if (safe.length <= LONGEST_REPORT_NAME) return `${safe}.xml`;
  const digest = digestOf(test).slice(0, 16);
  return `${safe.slice(0, LONGEST_REPORT_NAME)}~${digest}.xml`;
}

/** CTest kills without warning, so its limit must outlast every limit of the runner. */
function ctestTimeout(
  { suite, options }: CMakeSuite,
  files: readonly BuiltFile[],
  cases: number,
): number | undefined {
  const unknown =
    files.some((file) => file.ownTimeouts) ||
    options.args.some((word) => /^--cester-(timeout|repeat)=/.test(word));
  if (suite.timeout <= 0 || unknown) return undefined;
  return Math.ceil(suite.timeout * (cases + BLOCKS_OF_A_FILE * files.length)) + SPARE_SECONDS;
}

function caseTests(settings: CMakeSuite, file: BuiltFile): CTestTest[] {
  const { suite } = settings;
  const paths = new Map<string, string>();
  return file.cases.map((built) => {
    const path = paths.get(built.file) ?? resolve(suite.root, built.file);
    paths.set(built.file, path);
    const name = `${suite.name}.${built.id}`;
    return {
      name,
      selection: `--cester-case=${built.id}`,
      report: reportName(name),
      place: { file: path, line: built.line },
      maySkip: file.maySkip || built.kind !== "test",
      lock: file.sharesState ? `${suite.name}.${file.id}` : undefined,
      // Manual registration can put any of the file's cases before this one.
      ctestTimeout: ctestTimeout(settings, [file], file.sharesState ? file.cases.length : 1),
    };
  });
}

function shardTests(settings: CMakeSuite, files: readonly BuiltFile[]): CTestTest[] {
  const cases = files.reduce((sum, file) => sum + file.cases.length, 0);
  return Array.from({ length: settings.options.shards }, (_, index) => {
    const name = `${settings.suite.name}.shard_${index}`;
    return {
      name,
      selection: `--cester-shard=${index}/${settings.options.shards}`,
      report: reportName(name),
      maySkip: true,
      ctestTimeout: ctestTimeout(settings, files, cases),
    };
  });
}

export function listTests(settings: CMakeSuite, files: readonly BuiltFile[]): CTestTest[] {
  if (files.every(({ cases }) => cases.length === 0)) {
    // ctest passes when it has no tests, so this one runs the binary, which fails and says why.
    const name = `${settings.suite.name}.NO_CASES`;
    return [{ name, selection: "--cester-shard=0/1", report: reportName(name), maySkip: false }];
  }
  if (settings.options.shards > 0) return shardTests(settings, files);
  return files.flatMap((file) => caseTests(settings, file));
}
