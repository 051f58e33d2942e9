// Puts what a probe has learnt into the text of a source.
import type { Additions } from "./model.ts";

/** The first line of `text` names the source, and stays first. */
export function withAdditions(text: Buffer, { prelude, ending }: Additions): Buffer {
  const rest = text.indexOf("\n") + 1;
  const parts = [text.subarray(0, rest), prelude, text.subarray(rest), ending];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}
