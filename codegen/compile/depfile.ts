// Make-style dependency files, as gcc and clang write them.

export function depfileWord(path: string): string {
  return path.replace(/[ #]/g, "\\$&").replaceAll("$", () => "$$");
}

/** The prerequisites of the first rule. */
export function dependenciesIn(text: string): string[] {
  const rule = text.replace(/\\\r?\n/g, " ").split("\n")[0] ?? "";
  const words = rule.slice(rule.search(/:(\s|$)/) + 1).match(/(?:\\[ #]|\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"));
}
