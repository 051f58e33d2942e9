/* POSIX: mends a fault of GNU `addr2line` up to release 2.40. In a DWARF 5 line table, each
 * sequence of rows starts in file 1, and the tool takes that for file 0, which is the compiled
 * source. So it places a header's inline function, or a `#line`, in the wrong file. */
#include "../stack.h"

#include "../../base/chars.h"
#include "../../base/text.h"
#include "elf.h"

#include <string.h>

/* The numbers are those of the DWARF 5 standard. */
enum { CONTENT_PATH = 1, CONTENT_FOLDER = 2 };
enum {
  FORM_DATA2 = 5,
  FORM_STRING = 8,
  FORM_DATA1 = 11,
  FORM_UDATA = 15,
  FORM_DATA16 = 30,
  FORM_LINE_STRP = 31
};
enum {
  LINE_EXTENDED,
  LINE_COPY,
  LINE_ADVANCE_PC,
  LINE_SET_FILE = 4,
  LINE_CONST_ADD_PC = 8,
  LINE_FIXED_ADVANCE_PC
};
enum { LINE_END_SEQUENCE = 1, LINE_SET_ADDRESS };

/* Each of these reads from the front of a range, and gives 0 once that is empty. */

static struct byte_range take_bytes(struct byte_range *from, size_t size) {
  struct byte_range taken = *from;
  if (size < (size_t)(from->end - from->at)) taken.end = taken.at + size;
  from->at = taken.end;
  return taken;
}

static size_t take_fixed(struct byte_range *from, size_t size) {
  const unsigned one = 1;
  struct byte_range bytes = take_bytes(from, size);
  size_t value = 0;
  while (bytes.at < bytes.end)
    value = value << 8 | (*(const char *)&one ? *--bytes.end : *bytes.at++);
  return value;
}

static size_t take_leb128(struct byte_range *from) {
  size_t value = 0, byte, shift = 0;
  do {
    byte = take_fixed(from, 1);
    if (shift < 8 * sizeof value) value |= (byte & 0x7F) << shift;
    shift += 7;
  } while (byte & 0x80);
  return value;
}

struct table_entry {
  const char *path;
  size_t folder;
};

/* Reads a table of folders or of files, and gives one entry. Its path is empty if there is none. */
static struct table_entry take_entry(struct byte_range *from, struct byte_range strings,
                                     size_t wanted) {
  struct table_entry entry = {"", 0};
  size_t fields = take_fixed(from, 1), count, index, field;
  const struct byte_range formats = *from;
  for (field = 0; field < 2 * fields; field++) take_leb128(from);
  for (count = take_leb128(from), index = 0; index < count && fields && from->at < from->end;
       index++) {
    struct byte_range format = formats;
    for (field = 0; field < fields; field++) {
      size_t content = take_leb128(&format), form = take_leb128(&format), number = 0;
      const char *text = "";
      if (form == FORM_LINE_STRP) {
        text = elf_string(strings, take_fixed(from, 4));
      } else if (form == FORM_STRING) {
        text = (const char *)from->at;
        while (take_fixed(from, 1)) continue;
      } else if (form == FORM_UDATA) {
        number = take_leb128(from);
      } else {
        number = take_fixed(from, form == FORM_DATA1    ? 1
                                  : form == FORM_DATA2  ? 2
                                  : form == FORM_DATA16 ? 16
                                                        : (size_t)-1);
      }
      if (index == wanted && content == CONTENT_PATH && from->at < from->end) entry.path = text;
      if (index == wanted && content == CONTENT_FOLDER) entry.folder = number;
    }
  }
  return entry;
}

struct line_table {
  size_t instruction_size, line_range, first_special;
  /* How many operands each standard opcode has. */
  struct byte_range operand_counts;
  /* These two start at the table of folders, and at the opcodes. */
  struct byte_range names, program;
};

/* Returns 0 if the table is of another version. */
static int take_line_table(struct byte_range *from, struct line_table *table) {
  struct byte_range unit = take_bytes(from, take_fixed(from, 4));
  if (take_fixed(&unit, 2) != 5) return 0;
  take_bytes(&unit, 2);
  table->names = take_bytes(&unit, take_fixed(&unit, 4));
  table->program = unit;
  table->instruction_size = take_fixed(&table->names, 1);
  take_bytes(&table->names, 3);
  table->line_range = take_fixed(&table->names, 1);
  table->first_special = take_fixed(&table->names, 1);
  table->operand_counts = take_bytes(&table->names, table->first_special - 1);
  /* The byte after the names lets `take_entry` tell a whole last entry from one that is cut off. */
  if (table->names.end < unit.end) table->names.end++;
  return table->line_range > 0;
}

static void put_file(struct text *path, const struct line_table *table, struct byte_range strings,
                     size_t index) {
  struct byte_range rest = table->names, folders = rest;
  const char *root = take_entry(&rest, strings, 0).path;
  struct table_entry file = take_entry(&rest, strings, index);
  const char *folder = take_entry(&folders, strings, file.folder).path;
  text_clear(path);
  if (*file.path != '/' && *folder != '/' && file.folder) text_format(path, "%s/", root);
  if (*file.path != '/') text_format(path, "%s/", folder);
  text_put(path, file.path);
}

/* Runs the table's program, and follows only the address and the file. */
static int is_in_file_one(const struct line_table *table, size_t wanted) {
  struct byte_range program = table->program;
  size_t address = 0, file = 1, row_address = 0, row_file = 0;
  while (program.at < program.end) {
    size_t opcode = take_fixed(&program, 1), extended = 0, count;
    int is_special = opcode >= table->first_special;
    if (is_special || opcode == LINE_CONST_ADD_PC) {
      address += ((is_special ? opcode : 255) - table->first_special) / table->line_range *
                 table->instruction_size;
    } else if (opcode == LINE_EXTENDED) {
      struct byte_range operands = take_bytes(&program, take_leb128(&program));
      extended = take_fixed(&operands, 1);
      if (extended == LINE_SET_ADDRESS) address = take_fixed(&operands, sizeof address);
    } else if (opcode == LINE_ADVANCE_PC) {
      address += take_leb128(&program) * table->instruction_size;
    } else if (opcode == LINE_FIXED_ADVANCE_PC) {
      address += take_fixed(&program, 2);
    } else if (opcode == LINE_SET_FILE) {
      file = take_leb128(&program);
    } else if (opcode <= (size_t)(table->operand_counts.end - table->operand_counts.at)) {
      for (count = table->operand_counts.at[opcode - 1]; count > 0; count--) take_leb128(&program);
    }
    if (!is_special && opcode != LINE_COPY && extended != LINE_END_SEQUENCE) continue;
    /* The linker leaves the rows of code that it has dropped at address 0. */
    if (row_file == 1 && row_address && row_address <= wanted && wanted < address) return 1;
    row_address = address, row_file = file;
    if (extended == LINE_END_SEQUENCE) address = row_file = 0, file = 1;
  }
  return 0;
}

int platform_mend_file(const struct code_place *place, const char *named, struct text *path) {
  struct byte_range file = map_elf(text_string(&place->module));
  struct byte_range tables = elf_section(file, ".debug_line"),
                    strings = elf_section(file, ".debug_line_str");
  struct line_table table;
  int is_found = 0;
  while (!is_found && tables.at < tables.end) {
    if (!take_line_table(&tables, &table)) continue;
    put_file(path, &table, strings, 0);
    is_found =
        equal(base_name(path->data), base_name(named)) && is_in_file_one(&table, place->offset);
  }
  if (is_found) put_file(path, &table, strings, 1);
  unmap_elf(file);
  return is_found;
}
