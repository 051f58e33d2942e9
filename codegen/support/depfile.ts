// Reads and writes Make-style dependency files, as gcc and clang do.

export function depfileWord(path: string): string {
  return path.replace(/[ #]/g, "\\$&").replaceAll("$", () => "$$");
}

const endOfTargets = /:(\s|$)/;

/** The prerequisites of the first rule. */
export function dependenciesIn(text: string): string[] {
  const rule = text.replace(/\\\r?\n/g, " ").split("\n")[0] ?? "";
  const words = rule.slice(rule.search(endOfTargets) + 1).match(/(?:\\[ #]|\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"));
}

/** Gives the first rule of `text` with other prerequisites. */
export function withDependencies(text: string, paths: readonly string[]): string {
  const targets = text.slice(0, text.search(endOfTargets));
  return `${targets}: ${[...new Set(paths)].map(depfileWord).join(" \\\n ")}\n`;
}
