// Symbols and relocations, as the toolchain's own binutils report them.
import { UserError } from "../support/diagnostic.ts";
import { capture, type Finished, mapParallel } from "../support/process.ts";
import { pathWord } from "../support/words.ts";
import type { Tools } from "./model.ts";

export interface ObjectSymbol {
  /** The letter that `nm` gives: `T` text, `D` data, `W` weak, `U` undefined; lower case is local. */
  readonly letter: string;
  readonly isFunction: boolean;
  readonly section: string;
  readonly offset: number;
}

export type Symbols = ReadonlyMap<string, ObjectSymbol>;

const filesPerCall = 200;
/** COFF refers to a function of the same object by its section, `.text$NAME`. */
const functionSection = /^\.text[.\w]*\$/;

function parseTable(table: string): Symbols {
  const symbols = new Map<string, ObjectSymbol>();
  for (const line of table.split("\n")) {
    const [name, value = "", letter, type, , , section = ""] = line
      .split("|")
      .map((part) => part.trim());
    if (name === undefined || letter?.length !== 1) continue;
    const isFunction = type === "FUNC" || letter === "T";
    symbols.set(name, { letter, isFunction, section, offset: Number.parseInt(value, 16) });
  }
  return symbols;
}

/**
 * GNU nm loads every LTO plugin on the system unless it is named one, and LLVM's takes ten times
 * as long as the reading. No file that we give it needs one. Other nms refuse the flag.
 */
async function nm(tools: Tools, words: readonly string[]): Promise<Finished> {
  const quick = await capture([tools.nm, "--plugin", "", ...words]);
  return quick.status === 0 ? quick : capture([tools.nm, ...words]);
}

/** Each case adds two local symbols, so those are read only `withLocals`. */
export async function readSymbols(
  tools: Tools,
  paths: readonly string[],
  withLocals: boolean,
): Promise<Symbols[]> {
  const flags = ["-p", "-f", "sysv", ...(withLocals ? [] : ["-g"])];
  const batches = Array.from({ length: Math.ceil(paths.length / filesPerCall) }, (_, index) =>
    paths.slice(index * filesPerCall, (index + 1) * filesPerCall).map(pathWord),
  );
  const tables = await mapParallel(batches, async (batch) => {
    const { status, stdout, stderr } = await nm(tools, [...flags, ...batch]);
    const found = stdout.split(/^Symbols from .*$/m).slice(1);
    if (status === 0 && found.length === batch.length) return found.map(parseTable);
    throw new UserError({
      message: `\`${tools.nm}\` cannot read the suite's objects: ${stderr.trim()}`,
      help: "name the `nm` of the toolchain that built them, with NM or CMAKE_NM",
    });
  });
  return tables.flat();
}

/** What a shared library defines or needs. One that `nm` cannot read has nothing to tell. */
export async function dynamicNames(tools: Tools, path: string): Promise<Map<string, string>> {
  const { stdout } = await nm(tools, ["-D", "-P", pathWord(path)]);
  const lines = [...stdout.matchAll(/^([^@\s]+)\S* (\S)/gm)];
  return new Map(lines.map(([, name = "", letter = ""]) => [name, letter]));
}

/** The names that an object's code and data refer to, whether or not it also defines them. */
export async function relocatedNames(tools: Tools, path: string): Promise<Set<string>> {
  const { status, stdout, stderr } = await capture([tools.objdump, "-r", pathWord(path)]);
  if (status !== 0) {
    const help = "name the `objdump` of the toolchain, with OBJDUMP or CMAKE_OBJDUMP";
    throw new UserError({ message: `cannot read ${path}: ${stderr.trim()}`, help });
  }
  const sections = stdout.split(/^RELOCATION RECORDS FOR /m);
  const live = sections.filter((text) => !/^\[\.(debug|eh_frame|ARM\.ex|[px]data)/.test(text));
  const lines = live.join("").matchAll(/^[0-9a-f]+ +\S+ +([^\s+-]+)/gm);
  return new Set([...lines].map(([, name = ""]) => name.replace(functionSection, "")));
}

export const isUndefined = (symbol: ObjectSymbol | undefined): boolean =>
  symbol !== undefined && "Uwv".includes(symbol.letter);

export const isStrong = (symbol: ObjectSymbol | undefined): boolean =>
  symbol !== undefined && "TDBRGSAi".includes(symbol.letter);

export const isWeak = (symbol: ObjectSymbol | undefined): boolean =>
  symbol !== undefined && "WV".includes(symbol.letter);

export const isDefined = (symbol: ObjectSymbol | undefined): boolean =>
  isStrong(symbol) || isWeak(symbol);
