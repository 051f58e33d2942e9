// The link step. It reads objects and never runs them, so it works for any target.
import { type Diagnostic, UserError } from "../support/diagnostic.ts";
import { mapParallel } from "../support/process.ts";
import { findBypasses } from "./bypasses.ts";
import { listFiles } from "./cases.ts";
import { separateFiles, settleMain } from "./clashes.ts";
import { allocatingFunctions, releasingFunctions, renderDispatch } from "./dispatch.ts";
import { gatherInputs, type Input, isMachO, isTestFile, skippingCalls } from "./inputs.ts";
import type { LinkPlan, LinkRequest } from "./model.ts";
import { Patches } from "./patches.ts";
import { probeLinker } from "./probe.ts";
import { type Mock, mocksOf, planSlots } from "./routes.ts";
import { dynamicNames, isDefined, isUndefined, relocatedNames } from "./symbols.ts";

function refuseLibcester(inputs: readonly Input[]): void {
  const foreign = inputs.find(({ symbols }) => symbols.has("superTestInstance"));
  if (foreign === undefined) return;
  throw new UserError({
    message:
      "this was compiled with a copy of libcester's own cester.h, so its cases would not run",
    place: { file: foreign.label },
    help: "delete that copy, and include <exotic/cester.h>",
  });
}

function refuseMocks({ name, mark }: Mock): never {
  throw new UserError({
    message: `the mock of \`${name}\` cannot work, because this linker has no \`--wrap\``,
    place: mark.place,
    help: "link with GNU ld, gold, lld or mold, or define CESTER_NO_MOCK on this platform",
  });
}

/** The archive members that are linked as objects: the linker would miss them, or link them wrong. */
function chooseStandIns(
  inputs: readonly Input[],
  mocked: ReadonlySet<string>,
  callsOwn: (input: Input) => boolean,
): Input[] {
  const whole = inputs.filter((input) => input.original || isTestFile(input));
  const lacks = (name: string): boolean =>
    !whole.some(({ symbols }) => isDefined(symbols.get(name)));
  const needs = (name: string): boolean =>
    lacks(name) &&
    (mocked.has(name) || whole.some(({ symbols }) => isUndefined(symbols.get(name))));
  const firstToDefine = (input: Input, name: string): boolean =>
    inputs.find(({ symbols }) => isDefined(symbols.get(name))) === input;
  const isNeeded = (input: Input, names: Iterable<string>): boolean =>
    [...names].some(
      (name) => isDefined(input.symbols.get(name)) && needs(name) && firstToDefine(input, name),
    );
  return inputs.filter((input) => {
    if (input.original || input.marks.isRuntime) return false;
    if (isTestFile(input)) return true;
    if (input.symbols.has("cester__run_all") && firstToDefine(input, "main")) return true;
    return input.wasLto
      ? isNeeded(input, input.symbols.keys())
      : callsOwn(input) && isNeeded(input, mocked);
  });
}

/** The allocation functions to wrap for the leak tracker. One that the user wraps by hand is theirs. */
function chooseHooks(inputs: readonly Input[], mocked: ReadonlySet<string>): string[] {
  if (inputs.some(isMachO)) return [];
  const everything = inputs.some(({ symbols }) => isUndefined(symbols.get("cester__memtest_all")));
  const isUsed = (name: string): boolean =>
    !name.startsWith("str") || inputs.some(({ symbols }) => symbols.has(name));
  return [...releasingFunctions, ...(everything ? allocatingFunctions.filter(isUsed) : [])].filter(
    (name) =>
      mocked.has(name) || !inputs.some(({ symbols }) => isDefined(symbols.get(`__wrap_${name}`))),
  );
}

export async function planLink(request: LinkRequest): Promise<LinkPlan> {
  const { tools, suite } = request;
  const { inputs, coverage } = await gatherInputs(request);
  refuseLibcester(inputs);
  const testFiles = inputs.filter(isTestFile);
  const skips = ({ symbols }: Input): boolean =>
    skippingCalls.some((name) => isUndefined(symbols.get(name)));
  const files = listFiles(
    testFiles,
    suite,
    request.sharedLibraries.length > 0 || inputs.some(skips),
  );
  const mocks = mocksOf(testFiles);
  const mocked = new Set(mocks.map(({ name }) => name));

  const probed = mocks[0] && (await probeLinker(request, [...mocked]));
  if (mocks[0] && (!probed?.hasWrap || isMachO(mocks[0].file))) refuseMocks(mocks[0]);
  const definers = inputs.filter(({ symbols }) =>
    [...mocked].some((name) => isDefined(symbols.get(name))),
  );
  const relocated = new Map(
    await mapParallel(
      definers,
      async (input) => [input, await relocatedNames(tools, input.path)] as const,
    ),
  );
  const libraries = mocks[0] ? request.sharedLibraries : [];
  const sharedLibraries = new Map(
    await mapParallel(libraries, async (path) => [path, await dynamicNames(tools, path)] as const),
  );

  const standIns = chooseStandIns(inputs, mocked, (input) =>
    [...mocked].some((name) => relocated.get(input)?.has(name)),
  );
  const objects = inputs.filter(({ original }) => original !== undefined);
  const linked = [...objects, ...standIns];
  const others = inputs.filter((input) => !input.original && !standIns.includes(input));

  const patches = new Patches();
  const warnings: Diagnostic[] = [];
  const main = settleMain(linked, patches, warnings);
  const owners = separateFiles(linked, others, mocked, patches);
  const inShared = [...mocked].filter((name) =>
    [...sharedLibraries.values()].some((names) => /[TWi]/.test(names.get(name) ?? "")),
  );
  const routing = {
    linked,
    others,
    mocks,
    owners,
    inLibraries: new Set([...(probed?.defined ?? []), ...inShared]),
  };
  const slots = planSlots(routing, patches);
  const hooks = chooseHooks(inputs, mocked);
  warnings.push(...findBypasses({ ...routing, relocated, sharedLibraries }));

  // The runtime calls the real functions whatever the slots hold, so no mock can break a report.
  const runtime = inputs.find(({ marks }) => marks.isRuntime);
  const avoided = new Set([
    ...slots.map(({ symbol }) => symbol),
    ...(hooks.includes("malloc") ? hooks : []),
  ]);
  for (const name of avoided) {
    if (runtime && isUndefined(runtime.symbols.get(name)))
      patches.rename(runtime, name, `__real_${name}`);
  }
  if (runtime && !runtime.original && patches.has(runtime)) standIns.push(runtime);

  const paths = await mapParallel([...objects, ...standIns], (input) =>
    patches.apply(input, request),
  );
  const wrapped = [...new Set([...hooks, ...avoided])];
  // Wrapping hides a shared library's need for a function, so the linker would stop exporting it.
  const exported = wrapped.filter((name) =>
    [...sharedLibraries.values()].some((names) => names.get(name) === "U"),
  );
  return {
    files,
    objects: paths.slice(0, objects.length),
    standIns: paths.slice(objects.length),
    dispatch: renderDispatch({
      suite,
      files,
      slots,
      hooks,
      mainSource: main?.label,
      coverage,
    }),
    linkerResponse: [
      ...wrapped.map((name) => `--wrap=${name}\n`),
      ...exported.map((name) => `--export-dynamic-symbol=${name}\n`),
    ].join(""),
    warnings,
  };
}
