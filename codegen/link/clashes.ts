// Keeps test files from disturbing each other through the names that they define.
import { type Diagnostic, UserError } from "../support/diagnostic.ts";
import { type Input, isElf, isMachO, isTestFile } from "./inputs.ts";
import type { Patches } from "./patches.ts";
import { isDefined, isStrong, isUndefined, isWeak } from "./symbols.ts";

/** Helpers that gcc puts in every object of 32-bit x86 or MinGW. The linker keeps one of each. */
const compilersOwn = /^(__x86\.get_pc_thunk|\.refptr)\./;

/** The object whose `main` runs the suite, if there is one. Any other `main` is code under test. */
export function settleMain(
  linked: readonly Input[],
  patches: Patches,
  warnings: Diagnostic[],
): Input | undefined {
  const runsSuite = (input: Input): boolean => isUndefined(input.symbols.get("cester__run_all"));
  const mains = linked.filter((input) => isStrong(input.symbols.get("main")));
  const direct = mains.filter(runsSuite);
  const [main, second] = direct.length === 0 && linked.some(runsSuite) ? mains : direct;
  if (main && second) {
    throw new UserError({
      message: "two files of the suite define `main`",
      place: { file: second.label },
      notes: [{ message: "the other is here", place: { file: main.label } }],
      help: "keep one, which will run the cases of every file, or make two suites",
    });
  }
  for (const input of mains.filter((other) => other !== main)) {
    patches.hide(input, "main");
    warnings.push({
      message:
        "this `main` does not call CESTER_RUN_ALL_TESTS, so the suite does not start from it",
      place: { file: input.label },
      help: "if it is meant to run the cases, have it return `CESTER_RUN_ALL_TESTS(argc, argv)`",
    });
  }
  return main;
}

function definersByName(inputs: readonly Input[], counts: typeof isStrong): Map<string, Input[]> {
  const definers = new Map<string, Input[]>();
  for (const input of inputs) {
    for (const [name, symbol] of input.symbols) {
      if (counts(symbol) && !definers.get(name)?.push(input)) definers.set(name, [input]);
    }
  }
  return definers;
}

/**
 * The linker keeps one copy of each inline C++ function, though two test files may each have a
 * `Fixture::value()` of their own. Each file's copies get its own names, and so do the section
 * groups of constructors and destructors, which have a symbol that is neither.
 */
function separateInlines(linked: readonly Input[], patches: Patches): void {
  const testFiles = linked.filter((input) => isTestFile(input) && isElf(input));
  const isCode = (name: string, input: Input): boolean =>
    name.startsWith("_ZTV") ||
    (name.startsWith("_Z") && input.symbols.get(name)?.isFunction === true);
  const clashing = new Set<Input>();
  for (const [name, [first, ...others]] of definersByName(testFiles, isWeak)) {
    if (first && isCode(name, first)) for (const input of others) clashing.add(input);
  }
  for (const input of clashing) {
    const needed = (name: string): boolean =>
      linked.some((other) => isUndefined(other.symbols.get(name)));
    for (const [name, symbol] of input.symbols) {
      const isGroup = symbol.letter === "n" && /^_Z.*[CD]5/.test(name);
      if (isGroup || (isWeak(symbol) && isCode(name, input) && !needed(name))) {
        patches.rename(input, name, `${name}.cester${input.index}`);
      }
    }
  }
}

/**
 * Makes a name that a test file shares with another object local to that file. Returns the
 * functions that cannot simply be hidden, because they are mocked or other code calls them, with
 * the test files that have their own.
 */
export function separateFiles(
  linked: readonly Input[],
  others: readonly Input[],
  mocked: ReadonlySet<string>,
  patches: Patches,
): Map<string, Input[]> {
  const routed = new Map<string, Input[]>();
  for (const [name, definers] of definersByName(linked, isStrong)) {
    const owners = definers.filter(isTestFile);
    const [first, second] = owners;
    const isMock = name.startsWith("__wrap_") && mocked.has(name.slice("__wrap_".length));
    if (first === undefined || definers.length < 2 || name === "main" || isMock) continue;
    if (compilersOwn.test(name)) continue;
    const user = [...linked, ...others].find((input) => isUndefined(input.symbols.get(name)));
    const hasDefault = owners.length < definers.length;
    const isFunction = first.symbols.get(name)?.isFunction === true && !isMachO(first);
    if (isFunction && (mocked.has(name) || (user && !hasDefault))) {
      routed.set(name, owners);
    } else if (
      user?.original &&
      !hasDefault &&
      !others.some(({ symbols }) => isDefined(symbols.get(name)))
    ) {
      throw new UserError({
        message: `several test files define \`${name}\`, and ${user.label} can use only one of them`,
        place: { file: second?.label ?? first.label },
        notes: [{ message: "it is also defined here", place: { file: first.label } }],
        help: "define it once, in a helper source, or put the files in separate suites",
      });
    } else {
      for (const owner of owners) patches.hide(owner, name);
    }
  }
  separateInlines(linked, patches);
  return routed;
}
