// Keeps the scan's results between runs, so that a run reads only the files that have changed.
import { Disk } from "../support/disk.ts";
import { keep, readKept } from "../support/kept.ts";

/** The files as this run of the scan sees them. */
export const disk = new Disk();

/** To be called before a path is read or looked for, so that an edit during the read is not lost. */
export type DependOn = (path: string) => void;

/** Four lists with an item for each path, which load much faster than an object for each would. */
interface Stored {
  readonly paths: string[];
  readonly states: string[];
  readonly results: unknown[];
  /** The indexes of the paths that the result depends on, or null where there is no result. */
  readonly inputs: (number[] | null)[];
}

export class ScanResults {
  private readonly file: string;
  private readonly settings: unknown;
  private readonly stored: Stored;
  private readonly indexes = new Map<string, number>();
  private changed = false;

  /** Results that were stored under other `settings` are not used. */
  constructor(file: string, settings: unknown) {
    this.file = file;
    this.settings = settings;
    this.stored = readKept(file, settings) ?? { paths: [], states: [], results: [], inputs: [] };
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
    return [...indexes].map((index) => this.stored.paths[index] ?? "").filter(disk.has);
  }

  save(): void {
    if (this.changed) keep(this.file, this.settings, this.stored);
  }

  private dropOutdated(): void {
    const { paths, states, inputs } = this.stored;
    const outdated = new Set<number>();
    paths.forEach((path, index) => {
      this.indexes.set(path, index);
      if (!disk.isUnchanged(path, states[index])) outdated.add(index);
      states[index] = disk.stateOf(path);
    });
    const isOutdated = (index: number): boolean => outdated.has(index);
    inputs.forEach((read, index) => {
      if (read?.some(isOutdated)) inputs[index] = null;
    });
  }

  private indexOf(path: string): number {
    const { paths, states, results, inputs } = this.stored;
    let index = this.indexes.get(path);
    if (index === undefined) {
      index = paths.length;
      this.indexes.set(path, index);
      paths.push(path);
      states.push(disk.stateOf(path));
      results.push(null);
      inputs.push(null);
    }
    return index;
  }
}
