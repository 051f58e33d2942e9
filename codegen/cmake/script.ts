import { join } from "node:path";
import renderPlaced from "../../templates/cmake/places.hbs";
import render from "../../templates/cmake/tests.hbs";
import { cmakeString, listItem } from "./quote.ts";
import type { CMakeSuite } from "./settings.ts";
import type { CTestTest } from "./tests.ts";

const SKIPPED = 77;

/** A list cannot go on past a lone bracket or a final backslash. ctest adds repeated keys up. */
function environmentLists(entries: readonly string[]): string[] {
  const isAwkward = (entry: string): boolean => /[[\]]|\\$/.test(entry);
  const plain = entries.filter((entry) => !isAwkward(entry)).map(listItem);
  const lists = [plain.join(";"), ...entries.filter(isAwkward).map(listItem)];
  return lists.filter((list) => list !== "");
}

function sharedProperties({ labelled, workingFolder, environment }: CMakeSuite): string {
  const pairs: string[] = [];
  if (labelled) pairs.push(`LABELS "\${cester_labels}"`);
  if (workingFolder) pairs.push(`WORKING_DIRECTORY ${cmakeString(workingFolder)}`);
  for (const list of environmentLists(environment)) pairs.push(`ENVIRONMENT ${cmakeString(list)}`);
  return pairs.map((pair) => ` ${pair}`).join("");
}

function ownProperties({ maySkip, lock, backstop }: CTestTest): string {
  let text = maySkip ? ` SKIP_RETURN_CODE ${SKIPPED}` : "";
  if (lock) text += ` RESOURCE_LOCK ${cmakeString(listItem(lock))}`;
  if (backstop) text += ` TIMEOUT ${backstop}`;
  return text;
}

/** The script that tells IDEs where each test is written. */
export function renderPlaces(tests: readonly CTestTest[]): string {
  const placed = tests.flatMap(({ name, place }) =>
    place
      ? {
          name: cmakeString(name),
          backtrace: cmakeString(`${listItem(place.file)};${place.line};add_test`),
          line: cmakeString(`${place.file}:${place.line}`),
        }
      : [],
  );
  return renderPlaced({ placed });
}

/** The script that ctest includes. Every value is quoted here. */
export function renderScript(settings: CMakeSuite, tests: readonly CTestTest[]): string {
  const { prefix, binary, args, resultsFolder } = settings;
  const results = resultsFolder && join(resultsFolder, "/");
  const program = [...prefix, binary].map(cmakeString).join(" ");
  const usersWords = args.map((word) => ` ${cmakeString(word)}`).join("");
  const commandOf = ({ selection, report, maySkip }: CTestTest): string => {
    const junit = results ? ` ${cmakeString(`--cester-junit=${results}${report}`)}` : "";
    const skip = maySkip ? ` --cester-skipstatus=${SKIPPED}` : "";
    return `${program} ${cmakeString(selection)}${skip}${junit}${usersWords}`;
  };
  const shared = sharedProperties(settings);
  return render({
    binary: cmakeString(binary),
    results: resultsFolder ? cmakeString(resultsFolder) : "",
    tests: tests.map((test) => ({
      name: cmakeString(test.name),
      command: commandOf(test),
      properties: shared + ownProperties(test),
    })),
  });
}
