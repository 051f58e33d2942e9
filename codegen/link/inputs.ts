// Gathers the objects that matter to a link: the suite's own, and the archive members that hold
// cases, the runtime, or a name that is mocked.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { UserError } from "../support/diagnostic.ts";
import { writeIfChanged } from "../support/files.ts";
import { capture, mapParallel } from "../support/process.ts";
import { everyNameOf } from "./aliases.ts";
import { readArchive } from "./archive.ts";
import { hasMarks, type Marks, mockName, readMarks } from "./marks.ts";
import type { LinkRequest } from "./model.ts";
import { readSymbols, type Symbols } from "./symbols.ts";

interface RawInput {
  readonly index: number;
  /** For messages: a test file's source, an object's path, or `archive(member)`. */
  readonly label: string;
  /** As in the request. Undefined for an archive member. */
  readonly original: string | undefined;
  /** A file that holds `bytes`. */
  readonly path: string;
  readonly bytes: Buffer;
  readonly marks: Marks;
  /** It held link-time-optimisation code, and `bytes` are what that compiles to. */
  readonly wasLto: boolean;
}

export interface Input extends RawInput {
  readonly symbols: Symbols;
}

export interface Gathered {
  readonly inputs: readonly Input[];
  readonly coverage: "gcov" | "llvm" | undefined;
}

export const isTestFile = (input: RawInput): boolean => input.marks.records.length > 0;
export const isElf = (input: RawInput): boolean =>
  input.bytes.toString("latin1", 0, 4) === "\x7fELF";
export const isMachO = (input: RawInput): boolean => input.bytes.toString("hex", 1, 4) === "faedfe";

/** What code calls to skip a case at run time. */
export const skippingCalls = ["cester__skip", "cester__run_on", "cester__register"];

const isBitcode = (bytes: Buffer): boolean => bytes.toString("hex", 0, 4) === "4243c0de";
export const isLto = (bytes: Buffer): boolean =>
  isBitcode(bytes) || bytes.includes(".gnu.lto_.symtab");

function mentions(input: RawInput, name: string): boolean {
  // Bitcode keeps its names with nothing between them.
  return input.bytes.includes(isBitcode(input.bytes) ? name : `${name}\0`);
}

function listInputs({ objects, archives, workFolder }: LinkRequest): RawInput[] {
  const whole = objects.map((path) => ({
    label: path,
    original: path,
    name: "",
    bytes: readFileSync(path),
  }));
  const members = [...new Set(archives)].flatMap((archive) =>
    readArchive(archive).map(({ name, bytes }) => ({
      label: `${archive}(${name})`,
      original: undefined,
      name: basename(name),
      bytes,
    })),
  );
  return [...whole, ...members].map(({ label, original, name, bytes }, index) => ({
    index,
    label,
    original,
    path: original ?? join(workFolder, `${index}-${name}`),
    bytes,
    marks: readMarks(hasMarks(bytes) && !isLto(bytes) ? bytes : Buffer.alloc(0)),
    wasLto: false,
  }));
}

/** LTO code has no marks to read and no calls to redirect, so it is compiled the rest of the way. */
async function lowered(input: RawInput, { tools, workFolder }: LinkRequest): Promise<RawInput> {
  const source = join(workFolder, `${input.index}-lto.o`);
  const path = join(workFolder, `${input.index}-native.o`);
  const how = isBitcode(input.bytes)
    ? ["-Qunused-arguments", "-fno-lto", "-O0", "-fPIC", "-c", "-x", "ir"]
    : ["-flto", "-r", "-nostdlib", "-flinker-output=nolto-rel", "-fuse-ld=bfd"];
  const driver = tools.driver.filter((word) => !/^-(l|Wl,)|\.so[.\d]*$/.test(word));
  writeIfChanged(source, input.bytes);
  if ((await capture([...driver, ...how, source, "-o", path])).status !== 0) return input;
  const bytes = readFileSync(path);
  return { ...input, path, bytes, marks: readMarks(bytes), wasLto: true };
}

function lowerWhere(
  inputs: RawInput[],
  request: LinkRequest,
  wanted: (input: RawInput) => boolean,
): Promise<RawInput[]> {
  return mapParallel(inputs, async (input) =>
    wanted(input) && isLto(input.bytes) ? lowered(input, request) : input,
  );
}

/** Whether any input counts lines, which a member may do that matters in no other way. */
function coverageOf(inputs: readonly RawInput[]): Gathered["coverage"] {
  for (const { bytes } of inputs) {
    if (bytes.includes("__gcov_init\0") || bytes.includes("llvm_gcov_init\0")) return "gcov";
    if (bytes.includes("__llvm_prf_cnts")) return "llvm";
  }
  return undefined;
}

export async function gatherInputs(request: LinkRequest): Promise<Gathered> {
  const all = listInputs(request);
  const usesUs = (input: RawInput): boolean =>
    input.bytes.includes("cester__") || hasMarks(input.bytes);
  const listed = await lowerWhere(all, request, usesUs);
  const opaque = listed.find((input) => isLto(input.bytes) && usesUs(input));
  if (opaque) {
    throw new UserError({
      message: `${opaque.label} uses cester but holds only link-time-optimisation code, so its cases cannot be listed`,
      help: "compile it with -fno-lto, or list its source in the suite",
    });
  }

  const mocks = listed.flatMap(({ marks }) => marks.records.filter(({ kind }) => kind === "mock"));
  const mocked = [...new Set(mocks.map(mockName))];
  const names = [
    "cester__run_all",
    ...skippingCalls,
    "__wrap_free",
    "__wrap_realloc",
    ...mocked.flatMap(everyNameOf),
  ];
  const chosen = listed.filter(
    (input) => input.original || isTestFile(input) || names.some((name) => mentions(input, name)),
  );
  const inputs = await lowerWhere(chosen, request, (input) =>
    mocked.some((name) => mentions(input, name)),
  );
  const readable = inputs.filter(({ bytes }) => !isLto(bytes));
  for (const { original, path, bytes } of readable) if (!original) writeIfChanged(path, bytes);
  const tables = await readSymbols(
    request.tools,
    readable.map(({ path }) => path),
    // For `static` functions that a mock misses, and for the section groups of C++.
    mocked.length > 0 || inputs.some((input) => isTestFile(input) && input.bytes.includes("_ZN")),
  );
  const symbolsOf = new Map(readable.map((input, index) => [input, tables[index]]));
  const read = inputs.map((input) => {
    const symbols = [...(symbolsOf.get(input) ?? [])];
    return {
      ...input,
      label: input.marks.sources[0] || input.label,
      // Mach-O puts an underscore before every C name.
      symbols: new Map(
        isMachO(input) ? symbols.map(([name, symbol]) => [name.slice(1), symbol]) : symbols,
      ),
    };
  });
  return { inputs: read, coverage: coverageOf(all) };
}
