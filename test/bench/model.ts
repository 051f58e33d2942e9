// What a row of the benchmark is, and what measuring it gives.

/** One way to do a row's work. */
export interface Contender {
  readonly name: string;
  readonly cwd: string;
  /** Timed together, one after another. */
  readonly commands: readonly (readonly string[])[];
  /** Runs before each timing, outside it. */
  readonly before?: () => unknown;
  /** Throws unless the output of the commands shows that the work was done. */
  readonly check: (output: string) => void | Promise<void>;
}

export interface Target {
  readonly ours: string;
  readonly against: string;
  /** The largest ratio that meets the target. With neither limit, the ratio is only shown. */
  readonly ratio?: number;
  /** The largest difference that meets it. */
  readonly extraMilliseconds?: number;
}

export interface Row {
  /** What picks it on the command line. */
  readonly name: string;
  readonly title: (size: number) => string;
  readonly size: number;
  readonly quickSize: number;
  readonly repeats: number;
  readonly ours: (size: number) => Promise<Contender[]>;
  readonly peers: (size: number) => Promise<Contender[]>;
  readonly targets: readonly Target[];
  /** Ten times the size takes too long to build or run, so a tenth is compared with the size. */
  readonly scalesDown?: boolean;
  /** Another row already shows how this work grows. */
  readonly fixedSize?: boolean;
  /** "constant" may not grow with the size. "unseen" is in a server that is not our child. */
  readonly memory?: "constant" | "unseen";
  readonly megabytesUnder?: number;
}

/** Medians. */
export interface Figures {
  readonly name: string;
  readonly seconds: number;
  readonly kilobytes: number;
  /** The seconds that it took in each round that it ran in, from the first. */
  readonly rounds: readonly number[];
}

export interface Measured {
  readonly row: Row;
  readonly size: number;
  readonly ours: readonly Figures[];
  readonly peers: readonly Figures[];
  readonly otherSize: number;
  /** Those of `ours` that have a target, at the other size. */
  readonly scaled: readonly Figures[];
}
