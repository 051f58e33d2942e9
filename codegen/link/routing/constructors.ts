// A constructor that ran before `main` would change what every test file sees. So those of a test
// file, and of archive members that only some files need, run in the workers of those files.
import { type Input, mentions } from "../gather/inputs.ts";
import type { Start } from "./dispatch.ts";
import type { Draft } from "./draft.ts";

/** A table with no priority in its name runs after all that have one. Destructors are registered first, so that they run last. */
const priorityOf = (section: string): number =>
  Number(section.split(".")[2] ?? 2 ** 16) - (section.startsWith(".fini") ? 2 ** 17 : 0);

const runsInSupervisor = (file: Input): boolean =>
  mentions(file, "cester__run_all") || file.marks.records.some(({ kind }) => kind === "reporter");

export function separateConstructors(
  { resolved, editor, dispatch }: Draft,
  main: Input | undefined,
): void {
  const { programs, linked } = resolved;
  if (programs.length < 2) return;
  const tablesOf = (input: Input): (Start["tables"][number] & { priority: number })[] => {
    if (!input.hasConstructor || linked.get(input)?.length === programs.length) return [];
    return input.contents.ask("startTables").map((section, index) => ({
      symbol: `${editor.detachTables(input)}${index}`,
      isForExit: section.startsWith(".fini"),
      priority: priorityOf(section),
    }));
  };
  for (const { file, inputs } of programs) {
    const tables = [...inputs.keys()].flatMap(tablesOf).sort((a, b) => a.priority - b.priority);
    if (file === undefined || tables.length === 0) continue;
    dispatch.starts.set(file.label, { tables, isEarly: file === main || runsInSupervisor(file) });
  }
}
