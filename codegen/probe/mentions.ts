// Tells cheaply, from the text alone, whether a file may need a probe.
import { dirname, isAbsolute, join } from "node:path";
import { isOurHeader } from "../lex/directives.ts";
import type { Disk } from "../support/disk.ts";

export interface Mentions {
  readonly cester: boolean;
  readonly fakes: boolean;
  readonly equality: boolean;
}

const includeLine = /^[ \t]*#[ \t]*include[ \t]*(["<])([^">\n]+)/gm;

/** Looks at the source and at the headers that it includes, which may hold helpers and macros. */
export function findMentions(
  text: string,
  source: string,
  folders: readonly string[],
  disk: Disk,
): Mentions {
  const found = { cester: false, fakes: false, equality: false };
  const texts = new Map<string, string | undefined>([[source, text]]);
  const read = (path: string): boolean => {
    if (!texts.has(path)) texts.set(path, disk.read(path)?.toString("latin1"));
    return texts.get(path) !== undefined;
  };
  // The loop also reaches the files that `read` adds while it runs.
  for (const [path, whole = ""] of texts) {
    // The expander's prelude would make every source look like a test file.
    const own =
      path === source ? whole.slice(whole.indexOf("\n", whole.indexOf("#line 1 "))) : whole;
    const isOfTests = /cester/i.test(own);
    found.cester ||= isOfTests;
    found.fakes ||= isOfTests && /\b(CESTER_FAKE|cester_expect|cester_allow)\b/.test(own);
    found.equality ||= isOfTests && /\bcester_assert_(eq|ne)\b/.test(own);
    for (const [, bracket, written = ""] of own.matchAll(includeLine)) {
      const name = Buffer.from(written, "latin1").toString();
      // Following every angle bracket would read the whole of a large library.
      if (isOurHeader(name) || (bracket === "<" && !isOfTests && path !== source)) continue;
      const places = bracket === "<" ? folders : [dirname(path), ...folders];
      if (isAbsolute(name)) read(name);
      else places.some((folder) => read(join(folder, name)));
    }
  }
  return found;
}
