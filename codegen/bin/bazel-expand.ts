// Internal: the action of rules/bazel/private/expand.bzl.
import { StepArguments } from "../bazel/arguments.ts";
import { anchorDeclaredIncludes, including, requireDeclared } from "../bazel/includes.ts";
import { expandSource } from "../compile/expand-file.ts";
import { probeSource } from "../compile/with-fakes.ts";
import { withAdditions } from "../probe/additions.ts";
import { ProbeFailed } from "../probe/model.ts";
import { writeIfChanged } from "../support/files.ts";
import { step } from "../support/main.ts";
import { splitWords } from "../support/quote.ts";

step(async (words): Promise<number> => {
  const given = new StepArguments(words);
  const [source, output] = [given.one("source"), given.one("output")];
  const compiler = [...given.all("compiler"), ...given.all("options").flatMap(splitWords)];
  given.applyEnvironment();
  const headers = new Set(given.all("header"));
  const expanded = await expandSource(source, compiler);
  // Bazel runs the real compile itself, so here every source is asked whether it has fakes.
  const real = [...compiler, ...given.all("flag")];
  const probed = await probeSource({ source, text: expanded.text, compiler: real }).catch(
    (error: unknown) => {
      if (error instanceof ProbeFailed) process.stderr.write(error.message);
      throw error;
    },
  );
  const text = probed ? withAdditions(expanded.text, probed) : expanded.text;
  const rewrote = expanded.rewrote || probed !== undefined;
  for (const path of expanded.inlined) requireDeclared(path, source, headers);
  const generated = given.one("generated");
  const original = given.has("include") && !rewrote ? including(source, generated) : undefined;
  writeIfChanged(output, original ?? anchorDeclaredIncludes(text, source, headers, generated));
  return 0;
});
