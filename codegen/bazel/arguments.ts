// Reads the arguments that a rule in rules/bazel/private gives to its action.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { UserError } from "../support/diagnostic.ts";

/** Old Bazel takes the bytes of a name for Latin-1, and encodes each of them as UTF-8 again. */
function decode(bytes: Buffer): string {
  const text = bytes.toString();
  const once = Buffer.from(text, "latin1");
  return once.toString("latin1") === text && isUtf8(once) ? once.toString() : text;
}

export const notForUsers = (): UserError =>
  new UserError({ message: "this step is internal", help: "use `cester_test` in Bazel" });

/** What a rule gives its step: files with one `--name=value` on each line. */
export class StepArguments {
  private readonly values = new Map<string, string[]>();

  constructor(files: readonly string[]) {
    if (files.length === 0) throw notForUsers();
    const text = files.map((file) => decode(readFileSync(file))).join("\n");
    for (const [, name = "", value = ""] of text.matchAll(/^--([\w-]+)=?([^\n]*)/gm)) {
      const known = this.values.get(name) ?? [];
      this.values.set(name, known);
      known.push(value);
    }
  }

  all(name: string): string[] {
    return this.values.get(name) ?? [];
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  one(name: string): string {
    return this.all(name)[0] ?? "";
  }

  /** Gives the tools that this step starts the variables that their toolchain asks for. */
  applyEnvironment(): void {
    for (const setting of this.all("env")) {
      const equals = setting.indexOf("=");
      process.env[setting.slice(0, equals)] = setting.slice(equals + 1);
    }
  }
}
