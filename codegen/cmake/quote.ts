// Writes users' text as CMake arguments, and reads CMake lists.

/** One argument of a CMake command that holds exactly this text. */
export function cmakeString(text: string): string {
  // CMake reads brackets fastest, since it expands nothing inside them.
  if (!/[\]\r\n]/.test(text)) return `[[${text}]]`;
  const escaped = text
    .replace(/[\\"$]/g, "\\$&")
    .replaceAll("\n", "\\n")
    .replaceAll("\r", "\\r");
  return `"${escaped}"`;
}

/** One item of a CMake list. */
export function listItem(text: string): string {
  return text.replaceAll(";", "\\;");
}

/** The items of a CMake list, without the empty ones. */
export function splitList(text: string): string[] {
  return text
    .split(/(?<!\\);/)
    .filter((item) => item !== "")
    .map((item) => item.replaceAll("\\;", ";"));
}
