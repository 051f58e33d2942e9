// Collects the changes to each input's symbols. The inputs' files themselves are never changed.
import type { Edits } from "../../objects/model.ts";
import type { Input } from "../gather/inputs.ts";
import type { Definition } from "../resolve/names.ts";

interface Changes extends Edits {
  readonly renames: Map<string, string>;
  readonly redirects: Map<string, string>;
  tablePrefix?: string;
}

export class Editor {
  private readonly changes = new Map<Input, Changes>();
  /** The archive members that are linked as objects, so that the linker cannot choose others. */
  readonly pinned = new Set<Input>();

  private changesOf(input: Input): Changes {
    const known = this.changes.get(input);
    if (known) return known;
    const changes = { renames: new Map(), redirects: new Map(), exports: new Map() };
    this.changes.set(input, changes);
    return changes;
  }

  /** The symbol of a definition once the changes have been made. */
  symbolOf({ input, symbol }: Definition): string {
    return this.changes.get(input)?.renames.get(symbol.name) ?? symbol.name;
  }

  /** Gives a definition a name that no other input has. A demangler shows the ending as a clone. */
  makePrivate({ input, symbol }: Definition): void {
    this.changesOf(input).renames.set(symbol.name, `${symbol.name}.cester${input.index}`);
  }

  /** Makes an input's uses of a symbol refer to `target`, whether or not it defines the symbol. */
  point(user: Definition, target: string): void {
    if (this.symbolOf(user) === target) return;
    const { renames, redirects } = this.changesOf(user.input);
    (user.symbol.state === "defined" ? redirects : renames).set(user.symbol.name, target);
  }

  /** Keeps an input's constructors from running by themselves, and gives the prefix of their tables. */
  detachTables(input: Input): string {
    const prefix = `cester__table_${input.index}_`;
    this.changesOf(input).tablePrefix = prefix;
    return prefix;
  }

  editsOf(input: Input): Edits | undefined {
    return this.changes.get(input);
  }
}
