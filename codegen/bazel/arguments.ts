import { readFileSync } from "node:fs";
import { UserError } from "../support/diagnostic.ts";

/** What a rule gives its step: a file with one `--name=value` on each line. */
export class StepArguments {
  private readonly values = new Map<string, string[]>();

  constructor([file]: readonly string[]) {
    if (file === undefined) {
      throw new UserError({ message: "this step is internal", help: "use `cester_test` in Bazel" });
    }
    for (const [, name = "", value = ""] of readFileSync(file, "utf8").matchAll(
      /^--([\w-]+)=?([^\n]*)/gm,
    )) {
      const known = this.values.get(name) ?? [];
      this.values.set(name, known);
      known.push(value);
    }
  }

  all(name: string): string[] {
    return this.values.get(name) ?? [];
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
