// Turns the bytes of a file into text that the lexer and a compiler read alike. No encoding is guessed.
import { isUtf8 } from "node:buffer";
import { UserError } from "../support/diagnostic.ts";
import { limits, overLimit } from "./limits.ts";

export interface Decoded {
  /** One character for each byte, with LF line ends. */
  readonly text: string;
  /** This is set if a compiler might misread the original bytes, and so must be given `text`. */
  readonly repaired: boolean;
}

function refuse(file: string, what: string): UserError {
  return new UserError({
    message: `the file is ${what}`,
    place: { file },
    help: "save it as UTF-8",
  });
}

/** Converts a file whose byte-order mark says that it is in UTF-16. */
function narrow(path: string, bytes: Buffer): Buffer {
  const mark = bytes.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff") throw refuse(path, "in UTF-32");
  if (!/^(fffe|feff)/.test(mark)) return bytes;
  try {
    const encoding = mark.startsWith("ff") ? "utf-16le" : "utf-16be";
    return Buffer.from(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    throw refuse(path, "in UTF-16, and damaged");
  }
}

/** The encodings in which a character can end in an ASCII byte, by the names that compilers take. */
const doubleByte: readonly [RegExp, string][] = [
  [/^(shift.?jis|sjis|(cp|ms)932|windows-31j)/i, "shift_jis"],
  [/^(gbk|gb18030|(cp|ms)936)/i, "gb18030"],
  [/^(big.?5|cp950)/i, "big5"],
];

const rawStringOrCharacters = /R"([^\s()\\]{0,16})\(.*?\)\1"|[\x80-\xff]+[@-~]/gs;

const universalName = (letter: string): string =>
  `\\U${letter.codePointAt(0)?.toString(16).padStart(8, "0")}`;

/** Spells out each character that ends in an ASCII byte, which the lexer would take for `\` or `{`. */
function withUniversalNames(text: string, charset: string): string {
  const encoding = doubleByte.find(([names]) => names.test(charset))?.[1];
  if (encoding === undefined) return text;
  const decoder = new TextDecoder(encoding);
  return text.replace(rawStringOrCharacters, (bytes, delimiter?: string) => {
    const letters = decoder.decode(Buffer.from(bytes, "latin1"));
    const isPlain = delimiter !== undefined || letters.at(-1) === bytes.at(-1);
    return isPlain ? bytes : letters.replace(/\P{ASCII}/gu, universalName);
  });
}

/** `charset` is the value of the compiler's `-finput-charset`. */
export function decode(path: string, input: Uint8Array, charset = ""): Decoded {
  if (input.length > limits.fileBytes.most) throw overLimit(limits.fileBytes, { file: path });
  const given = Buffer.from(input.buffer, input.byteOffset, input.length);
  const bytes = narrow(path, given);
  const saved = bytes.toString("latin1").replaceAll("\r\n", "\n");
  // Old editors leave a lone CR as a line end, and Ctrl-Z at the end of the file.
  let text = saved.replace(/^(?:\xef\xbb\xbf)+/, "").replaceAll("\r", "\n");
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  return { text: withUniversalNames(text, charset), repaired: bytes !== given || text !== saved };
}

/**
 * Decodes the lexer's text for display: as UTF-8 if it is valid UTF-8, and otherwise as Latin-1.
 */
export function readable(text: string): string {
  if (!/[\x80-\xff]/.test(text)) return text;
  const bytes = Buffer.from(text, "latin1");
  return isUtf8(bytes) ? bytes.toString() : text;
}
