/* POSIX: reads the sections of a program or a shared library of this machine, if it is ELF. */
#ifndef CESTER__PLATFORM_POSIX_ELF_H
#define CESTER__PLATFORM_POSIX_ELF_H

#include "../../base/config.h"

/* Some of a file's bytes. */
struct byte_range {
  const unsigned char *at, *end;
};

/* The range is empty if the file cannot be read or is not ELF. */
INTERNAL struct byte_range map_elf(const char *path);
INTERNAL void unmap_elf(struct byte_range file);
/* The range is empty if the section is missing or compressed. */
INTERNAL struct byte_range elf_section(struct byte_range file, const char *name);
/* The string at an offset of a section, or "" if there is none. */
INTERNAL const char *elf_string(struct byte_range strings, size_t offset);
/* The function or variable that holds an address, or "". `*inside` is how far into it that is. */
INTERNAL const char *elf_symbol_at(struct byte_range file, size_t address, size_t *inside);

#endif
