import { join } from "node:path";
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
  const pairs = [`SKIP_RETURN_CODE ${SKIPPED}`];
  if (labelled) pairs.push(`LABELS "\${cester_labels}"`);
  if (workingFolder) pairs.push(`WORKING_DIRECTORY ${cmakeString(workingFolder)}`);
  for (const list of environmentLists(environment)) pairs.push(`ENVIRONMENT ${cmakeString(list)}`);
  return pairs.join(" ");
}

function ownProperties({ place, lock, backstop }: CTestTest): string {
  let text = "";
  if (lock) text += ` RESOURCE_LOCK ${cmakeString(listItem(lock))}`;
  if (backstop) text += ` TIMEOUT ${backstop}`;
  if (place) {
    text += ` _BACKTRACE_TRIPLES ${cmakeString(`${listItem(place.file)};${place.line};add_test`)}`;
    // This one must be last: see the template.
    text += ` \${line_key} ${cmakeString(`${place.file}:${place.line}`)}`;
  }
  return text;
}

/** The script that ctest includes. Every value is quoted here. */
export function renderScript(settings: CMakeSuite, tests: readonly CTestTest[]): string {
  const { prefix, binary, args, resultsFolder } = settings;
  const results = resultsFolder && join(resultsFolder, "/");
  const program = [...prefix, binary].map(cmakeString).join(" ");
  const usersWords = args.map((word) => ` ${cmakeString(word)}`).join("");
  const commandOf = ({ selection, report }: CTestTest): string => {
    const junit = results ? ` ${cmakeString(`--cester-junit=${results}${report}`)}` : "";
    return `${program} ${cmakeString(selection)} --cester-skipstatus=${SKIPPED}${junit}${usersWords}`;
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
