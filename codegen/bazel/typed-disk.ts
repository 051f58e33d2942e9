// Bazel runs the compiler itself, so a suite's objects get their type tables as the link step reads them.
import { Disk } from "../support/disk.ts";
import { withTypeTable } from "../types/notes.ts";

export class TypedDisk extends Disk {
  private readonly own: ReadonlySet<string>;

  constructor(own: readonly string[]) {
    super();
    this.own = new Set(own);
  }

  override read(path: string): Buffer | undefined {
    const bytes = super.read(path);
    return bytes && this.own.has(path) ? withTypeTable(bytes, path) : bytes;
  }
}
