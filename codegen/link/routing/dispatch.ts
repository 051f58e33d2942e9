// Describes the functions that the generated code has to supply for the edited objects to call.
import type { Library } from "../gather/libraries.ts";
import type { Mock } from "../resolve/mocks.ts";

/** What a slot holds while one test file runs. `mock`, `real` and `early` are symbols. */
export interface Route {
  /** Empty for the route of every file that has none of its own, which comes first. */
  readonly source: string;
  /** The name in the source of the function that is mocked, if it is. */
  readonly name: string;
  readonly mock: string | undefined;
  readonly real: string;
  /** Where it leads while the file's constructors run. */
  readonly early: string;
}

/** A function called `symbol` that jumps through a pointer, which a worker sets for each file. */
export interface Slot {
  readonly symbol: string;
  /** Where it leads while no file runs, and while a file runs that has no route. */
  readonly initial: string;
  readonly routes: readonly Route[];
}

/** A function that tells the leak tracker about a call to the allocator `name`, and calls `next`. */
export interface Hook {
  readonly symbol: string;
  readonly name: string;
  readonly next: string;
}

/** A function that takes a fortified call, and passes on to a mock the arguments that `pattern` keeps. */
export interface Adapter {
  readonly symbol: string;
  readonly mock: string;
  readonly pattern: string;
}

/** The tables of constructors and destructors that run for one test file alone, in order. */
export interface Start {
  readonly tables: readonly { readonly symbol: string; readonly isForExit: boolean }[];
  /** The file has code that runs outside its workers, so they have to run before `main`. */
  readonly isEarly: boolean;
}

export class Dispatch {
  readonly slots: Slot[] = [];
  /** By name, the functions of shared libraries that are looked up when the program starts. */
  readonly lookups = new Map<string, { readonly symbol: string; readonly library: Library }>();
  readonly hooks = new Map<string, Hook>();
  /** By the source of a test file. */
  readonly starts = new Map<string, Start>();
  /** By symbol, the stand-ins that fail the case, each with the function that has no definition. */
  readonly missingFunctions = new Map<string, string>();
  /** The functions that report a call of a fake which its file never mentions. */
  readonly unexpectedCalls = new Map<Mock, string>();
  readonly adapters: Adapter[] = [];
  /** By name, the slots at which the user's shared libraries are pointed when the program starts. */
  readonly imports = new Map<string, string>();
  readonly importers = new Set<Library>();
  /** The libraries that the program loads with `dlopen` are pointed at those slots too. */
  hasPlugins = false;
  /** By function, the symbol of a pointer to it. */
  readonly pointers = new Map<string, string>();

  /** Gives a symbol that reaches a shared library's function when the program has taken its name. */
  lookup(name: string, library: Library): string {
    const symbol = `cester__next_${name}`;
    this.lookups.set(name, { symbol, library });
    return symbol;
  }

  missing(name: string, takesName = false): string {
    const symbol = takesName ? name : `cester__missing_${name}`;
    this.missingFunctions.set(symbol, name);
    return symbol;
  }

  unexpected(fake: Mock): string {
    const symbol =
      this.unexpectedCalls.get(fake) ?? `cester__unexpected_${this.unexpectedCalls.size}`;
    this.unexpectedCalls.set(fake, symbol);
    return symbol;
  }

  adapter(mock: string, pattern: string): string {
    const symbol = `cester__adapter_${this.adapters.length}`;
    this.adapters.push({ symbol, mock, pattern });
    return symbol;
  }

  hook(name: string, next: string): string {
    const key = `${name} ${next}`;
    const symbol = `cester__tracked_${this.hooks.size}_${name}`;
    if (!this.hooks.has(key)) this.hooks.set(key, { symbol, name, next });
    return this.hooks.get(key)?.symbol ?? symbol;
  }

  pointer(target: string): string {
    const symbol = this.pointers.get(target) ?? `cester__pointer_${this.pointers.size}`;
    this.pointers.set(target, symbol);
    return symbol;
  }
}
