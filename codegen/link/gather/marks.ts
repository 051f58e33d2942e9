// Reads the marks: the strings by which the header describes a source to the link step. They are
// found in the bytes of an object, so any object format will do.
import type { Place } from "../../support/diagnostic.ts";

const magic = Buffer.from("\x01cester\x1f");

export interface Mark {
  readonly kind: string;
  readonly name: string;
  readonly place: Place & { readonly line: number };
  /** A row's values, an unexpanded body, or for a range its two bounds and then the body. */
  readonly texts: readonly string[];
}

export interface Marks {
  readonly isRuntime: boolean;
  /** The source was compiled so that test files can reach its `static` names. */
  readonly isExposed: boolean;
  /** The functions whose mocks the source switches off, so that the real ones are needed. */
  readonly switchedOff: readonly string[];
  /** The functions that it names in `CESTER_ALLOW_BYPASS`. */
  readonly bypassed: readonly string[];
  /** The kinds of call that the compile step's flags could not protect in it: "builtins" or "calls". */
  readonly unprotected: readonly string[];
  /** The source of each translation unit in the object that included the header. */
  readonly sources: readonly string[];
  /** In source order. */
  readonly records: readonly Mark[];
}

export function readMarks(bytes: Buffer): Marks {
  const sources = new Set<string>();
  // The key is the record's order, because debugging information may hold a second copy of it.
  const records = new Map<number, Mark>();
  const lists: Record<"off" | "bypass" | "unprotected", string[]> = {
    off: [],
    bypass: [],
    unprotected: [],
  };
  let isRuntime = false;
  let isExposed = false;
  let at = 0;
  const field = (): string => {
    const end = bytes.indexOf(0, at);
    const text = bytes.toString("utf8", at, end < 0 ? at : end);
    at = Math.max(end + 1, at);
    return text;
  };
  for (at = bytes.indexOf(magic); at >= 0; at = bytes.indexOf(magic, at)) {
    at += magic.length;
    const kind = field();
    if (kind === "runtime") {
      isRuntime = true;
    } else if (kind === "exposed") {
      isExposed = true;
    } else if (kind === "off" || kind === "bypass" || kind === "unprotected") {
      lists[kind].push(field());
    } else if (kind === "unit") {
      sources.add(field());
    } else if (/^[a-z_]+$/.test(kind)) {
      const [name, line, order, file] = [field(), Number(field()), Number(field()), field()];
      const texts = kind === "range" ? [field(), field(), field()] : [field()];
      if (line > 0) records.set(order, { kind, name, place: { file, line }, texts });
    }
  }
  const ordered = [...records].sort(([a], [b]) => a - b).map(([, mark]) => mark);
  return {
    isRuntime,
    isExposed,
    switchedOff: lists.off,
    bypassed: lists.bypass,
    unprotected: lists.unprotected,
    sources: [...sources],
    records: isRuntime ? [] : ordered,
  };
}

export const hasMarks = (bytes: Buffer): boolean => bytes.includes(magic);

export const isCaseRecord = ({ kind }: Mark): boolean =>
  ["test", "skip", "todo", "row", "range", "table"].includes(kind);
