// Finds the names that the runtime declares for itself at file scope. It reads only the plain C that
// the runtime is written in; a test has a compiler confirm that none was missed.
import { Kind, type Token, tokensIn } from "../lex/lexer.ts";

export interface PrivateNames {
  /** Functions, variables, types, enumerators and macros. */
  readonly ordinary: ReadonlySet<string>;
  /** What follows `struct` or `enum`. */
  readonly tags: ReadonlySet<string>;
}

export const isTagKeyword = (text: string | undefined): boolean =>
  text === "struct" || text === "enum" || text === "union";

/** A macro that is defined only `#ifndef` is a system's switch. */
function macrosOf(text: string): string[] {
  return [...text.matchAll(/^#define (\w+)/gm)]
    .map(([, name = ""]) => name)
    .filter((name) => !text.includes(`#ifndef ${name}\n#define`));
}

function enumeratorsOf(words: readonly string[]): string[] {
  const bodies = words.join(" ").matchAll(/\benum (?:\w+ )?\{ ([^}]*)/g);
  return [...bodies].flatMap(([, body = ""]) => body.match(/(?<=^|, )\w+/g) ?? []);
}

/** The declarators of each `static` or `typedef` outside any braces. */
function declaredIn(words: readonly string[]): string[] {
  const names: string[] = [];
  let depth = 0;
  let state: "public" | "private" | "initialiser" = "public";
  for (const [at, word] of words.entries()) {
    const next = words[at + 1] ?? "";
    if (/^[({[]$/.test(word)) {
      // A pointer to a function has its name inside the first parentheses.
      if (depth === 0 && state === "private" && word + next === "(*")
        names.push(words[words[at + 2] === "const" ? at + 3 : at + 2] ?? "");
      // The body of a function ends its declaration.
      if (depth++ === 0 && word === "{" && words[at - 1] === ")") state = "public";
    } else if (/^[)}\]]$/.test(word)) depth--;
    else if (depth > 0) continue;
    else if (word === ";") state = "public";
    else if (/^(static|typedef|INTERNAL|ENTRY_POINT)$/.test(word)) state = "private";
    else if (word === "CESTER__KEEP") names.push(words[at + 2] ?? "");
    else if (word === "=" && state === "private") state = "initialiser";
    else if (word === "," && state === "initialiser") state = "private";
    else if (state === "private" && /^\w/.test(word) && /^[(;,=[]$/.test(next)) {
      if (next + (words[at + 2] ?? "") !== "(*") names.push(word);
    }
  }
  return names;
}

export function privateNames(text: string): PrivateNames {
  const words = tokensIn(text, 0, text.length)
    .filter(({ kind }: Token) => kind !== Kind.Directive)
    .map((token) => token.text);
  const isOurs = (name: string): boolean => !/^(_|cester|CESTER)/.test(name);
  const ordinary = [...macrosOf(text), ...enumeratorsOf(words), ...declaredIn(words)];
  const tags = words.filter((_, at) => isTagKeyword(words[at - 1]) && words[at + 1] === "{");
  return { ordinary: new Set(ordinary.filter(isOurs)), tags: new Set(tags.filter(isOurs)) };
}
