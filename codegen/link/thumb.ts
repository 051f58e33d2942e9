// On Arm, the low bit of a function's address says that it is Thumb code. `nm` hides that bit.

const armMachine = 40;
const symbolTable = 2;
const sectionSize = 40;
const symbolSize = 16;

/** 1 if `name` is a Thumb function of this ELF object, and otherwise 0. */
export function thumbBit(bytes: Buffer, name: string): number {
  const isLittle = bytes[5] === 1;
  const half = (at: number): number => (isLittle ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at));
  const word = (at: number): number => (isLittle ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
  if (half(18) !== armMachine) return 0;
  const section = (index: number): number => word(32) + index * sectionSize;
  let table = section(0);
  while (word(table + 4) !== symbolTable) table += sectionSize;
  const strings = word(section(word(table + 24)) + 16);
  for (let at = word(table + 16); at < word(table + 16) + word(table + 20); at += symbolSize) {
    const start = strings + word(at);
    if (bytes.toString("utf8", start, bytes.indexOf(0, start)) === name) return word(at + 4) & 1;
  }
  return 0;
}
