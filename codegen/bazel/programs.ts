// Divides a suite, so that each test file can have a binary whose bytes depend only on its own program.
// Bazel then runs a file's cases again only after an edit that can affect them.
import { basename, join } from "node:path";
import { type Input, isTestFile, mentions } from "../link/gather/inputs.ts";
import type { SuiteSettings } from "../link/model.ts";
import { bindOrBorrow, bindUser, stubsOf } from "../link/resolve/bindings.ts";
import type { Reference } from "../link/resolve/names.ts";
import type { Program } from "../link/resolve/programs.ts";
import type { Resolved } from "../link/resolve/resolve.ts";
import type { LinkResult } from "../link/step.ts";
import { readArchive, writeArchive } from "../objects/archive.ts";
import { writeWhole } from "../support/files.ts";

const referencesIn = ({ inputs }: Program, { names }: Resolved): Reference[] =>
  [...inputs.keys()].flatMap((input) => names.referencesOf(input));

/** The inputs outside a program that define a name which it needs. */
function lendersTo(program: Program, resolved: Resolved): Input[] {
  const { names } = resolved;
  const imports = names.libraries.flatMap(({ isSystem, imports }) =>
    isSystem ? [] : [...imports().keys()],
  );
  return [
    ...referencesIn(program, resolved).map((reference) => bindUser(resolved, program, reference)),
    ...imports.map((name) => bindOrBorrow(resolved, program, names.get(name))),
  ].flatMap((target) =>
    typeof target === "string" || program.inputs.has(target.input) ? [] : target.input,
  );
}

function lacksStub(program: Program, resolved: Resolved): boolean {
  return referencesIn(program, resolved).some(
    (one) => stubsOf(one.name).length > 1 && bindUser(resolved, program, one) === "absent",
  );
}

/** The test files that the cases of `source` need, or undefined if they need the whole suite. */
function filesNeededBy(source: string, resolved: Resolved): Program[] | undefined {
  const { programs, linked } = resolved;
  // A `main` of the user's may look at any of the cases.
  const runsSuite = (input: Input): boolean =>
    !input.marks.isRuntime && mentions(input, "cester__run_all");
  const own = programs.find(({ file }) => file?.marks.sources[0] === source);
  if (own === undefined || [...linked.keys()].some(runsSuite)) return undefined;

  const reports = ({ file }: Program): boolean =>
    file?.marks.records.some(({ kind }) => kind === "reporter") ?? false;
  const needed = new Set([own, ...programs.filter(reports)]);
  for (const program of needed) {
    for (const lender of lendersTo(program, resolved)) {
      const theirs = programs.find(({ file }) => file === lender);
      if (theirs === undefined) return undefined;
      needed.add(theirs);
    }
  }
  // A name that several files define is lent by none, but would be if only one of them were here.
  const mayChange = needed.size > 1 && [...needed].some((one) => lacksStub(one, resolved));
  return mayChange ? undefined : [...needed];
}

/** Packs the suite's own objects that the cases of `source` need, and the ids of the files among them. */
export function packFile(source: string, { resolved, inputs, files }: LinkResult): Buffer {
  const needed = filesNeededBy(source, resolved)?.map(({ file }) => file?.index);
  const isNeeded = (input: Input): boolean =>
    !input.isOwn || !isTestFile(input) || (needed?.includes(input.index) ?? true);
  const kept = inputs.filter(isNeeded);
  const sources = new Set(kept.flatMap(({ marks }) => marks.sources));
  const ids = files.filter((file) => sources.has(file.source)).map((one) => [one.source, one.id]);
  const objects = kept.filter(({ isOwn }) => isOwn);
  return writeArchive([
    { name: "ids.json", bytes: Buffer.from(JSON.stringify(Object.fromEntries(ids))) },
    ...objects.map(({ file }) => ({ name: basename(file.path), bytes: file.bytes })),
  ]);
}

/** Writes the objects that `packFile` packed into a folder, and gives their paths. */
export function unpackFile(
  packed: Buffer,
  folder: string,
): { objects: string[]; ids: SuiteSettings["ids"] } {
  const [ids, ...members] = readArchive(packed, folder);
  const objects = members.map(({ name, bytes }, index) => {
    // Two sources may have one name.
    const path = join(folder, String(index), name);
    writeWhole(path, bytes);
    return path;
  });
  return { objects, ids: JSON.parse(ids?.bytes.toString() ?? "{}") };
}
