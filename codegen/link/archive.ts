// Reads `ar` archives. The `ar` tool cannot extract two members of one name, and libraries have them.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

export interface Member {
  readonly name: string;
  readonly bytes: Buffer;
}

const headerSize = 60;

export function readArchive(path: string): Member[] {
  const bytes = readFileSync(path);
  const magic = bytes.toString("latin1", 0, 8);
  const isThin = magic === "!<thin>\n";
  const members: Member[] = [];
  let longNames: Buffer = Buffer.alloc(0);
  // Some `.a` files are linker scripts.
  if (!isThin && magic !== "!<arch>\n") return members;
  for (let at = 8; at + headerSize <= bytes.length; at += at % 2) {
    const label = bytes.toString("utf8", at, at + 16).trimEnd();
    const size = Number.parseInt(bytes.toString("latin1", at + 48, at + 58), 10) || 0;
    const isTable = ["/", "//", "/SYM64/"].includes(label);
    let body = bytes.subarray(at + headerSize, at + headerSize + (isThin && !isTable ? 0 : size));
    let name = label.replace(/\/$/, "");
    at += headerSize + body.length;
    if (label === "//") longNames = body;
    if (/^\/\d+/.test(label)) {
      const start = Number.parseInt(label.slice(1), 10);
      name = longNames.toString("utf8", start, longNames.indexOf("/\n", start));
    } else if (label.startsWith("#1/")) {
      name = body.toString("utf8", 0, Number(label.slice(3))).replaceAll("\0", "");
      body = body.subarray(Number(label.slice(3)));
    }
    if (isTable || name.startsWith("__.SYMDEF")) continue;
    members.push({ name, bytes: isThin ? readFileSync(resolve(dirname(path), name)) : body });
  }
  return members;
}
