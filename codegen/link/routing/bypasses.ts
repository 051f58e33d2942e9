// Stops the build if a call could miss its mock, since a case might then pass that ought to fail.
import { UserError } from "../../support/diagnostic.ts";
import { groupBy } from "../../support/groups.ts";
import { type CommandsOf, isTestFile } from "../gather/inputs.ts";
import { nameInSource } from "../gather/mangling.ts";
import { isUsedInside } from "../resolve/bindings.ts";
import { spellingsOf } from "../resolve/libc-names.ts";
import { isStrong, type Name } from "../resolve/names.ts";
import type { Program } from "../resolve/programs.ts";
import type { Resolved } from "../resolve/resolve.ts";
import {
  allowsReplacing,
  type Code,
  codeOf,
  hidesInlining,
  mayRewrite,
  neverInlines,
} from "./compiled.ts";
import { type Replacement, replacementsOf } from "./replacements.ts";
import { type Rewriter, rewritesOf } from "./rewrites.ts";

type Finding = readonly [cause: string, help: string];

/** One mock, fake or stub, and the code that runs while it holds. */
interface Scene extends Replacement {
  readonly resolved: Resolved;
  readonly code: ReadonlyMap<Code["source"], Code>;
  has(source: Code["source"]): boolean;
}

const fixFor = ({ isOwn }: Code, flags: string): string =>
  isOwn
    ? `compile that source with ${flags}`
    : `list that source in the suite, or compile it with ${flags}`;

const isExposed = ({ source }: Code): boolean => "marks" in source && source.marks.isExposed;

/** The code that refers to one of these symbols. */
function callersOf({ resolved: { names }, code, has }: Scene, symbols: readonly string[]): Code[] {
  return symbols
    .flatMap((symbol) => [
      ...names
        .get(symbol)
        .references.filter(({ skipsMock }) => !skipsMock)
        .map(({ input }) => input),
      ...names.importersOf(symbol),
    ])
    .filter(has)
    .flatMap((source) => code.get(source) ?? []);
}

const keepingFlags: Record<Rewriter, string> = {
  compiler: "-fno-builtin -g",
  optimiser: "-fno-builtin -g",
  header: "-fno-inline -g",
  macro: "-D__NO_CTYPE",
  fortification: "-O0 -fno-builtin -g",
};

function asRewritten(scene: Scene): Finding | undefined {
  const { symbol, has, code } = scene;
  for (const { by, into } of rewritesOf(symbol)) {
    const suspects = into
      ? callersOf(scene, spellingsOf(into))
      : [...code.values()].filter(({ source }) => has(source));
    const caller = suspects.find(
      (one) =>
        mayRewrite(one, symbol, by) &&
        (!into || by === "macro" || one.contents.ask("mayHaveMadeCall", into)),
    );
    if (caller === undefined) continue;
    return [
      into
        ? `${caller.label} calls \`${into}\`, which the compiler may have put in its place`
        : `the compiler may have replaced any calls in ${caller.label} with code`,
      caller.isOwn
        ? "make that source compile with -fno-builtin"
        : fixFor(caller, keepingFlags[by]),
    ];
  }
  return undefined;
}

/** A `static` function of the same name is another function, if the code also calls the external one. */
function asStatic(scene: Scene, holders: readonly Code[]): Finding | undefined {
  const { name, symbol, file, isInline, isOfHeader, resolved, has } = scene;
  if (holders.length === 0 || (isOfHeader && !isInline)) return undefined;
  const isCalled =
    callersOf(scene, spellingsOf(symbol)).some(({ source }) => source !== file) ||
    resolved.names.get(symbol).definitions.some((one) => has(one.input) && isUsedInside(one));
  const holder = holders.find(
    ({ source }) => has(source) && (source === file || isInline || !isCalled),
  );
  if (holder?.contents.ask("hasWrapper", name)) {
    return [
      `_FORTIFY_SOURCE has put a function of its own in its place in ${holder.label}`,
      "compile that source with -U_FORTIFY_SOURCE, or with gcc",
    ];
  }
  if (holder && isExposed(holder)) {
    return [
      `it is always inlined in ${holder.label}`,
      "declare it without `always_inline` in test builds",
    ];
  }
  return (
    holder && [
      `it is \`static\` in ${holder.label}, so its calls there never reach the linker`,
      holder.source === file
        ? "move the code that calls it to a source of its own, and expose that source"
        : "expose that source, or give the function external linkage in test builds",
    ]
  );
}

