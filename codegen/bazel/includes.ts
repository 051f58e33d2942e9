// Relates the includes of a source to the headers that its suite declares.
import { posix } from "node:path";
import { anchorIncludes } from "../compile/includes.ts";
import { prelude } from "../expand/prelude.ts";
import { UserError } from "../support/diagnostic.ts";

/** A generated file's path starts below `generated`, since path mapping renames that folder. */
function includePath(path: string, generated: string): string | undefined {
  if (path.includes('"')) return undefined;
  return path.startsWith(`${generated}/`) ? path.slice(generated.length + 1) : path;
}

/** Gives a text that includes `source`, or undefined if no `#include` can name it. */
export function including(source: string, generated: string): string | undefined {
  const path = includePath(source, generated);
  return path && `${prelude(source)}#include "${path}"\n`;
}

/** Names by its whole path each header that the compiler would have found beside `source`. */
export function anchorDeclaredIncludes(
  expanded: Buffer,
  source: string,
  headers: ReadonlySet<string>,
  generated: string,
): Buffer {
  const locate = (name: string): string | undefined => {
    const path = posix.join(posix.dirname(source), name);
    return headers.has(path) ? includePath(path, generated) : undefined;
  };
  return anchorIncludes(expanded, locate).text;
}

/** Outside a sandbox an undeclared file can be read, and Bazel would then miss every edit to it. */
export function requireDeclared(path: string, source: string, headers: ReadonlySet<string>): void {
  if (posix.isAbsolute(path)) return;
  // A generated folder is declared as a whole.
  for (let part = posix.normalize(path); part !== "."; part = posix.dirname(part)) {
    if (headers.has(part)) return;
  }
  throw new UserError({
    message: `this file includes ${path}, which its suite does not declare`,
    place: { file: source },
    help: "add that file to `textual_hdrs`, or depend on the library that has it",
  });
}
