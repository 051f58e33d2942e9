// Reads compiler and linker command lines.
import { readIfPresent } from "./files.ts";
import { splitWords } from "./quote.ts";

/** Flags whose value is the next word, which is then not an input. */
const takesValue = new RegExp(
  `^(${[
    "-[oxILlDUTuezBAFG]|-M[FTQJ]|-X(linker|preprocessor|assembler|clang|analyzer|arch_\\w+)",
    "-include(-pch)?|-i(macros|system(-after)?|quote|dirafter|sysroot|prefix|multilib|framework)",
    "-iwith(prefix(before)?|sysroot)|-ivfsoverlay|-dump(base(-ext)?|dir)|-aux-info|-wrapper",
    "-mllvm|-target|-arch|-framework|-resource-dir|-serialize-diagnostics|--?specs",
    "--(sysroot|param|config|include|imacros|(un)?define-macro|(include|library)-directory)",
  ].join("|")})$`,
);

/** Splits words into flags, each with its value, and single inputs. */
export function groupWords(words: readonly string[]): string[][] {
  const groups: string[][] = [];
  for (let at = 0; at < words.length; ) {
    const size = takesValue.test(words[at] ?? "") ? 2 : 1;
    groups.push(words.slice(at, at + size));
    at += size;
  }
  return groups;
}

/** Replaces each `@file` by the words in that file, which may name further files. */
export function withResponseFiles(
  words: readonly string[],
  open: readonly string[] = [],
): string[] {
  return words.flatMap((word) => {
    const isNew = word.startsWith("@") && !open.includes(word);
    const text = isNew ? readIfPresent(word.slice(1)) : undefined;
    return text ? withResponseFiles(splitWords(text.toString()), [...open, word]) : [word];
  });
}

/** The folders that are given with each of `flags`, such as `-I`, in the order of `flags`. */
export function includeFolders(words: readonly string[], flags: readonly string[]): string[] {
  const groups = groupWords(words);
  return flags.flatMap((flag) =>
    groups.flatMap(([word = "", value]) =>
      word.startsWith(flag) ? (value ?? word.slice(flag.length)) : [],
    ),
  );
}

/** The flags that choose a target or an ABI. Code that we compile for a suite needs just these. */
export function targetFlags(words: readonly string[]): string[] {
  const chooses =
    /^(-m(?!no-ieee-fp)|-B|--?target|-arch$|--?i?sysroot|--?specs|--gcc-toolchain|-isystem|-nostdinc$|-fshort-|-fsanitize=memory$)/;
  return groupWords(words)
    .filter(([flag = ""]) => chooses.test(flag))
    .flat();
}

/** Keeps a relative path from being read as a flag or a response file. */
export function pathWord(path: string): string {
  return /^[-@]/.test(path) ? `./${path}` : path;
}
