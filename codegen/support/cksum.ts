// Computes what the POSIX program `cksum` prints, so that a shell script can check a file's contents.
import { lazy } from "./lazy.ts";

const POLYNOMIAL = 0x04c11db7;

const remainders = lazy(() =>
  Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? POLYNOMIAL : 0);
    return crc;
  }),
);

/** Gives the line for one file, without its line break. */
export function cksumLine(path: string, bytes: Uint8Array): string {
  const table = remainders();
  let crc = 0;
  const add = (byte: number): void => {
    crc = (crc << 8) ^ (table[(crc >>> 24) ^ byte] ?? 0);
  };
  bytes.forEach(add);
  for (let size = bytes.length; size > 0; size >>>= 8) add(size & 0xff);
  return `${~crc >>> 0} ${bytes.length} ${path}`;
}
