/* POSIX: ELF sections and symbols. The structs are spelt out because macOS has no <elf.h>, and
 * because the single header would show all of its names to the test file. */
#include "elf.h"

#include "../../base/chars.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define SECTION_IS_COMPRESSED 0x800u
#define SYMBOL_OF_VARIABLE 1
#define SYMBOL_OF_FUNCTION 2

struct elf_header {
  char identity[24];
  size_t entry, segments_at, sections_at;
  unsigned flags;
  unsigned short sizes[4], section_count, names_index;
};

struct elf_section_header {
  unsigned name, type;
  size_t flags, address, offset, size;
  unsigned link, info;
  size_t alignment, entry_size;
};

struct elf_symbol {
  unsigned name;
#if defined(__LP64__) || defined(_LP64)
  unsigned char info, unused[3];
  size_t value, size;
#else
  size_t value, size;
  unsigned char info, unused[3];
#endif
};

struct byte_range map_elf(const char *path) {
  struct byte_range file = {NULL, NULL};
  int descriptor = open(path, O_RDONLY);
  long size = descriptor < 0 ? 0 : (long)lseek(descriptor, 0, SEEK_END);
  void *bytes = size > (long)sizeof(struct elf_header)
                    ? mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE, descriptor, 0)
                    : MAP_FAILED;
  if (descriptor >= 0) close(descriptor);
  if (bytes == MAP_FAILED) return file;
  if (memcmp(bytes, "\177ELF", 4) != 0) return munmap(bytes, (size_t)size), file;
  file.at = (const unsigned char *)bytes;
  file.end = file.at + size;
  return file;
}

void unmap_elf(struct byte_range file) {
  if (file.at) munmap((void *)file.at, (size_t)(file.end - file.at));
}

static struct byte_range part_of_file(struct byte_range file, size_t offset, size_t size) {
  size_t whole = (size_t)(file.end - file.at);
  if (offset > whole || size > whole - offset) offset = size = 0;
  file.at += offset;
  file.end = file.at + size;
  return file;
}

const char *elf_string(struct byte_range strings, size_t offset) {
  int is_inside = offset < (size_t)(strings.end - strings.at) && strings.end[-1] == '\0';
  return is_inside ? (const char *)strings.at + offset : "";
}

struct byte_range elf_section(struct byte_range file, const char *name) {
  const struct elf_header *header = (const struct elf_header *)(const void *)file.at;
  const struct elf_section_header *each, *end;
  struct byte_range table, names;
  if (!header) return file;
  table = part_of_file(file, header->sections_at, header->section_count * sizeof *each);
  each = (const struct elf_section_header *)(const void *)table.at;
  end = (const struct elf_section_header *)(const void *)table.end;
  if (header->names_index >= end - each) return part_of_file(file, 0, 0);
  names = part_of_file(file, each[header->names_index].offset, each[header->names_index].size);
  for (; each < end; each++) {
    if (equal(elf_string(names, each->name), name) && !(each->flags & SECTION_IS_COMPRESSED))
      return part_of_file(file, each->offset, each->size);
  }
  return part_of_file(file, 0, 0);
}

const char *elf_symbol_at(struct byte_range file, size_t address, size_t *inside) {
  struct byte_range table = elf_section(file, ".symtab"), names = elf_section(file, ".strtab");
  const char *found = "";
  if (table.at == table.end)
    table = elf_section(file, ".dynsym"), names = elf_section(file, ".dynstr");
  for (; (size_t)(table.end - table.at) >= sizeof(struct elf_symbol);
       table.at += sizeof(struct elf_symbol)) {
    const struct elf_symbol *each = (const struct elf_symbol *)(const void *)table.at;
    int kind = each->info & 0xF;
    if (kind != SYMBOL_OF_VARIABLE && kind != SYMBOL_OF_FUNCTION) continue;
    if (!each->value || (address != each->value && address - each->value >= each->size)) continue;
    /* Of several names for one thing, the shortest is most often the public one. */
    if (*found && strlen(elf_string(names, each->name)) >= strlen(found)) continue;
    found = elf_string(names, each->name);
    *inside = address - each->value;
  }
  return found;
}
