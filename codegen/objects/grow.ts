// Gives a section of data longer contents. They go in new space, so that nothing else has to move.
import { Bytes, padded } from "./bytes.ts";
import { openElf } from "./elf-layout.ts";
import { commandsOf } from "./macho.ts";
import type { Format, ObjectFile } from "./model.ts";

type Grower = (file: Bytes, section: number, contents: Buffer) => Buffer;

const growElf: Grower = ({ buffer, label }, section, contents) => {
  const { file, headers, layout, addressSize } = openElf(buffer, label);
  const { position } = file.entry(headers, section);
  const out = file.with(padded(buffer));
  out.write(position + layout.header.offset, addressSize, out.buffer.length);
  out.write(position + layout.header.size, addressSize, contents.length);
  return Buffer.concat([out.buffer, contents]);
};

/** The symbols must stay at the end of the file, so the contents go just before them. */
const growCoff: Grower = (file, section, contents) => {
  const header = 20 + file.u16(16) + 40 * section;
  const symbols = file.u32(8);
  const out = file.with(padded(file.slice(0, symbols)));
  out.write(header + 16, 4, contents.length);
  out.write(header + 20, 4, out.buffer.length);
  out.write(8, 4, out.buffer.length + contents.length);
  return Buffer.concat([out.buffer, contents, file.buffer.subarray(symbols)]);
};

/** An object's sections have addresses in its one segment, so this one moves to the segment's end. */
const growMachO: Grower = (file, section, contents) => {
  const [segment = 0] = commandsOf(file, 0x19);
  const [table = 0] = commandsOf(file, 0x2);
  const header = segment + 72 + 80 * section;
  const out = file.with(padded(file.buffer));
  const intoSegment = out.buffer.length - file.unsigned(segment + 40, 8);
  const address = Math.ceil(Math.max(file.unsigned(segment + 32, 8), intoSegment) / 8) * 8;
  const distance = address - file.unsigned(header + 32, 8);
  file.records(file.u32(table + 8), file.u32(table + 12), 16, (at) => {
    if (file.u8(at + 5) === section + 1) out.write(at + 8, 8, file.unsigned(at + 8, 8) + distance);
  });
  out.write(header + 32, 8, address);
  out.write(header + 40, 8, contents.length);
  out.write(header + 48, 4, out.buffer.length);
  out.write(segment + 32, 8, address + contents.length);
  out.write(segment + 48, 8, intoSegment + contents.length);
  return Buffer.concat([out.buffer, contents]);
};

const growers: Record<Format, Grower> = { elf: growElf, coff: growCoff, macho: growMachO };

/** Gives the bytes of a copy of the object. `section` is an index, of a section with no relocations. */
export function growSection(
  object: ObjectFile,
  label: string,
  section: number,
  contents: Buffer,
): Buffer {
  return growers[object.format](new Bytes(object.bytes, label), section, contents);
}
