// Stops the build where one binary cannot give each test file the program that it would be alone.
import { UserError } from "../../support/diagnostic.ts";
import { isTestFile } from "../gather/inputs.ts";
import { nameInSource } from "../gather/mangling.ts";
import { bind, isCallable, isOptional, samplePrograms, stubsOf } from "../resolve/bindings.ts";
import { disagreement } from "../resolve/copies.ts";
import type { Name } from "../resolve/names.ts";
import type { Resolved } from "../resolve/resolve.ts";

/** Code under test that calls such a function fails only the case that reaches it, as it would alone. */
function refuseBorrowing(resolved: Resolved, name: Name): void {
  const stubs = stubsOf(name);
  if (stubs.length < 2) return;
  const isFunction = stubs.every(isCallable);
  for (const user of name.references) {
    if (
      !resolved.linked.has(user.input) ||
      isOptional(user) ||
      (isFunction && !isTestFile(user.input))
    )
      continue;
    const lacking = samplePrograms(resolved, name, user.input).find(
      (program) => bind(resolved, program, name) === "absent" && !program.mockOf(name.text),
    );
    if (lacking === undefined) continue;
    throw new UserError({
      message: `this file needs \`${nameInSource(name.text)}\`, which only other test files define, and several do`,
      place: { file: lacking.file?.label ?? "" },
      notes: stubs
        .slice(0, 2)
        .map(({ input }) => ({ message: "one definition is here", place: { file: input.label } })),
      help: "define it in this file too, or once for all the files in a source with no cases",
    });
  }
}

/** A static C++ library is bound to one `operator new` and one `operator delete` for the whole binary. */
function refuseOwnAllocator(resolved: Resolved, name: Name): void {
  const library = resolved.names.libraryOf(name.text);
  const isReplaced = /^_Z(n[wa]|d[la])/.test(name.text) && name.inTestFiles.size > 0;
  if (!isReplaced || library?.file.kind !== "archive" || resolved.programs.length < 2) return;
  const error = disagreement(resolved, name, library.file.path, "is a static C++ library");
  const help =
    "link the C++ library dynamically, or put the file that replaces `operator new` or `operator delete` in a suite of its own";
  throw new UserError({ ...error.diagnostic, help });
}

/** The linker joins all sections of one name into one table, from `__start_NAME` to `__stop_NAME`. */
function refuseSharedTable({ linked, programs }: Resolved, { text, references }: Name): void {
  // Sanitizers and coverage keep tables of their own, whose names are reserved.
  const table = /^__start_(?!_|asan_|hwasan_)(.+)/.exec(text)?.[1];
  if (table === undefined) return;
  const readers = new Set(references.flatMap(({ input }) => linked.get(input) ?? []));
  for (const [input, holders] of linked) {
    if (holders.length === programs.length || !input.contents.ask("hasSection", table)) continue;
    const other = [...readers].find(({ inputs }) => !inputs.has(input))?.file;
    if (other === undefined) continue;
    throw new UserError({
      message: `${other.label} would also see this file's entries in the section \`${table}\``,
      place: { file: input.label },
      help: "put the two in separate suites, or move the entries to a source with no cases",
    });
  }
}

export function refuseInterference(resolved: Resolved): void {
  for (const name of resolved.contested) {
    refuseBorrowing(resolved, name);
    refuseOwnAllocator(resolved, name);
  }
  for (const name of resolved.names.all()) refuseSharedTable(resolved, name);
}
