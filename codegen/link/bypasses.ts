// Finds the calls that a mock will not get, so that none is missed in silence.
import type { Diagnostic } from "../support/diagnostic.ts";
import { fortifiedFormsOf, importOf, renamesOf, rewritesOf } from "./aliases.ts";
import { isCoff, isOwnSection } from "./coff.ts";
import { type Input, isLto } from "./inputs.ts";
import type { Mock, Routing } from "./routes.ts";
import { isDefined, isUndefined } from "./symbols.ts";

export interface Evidence extends Routing {
  /** For each object that defines a mocked function, the names that it refers to. */
  readonly relocated: ReadonlyMap<Input, ReadonlySet<string>>;
  readonly sharedLibraries: ReadonlyMap<string, ReadonlyMap<string, string>>;
}

type Finding = readonly [cause: string, help: string];

function sharesSection(name: string, { symbols }: Input): boolean {
  const own = symbols.get(name);
  if (!own?.isFunction || isOwnSection(own.section)) return false;
  return [...symbols.values()].some((other) => other !== own && other.isFunction);
}

/** Only the suite's own sources are sure to have been compiled with our flags. */
function inCode(name: string, input: Input, evidence: Evidence): Finding | undefined {
  const calls = (symbol: string): boolean => isUndefined(input.symbols.get(symbol));
  const isLinked = evidence.linked.includes(input);
  const fortified = fortifiedFormsOf(name).find(calls);
  const rewrite =
    input.original || input.marks.sources.length > 0 ? undefined : rewritesOf(name).find(calls);
  if (isLto(input.bytes) ? input.bytes.includes(name) : input.wasLto && !isLinked && calls(name)) {
    return [`${input.label} is built with link-time optimisation`, "compile it with -fno-lto"];
  }
  if (fortified) {
    return [
      `${input.label} calls \`${fortified}\` in its place, because of _FORTIFY_SOURCE`,
      "compile it with -U_FORTIFY_SOURCE",
    ];
  }
  if (rewrite) {
    return [
      `${input.label} calls \`${rewrite}\`, which the compiler may have put in its place as a builtin`,
      "compile it with -fno-builtin, or list its source in the suite",
    ];
  }
  if (isCoff(input.bytes) && sharesSection(name, input)) {
    return [
      `any call from ${input.label}, which defines it, was bound by the assembler`,
      "compile it with -ffunction-sections, or list its source in the suite",
    ];
  }
  if (!isLinked && calls(importOf(name))) {
    return [`${input.label} calls it straight in its DLL`, "list its source in the suite"];
  }
  return undefined;
}

function isStaticIn(name: string, input: Input): boolean {
  return [...input.symbols].some(
    ([symbol, { letter }]) => letter === "t" && symbol.split(".")[0] === name,
  );
}

function whyUncalled({ name }: Mock, inputs: readonly Input[], evidence: Evidence): Finding {
  const definer = inputs.find(({ symbols }) => isDefined(symbols.get(name)));
  const mangled = inputs.find(({ symbols }) =>
    [...symbols.keys()].some((symbol) => symbol.startsWith(`_Z${name.length}${name}`)),
  );
  if (definer) {
    return [
      `${definer.label} defines it, and any call there was inlined`,
      "list that source in the suite or compile it with -O0; or remove the mock",
    ];
  }
  if (mangled) return [`in ${mangled.label} it is a C++ function`, 'declare it `extern "C"`'];
  if (evidence.inLibraries.has(name)) {
    return [
      "the compiler may have replaced the calls as a builtin, or there are none",
      "compile the callers with -fno-builtin, or remove the mock",
    ];
  }
  return [
    "no function has that name either",
    "check its spelling; a `static` or inline function cannot be mocked",
  ];
}

function warningsFor(mock: Mock, evidence: Evidence): Diagnostic[] {
  const { name, mark } = mock;
  const inputs = [...evidence.linked, ...evidence.others].filter(({ marks }) => !marks.isRuntime);
  const symbols = [name, importOf(name), ...renamesOf(name)];
  const isCalled = inputs.some(
    (input) =>
      symbols.some((symbol) => isUndefined(input.symbols.get(symbol))) ||
      evidence.relocated.get(input)?.has(name),
  );
  const findings = inputs
    .map((input) => inCode(name, input, evidence))
    .filter((finding) => finding !== undefined);
  // Another file's static function of the same name is its own affair, unless nothing else is called.
  const holder = (isCalled ? [mock.file] : inputs).find((input) => isStaticIn(name, input));
  if (holder) {
    findings.push([
      `it is \`static\` in ${holder.label}, so its calls never reach the linker`,
      "give it external linkage in test builds",
    ]);
  }
  for (const [library, names] of evidence.sharedLibraries) {
    if (!symbols.some((symbol) => names.has(symbol))) continue;
    findings.push([
      `calls from inside the shared library ${library} go straight to the real function`,
      "link that library statically",
    ]);
  }
  const warning = (lead: string, [cause, help]: Finding): Diagnostic => ({
    message: `${lead}: ${cause}`,
    place: mark.place,
    help,
  });
  if (!isCalled && findings.length === 0) {
    return [
      warning(
        `nothing in the binary calls the mock of \`${name}\``,
        whyUncalled(mock, inputs, evidence),
      ),
    ];
  }
  // One for each kind of cause, however many objects share it.
  const distinct = new Map(findings.toReversed().map((finding) => [finding[1], finding]));
  return [...distinct.values()].map((finding) =>
    warning(`the mock of \`${name}\` can be bypassed`, finding),
  );
}

export function findBypasses(evidence: Evidence): Diagnostic[] {
  return evidence.mocks.flatMap((mock) => warningsFor(mock, evidence));
}
