// Internal: the action of rules/bazel/private/expand.bzl.
import { StepArguments } from "../bazel/arguments.ts";
import { anchorDeclaredIncludes, including, requireDeclared } from "../bazel/includes.ts";
import { expandSource } from "../compile/expand-file.ts";
import { writeIfChanged } from "../support/files.ts";
import { step } from "../support/main.ts";
import { splitWords } from "../support/quote.ts";

step(async (words): Promise<number> => {
  const given = new StepArguments(words);
  const [source, output] = [given.one("source"), given.one("output")];
  const compiler = [...given.all("compiler"), ...given.all("options").flatMap(splitWords)];
  given.applyEnvironment();
  const headers = new Set(given.all("header"));
  const { text, rewrote, inlined } = await expandSource(source, compiler);
  for (const path of inlined) requireDeclared(path, source, headers);
  const generated = given.one("generated");
  const original = given.has("include") && !rewrote ? including(source, generated) : undefined;
  writeIfChanged(output, original ?? anchorDeclaredIncludes(text, source, headers, generated));
  return 0;
});
