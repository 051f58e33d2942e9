// Keeps the scan's results between runs, so that a run reads only the files that have changed.
import { readIfPresent, writeWhole } from "../support/files.ts";
import { isFile, stateOf } from "./files.ts";

/** To be called before a path is read or looked for, so that an edit during the read is not lost. */
export type DependOn = (path: string) => void;

/** Four lists with an item for each path, which load much faster than an object for each would. */
interface Stored {
  readonly paths: string[];
  readonly stamps: string[];
  readonly results: unknown[];
  /** The indexes of the paths that the result depends on, or null where there is no result. */
  readonly inputs: (number[] | null)[];
}

function readStored(file: string, header: string): Stored {
  const text = readIfPresent(file)?.toString() ?? "";
  try {
    if (text.startsWith(header)) return JSON.parse(text.slice(header.length));
  } catch {
    // A damaged cache is the same as none.
  }
  return { paths: [], stamps: [], results: [], inputs: [] };
}

export class ScanResults {
  private readonly file: string;
  private readonly header: string;
  private readonly stored: Stored;
  private readonly indexes = new Map<string, number>();
  private changed = false;

  /** Results that were stored under other `settings` are not used. */
  constructor(file: string, settings: unknown) {
    this.file = file;
    this.header = `${JSON.stringify(settings)}\n`;
    this.stored = readStored(file, this.header);
    this.dropOutdated();
  }

  /** Gives the result for a file. `compute` runs only if that file, or one that it read, has changed. */
  of<T>(path: string, compute: (path: string, dependOn: DependOn) => T): T {
    const { results, inputs } = this.stored;
    const index = this.indexOf(path);
    if (!inputs[index]) {
      const read = new Set([index]);
      results[index] = compute(path, (input) => read.add(this.indexOf(input)));
      inputs[index] = [...read];
      this.changed = true;
    }
    return results[index] as T;
  }

  /** Gives the existing files on which the results for these paths depend. */
  inputsOf(paths: readonly string[]): string[] {
    const indexes = new Set(paths.flatMap((path) => this.stored.inputs[this.indexOf(path)] ?? []));
    return [...indexes].map((index) => this.stored.paths[index] ?? "").filter(isFile);
  }

  save(): void {
    if (this.changed) writeWhole(this.file, this.header + JSON.stringify(this.stored));
  }

  private dropOutdated(): void {
    const { paths, stamps, inputs } = this.stored;
    const outdated = new Set<number>();
    paths.forEach((path, index) => {
      this.indexes.set(path, index);
      const stamp = stateOf(path);
      if (stamp !== stamps[index]) outdated.add(index);
      stamps[index] = stamp;
    });
    const isOutdated = (index: number): boolean => outdated.has(index);
    inputs.forEach((read, index) => {
      if (read?.some(isOutdated)) inputs[index] = null;
    });
  }

  private indexOf(path: string): number {
    const { paths, stamps, results, inputs } = this.stored;
    let index = this.indexes.get(path);
    if (index === undefined) {
      index = paths.length;
      this.indexes.set(path, index);
      paths.push(path);
      stamps.push(stateOf(path));
      results.push(null);
      inputs.push(null);
    }
    return index;
  }
}