/** An optimiser leaves no symbol for a `static` function that it has inlined everywhere. */
function asVanished(scene: Scene): Finding | undefined {
  const { name, symbol, file, resolved, code, has } = scene;
  const { names } = resolved;
  if (!file.marks.records.some((mark) => mark.kind === "private" && mark.name === name))
    return undefined;
  const isKnown =
    names.get(symbol).definitions.length > 0 ||
    names.libraryOf(symbol) ||
    callersOf(scene, [symbol]).length > 0;
  const suspect = isKnown
    ? undefined
    : [...code.values()].find((one) => has(one.source) && hidesInlining(one));
  return (
    suspect && [
      `no header has it and nothing calls it, so it may be a \`static\` function that was inlined in ${suspect.label}`,
      "expose the source that has it, or compile that library with -g",
    ]
  );
}

/** Whether anything of an object can run, apart from the function that is replaced. */
function isNeededForMore(
  { resolved: { names }, programs, symbol, has }: Scene,
  source: Code["source"],
): boolean {
  if (!("globals" in source) || source.hasConstructor || source.marks.records.length > 0)
    return true;
  return source.globals.some(({ name, state }) => {
    if (state === "undefined" || name === symbol) return false;
    const { references, inTestFiles } = names.get(name);
    const isReplaced = ({ mockOf, file }: Program): boolean =>
      mockOf(name) !== undefined || (file !== undefined && inTestFiles.has(file));
    const users = references.filter(({ input }) => has(input));
    const isUsed = users.length > 0 || names.importersOf(name).length > 0;
    return isUsed && (!programs.every(isReplaced) || users.some(({ skipsMock }) => skipsMock));
  });
}

/** The compiler sees the body of a function when it compiles the calls in the same source. */
function inDefiner(scene: Scene, definer: Code, isInlined: boolean): Finding | undefined {
  const { symbol, name, resolved, has } = scene;
  const { label, contents, source } = definer;
  const bound = contents.ask("boundCallers", symbol);
  const runsReal =
    resolved.switchedOff.has(name) ||
    resolved.names.get(symbol).references.some((one) => one.skipsMock && has(one.input));
  if (bound === "itself" && runsReal) {
    return [
      `the real function in ${label} calls itself directly`,
      "do without the real function in this file",
    ];
  }
  if (!isNeededForMore(scene, source)) return undefined;
  if (bound === "others") {
    const flags =
      "globals" in source ? "-O0 -ffunction-sections" : "default visibility and without -Bsymbolic";
    return [
      `the calls in ${label}, which defines it, are already bound to it`,
      fixFor(definer, flags),
    ];
  }
  if (isInlined) return [`it was inlined in ${label}`, fixFor(definer, "-O0")];
  if (allowsReplacing(definer, symbol)) return undefined;
  if (!neverInlines(definer) && !contents.ask("tracesInlining", symbol))
    return [`it may have been inlined in ${label}, which defines it`, fixFor(definer, "-O0 -g")];
  if (!contents.ask("reliesOnBody", symbol)) return undefined;
  return [`the calls in ${label} were optimised for the real function`, fixFor(definer, "-O0")];
}

