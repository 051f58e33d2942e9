// Writes the scripts from which ctest learns the tests of a suite. The lines for the tests are
// joined here, because a loop in a template takes several times as long and runs at every link.
import { join, resolve } from "node:path";
import renderPlaced from "../../templates/cmake/places.hbs";
import render from "../../templates/cmake/tests.hbs";
import { writeIfChanged } from "../support/files.ts";
import { cmakeString, listItem } from "./quote.ts";
import type { CMakeSuite } from "./settings.ts";
import type { CTestTest } from "./tests.ts";

/** A skip that CTest fails to recognise is then a failure, and not a pass. */
const SKIPPED = 77;
/** VS Code shows any other kind of skip as an error. The runner's line must be the last of its kind. */
const SKIP_PATTERN = '"<cester: skipped>[^<]*$"';

/** A lone bracket or a final backslash swallows the rest of a list, so such an entry gets its own. */
function environmentLists(entries: readonly string[]): string[] {
  const isAwkward = (entry: string): boolean => /[[\]]|\\$/.test(entry);
  const plain = entries.filter((entry) => !isAwkward(entry)).map(listItem);
  const lists = [plain.join(";"), ...entries.filter(isAwkward).map(listItem)];
  return lists.filter((list) => list !== "");
}

function sharedProperties({ options, buildFolder }: CMakeSuite): string {
  const { labels, environment } = options;
  const workingFolder = options.workingFolder && resolve(buildFolder, options.workingFolder);
  const pairs: string[] = [];
  // The labels come from load.cmake, since a suite that is not built needs them too.
  if (labels.length > 0) pairs.push(`LABELS "\${cester_labels}"`);
  if (workingFolder) pairs.push(`WORKING_DIRECTORY ${cmakeString(workingFolder)}`);
  for (const list of environmentLists(environment)) pairs.push(`ENVIRONMENT ${cmakeString(list)}`);
  return pairs.map((pair) => ` ${pair}`).join("");
}

function ownProperties({ maySkip, lock, ctestTimeout }: CTestTest): string {
  let text = maySkip ? ` SKIP_REGULAR_EXPRESSION ${SKIP_PATTERN}` : "";
  if (lock) text += ` RESOURCE_LOCK ${cmakeString(listItem(lock))}`;
  if (ctestTimeout) text += ` TIMEOUT ${ctestTimeout}`;
  return text;
}

/** The script that tells IDEs where each test is written. */
function renderPlaces(tests: readonly CTestTest[]): string {
  const lines = tests.map(({ name, place }) => {
    if (place === undefined) return "";
    const backtrace = cmakeString(`${listItem(place.file)};${place.line};add_test`);
    const line = cmakeString(`${place.file}:${place.line}`);
    return `set_tests_properties(${cmakeString(name)} PROPERTIES _BACKTRACE_TRIPLES ${backtrace} \${line_key} ${line})\n`;
  });
  return renderPlaced({ lines: lines.join("") });
}

/** The script that ctest includes. Every value is quoted here. */
function renderScript(settings: CMakeSuite, tests: readonly CTestTest[]): string {
  const { prefix, binary, options, resultsFolder } = settings;
  const results = resultsFolder && join(resultsFolder, "/");
  const program = [...prefix, binary].map(cmakeString).join(" ");
  const usersWords = options.args.map((word) => ` ${cmakeString(word)}`).join("");
  const commandOf = ({ selection, report, maySkip }: CTestTest): string => {
    const junit = results ? ` ${cmakeString(`--cester-junit=${results}${report}`)}` : "";
    const skip = maySkip ? ` --cester-skipstatus=${SKIPPED}` : "";
    return `${program} ${cmakeString(selection)}${skip}${junit}${usersWords}`;
  };
  const shared = sharedProperties(settings);
  const linesOf = (test: CTestTest): string => {
    const name = cmakeString(test.name);
    const properties = shared + ownProperties(test);
    const setting = properties && `set_tests_properties(${name} PROPERTIES${properties})\n`;
    return `add_test(${name} ${commandOf(test)})\n${setting}`;
  };
  return render({
    binary: cmakeString(binary),
    results: resultsFolder ? cmakeString(resultsFolder) : "",
    lines: tests.map(linesOf).join(""),
  });
}

export function writeScripts(settings: CMakeSuite, tests: readonly CTestTest[]): void {
  writeIfChanged(join(settings.folder, "places.cmake"), renderPlaces(tests));
  writeIfChanged(join(settings.folder, "tests.cmake"), renderScript(settings, tests));
}
