// Writes the dependency file of `cester run --output`, from which Make or Ninja knows when to build again.
import { format, parse } from "node:path";
import { depfileWord } from "../support/depfile.ts";
import { writeWhole } from "../support/files.ts";
import { groupWords } from "../support/words.ts";
import { wordsOf } from "./toolchain.ts";

/** The file that the user's compiler flags ask for. A compiler that links would write the same one. */
export function depfileInFlags(output: string): string | undefined {
  const groups = groupWords(["CPPFLAGS", "CFLAGS", "CXXFLAGS"].flatMap(wordsOf));
  const flags = groups.map((group) => group.join(""));
  const named = flags.flatMap((flag) => /^-(?:MF|Wp,-MM?D,)(.+)/s.exec(flag)?.[1] ?? []).at(-1);
  const beside = format({ ...parse(output), base: "", ext: ".d" });
  return named ?? (flags.some((flag) => /^-MM?D$/.test(flag)) ? beside : undefined);
}

export function writeDepfile(path: string, output: string, dependencies: readonly string[]): void {
  // This program is listed too, so that an upgrade builds the suite again.
  const words = [...dependencies, __filename].map(depfileWord);
  // Without a rule of its own, a header that has been deleted would stop Make.
  const emptyRules = words.map((word) => `${word}:\n`).join("");
  writeWhole(path, `${depfileWord(output)}: ${words.join(" \\\n ")}\n${emptyRules}`);
}