function asInlined(scene: Scene, inliners: readonly Code[]): Finding | undefined {
  const {
    resolved: { names },
    symbol,
    code,
    has,
    isStub,
  } = scene;
  const definers = new Set(
    [
      // A weak function is never inlined.
      ...names
        .get(symbol)
        .definitions.filter((one) => isStrong(one) && !(isStub && isTestFile(one.input)))
        .map(({ input }) => input),
      ...names.libraries.filter(({ definitions }) => definitions.has(symbol)),
    ]
      .filter(has)
      .flatMap((source) => code.get(source) ?? [])
      // A stub over a prebuilt shared library is a valid program, so only evidence may stop it.
      .filter(
        (one) =>
          !isStub || "globals" in one.source || one.commands().length > 0 || inliners.includes(one),
      ),
  );
  const caller = isStub ? undefined : inliners.find((one) => has(one.source) && !definers.has(one));
  if (caller) return [`it was inlined in ${caller.label}`, fixFor(caller, "-O0")];
  return [...definers].map((one) => inDefiner(scene, one, inliners.includes(one))).find(Boolean);
}

/** `mangled` has the names of the C++ functions outside any namespace, by their names in the source. */
function asCxx(scene: Scene, mangled: ReadonlyMap<string, readonly Name[]>): Finding | undefined {
  const { resolved, name, symbol, has } = scene;
  const { names } = resolved;
  if (names.get(symbol).definitions.length > 0 || names.libraryOf(symbol)) return undefined;
  const other = (mangled.get(name) ?? [])
    .flatMap(({ definitions, references }) => [...definitions, ...references])
    .find(({ input }) => has(input) && !isTestFile(input));
  return (
    other && [
      `in ${other.input.label} it is a C++ function, with another linkage or other parameters`,
      "write a mock in a C++ file, with the parameters of the function's declaration",
    ]
  );
}

export function refuseBypasses(resolved: Resolved, commandsOf: CommandsOf): void {
  const replacements = replacementsOf(resolved);
  if (replacements.length === 0) return;
  const code = codeOf(resolved, commandsOf);
  const byFile = groupBy(replacements, ({ file }) => (isTestFile(file) ? file : undefined));
  const namesOf = (some: readonly Replacement[]): string =>
    [...new Set(some.flatMap(({ name, symbol }) => [name, symbol]))].join(" ");
  const allNames = namesOf(replacements);
  const copies = [...code.values()].flatMap((one) => {
    const { source, contents } = one;
    const isFile = "marks" in source && isTestFile(source);
    const names = isFile
      ? namesOf([...(byFile.get(source) ?? []), ...(byFile.get(undefined) ?? [])])
      : allNames;
    if (names === "") return [];
    const { statics, inlinedStatics, inlined } = contents.ask("copies", names);
    const unreached = [...(isExposed(one) ? [] : statics), ...inlinedStatics];
    return [...unreached.map((name) => `static ${name}`), ...inlined].map((key) => ({ key, one }));
  });
  const holders = groupBy(copies, ({ key }) => key);
  const holdersOf = (key: string): Code[] => holders.get(key)?.map(({ one }) => one) ?? [];
  const mangled = groupBy(
    [...resolved.names.all()].filter(({ text }) => /^_Z\d/.test(text)),
    ({ text }) => nameInSource(text),
  );

  for (const replacement of replacements) {
    const { name, symbol, programs, place, isStub } = replacement;
    const has = (source: Code["source"]): boolean =>
      !("marks" in source) || programs.some(({ inputs }) => inputs.has(source));
    const scene = { ...replacement, resolved, code, has };
    const finding =
      asInlined(scene, holdersOf(symbol)) ??
      (isStub
        ? undefined
        : (asRewritten(scene) ??
          asStatic(scene, holdersOf(`static ${name}`)) ??
          asCxx(scene, mangled) ??
          asVanished(scene)));
    if (finding === undefined) continue;
    throw new UserError({
      message: `calls of \`${name}\` could miss its ${isStub ? "stub" : "mock or fake"}: ${finding[0]}`,
      place,
      help: `${finding[1]}; or accept the risk with \`CESTER_ALLOW_BYPASS(${name});\``,
    });
  }
}
