// The one place where users' text becomes a literal of C or of the shell.

/** A C string literal that holds exactly these bytes; text is taken as UTF-8. */
export function cString(text: string | Uint8Array): string {
  let literal = '"';
  for (const byte of Buffer.from(text)) {
    const letter = String.fromCharCode(byte);
    // `?` is escaped because two of them may start a trigraph.
    if ('"\\?'.includes(letter)) literal += `\\${letter}`;
    else if (byte >= 0x20 && byte < 0x7f) literal += letter;
    else literal += `\\${byte.toString(8).padStart(3, "0")}`;
  }
  return `${literal}"`;
}

/** One word of a POSIX shell command. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** One word of a compiler or linker response file. */
export function responseWord(text: string): string {
  return text === "" ? '""' : text.replace(/[\s"'\\]/g, "\\$&");
}

/** Splits a response file, or flags such as `CFLAGS`, into words. Nothing is expanded. */
export function splitWords(text: string): string[] {
  const words = text.match(/(?:\\[\s\S]|"(?:\\[\s\S]|[^"\\])*"|'[^']*'|[^\s"'\\])+/g) ?? [];
  return words.map((word) =>
    word.replace(
      /\\([\s\S])|"((?:\\[\s\S]|[^"\\])*)"|'([^']*)'/g,
      (_, escaped?: string, double?: string, single?: string) =>
        escaped ?? double?.replace(/\\(["\\$`])/g, "$1") ?? single ?? "",
    ),
  );
}
