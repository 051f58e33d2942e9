/* Internal: points the references of the user's shared libraries at the slots of mocked functions.
 * If the program defined those functions instead, the C and C++ libraries would call the mocks too.
 */
#ifndef CESTER__IMPORTS_H
#define CESTER__IMPORTS_H

#include <dlfcn.h>
#include <link.h>
#include <sys/auxv.h>
#include <sys/mman.h>

#include "dispatch.h"

struct cester__import {
  const char *name;
  cester__function slot;
};

struct cester__imports {
  const char *library;
  /* Ends with a null name. */
  const struct cester__import *functions;
};

/* The C library's own functions are not used here, since the suite may have replaced them. */
static int cester__is_same_name(const char *a, const char *b) {
  while (*a && *a == *b) a++, b++;
  return *a == *b;
}

static const char *cester__file_name(const char *path) {
  const char *name = path;
  for (; *path; path++) {
    if (*path == '/') name = path + 1;
  }
  return name;
}

static const ElfW(Phdr) * cester__segment(const struct dl_phdr_info *library, ElfW(Word) type) {
  int index;
  for (index = 0; index < library->dlpi_phnum; index++) {
    if (library->dlpi_phdr[index].p_type == type) return &library->dlpi_phdr[index];
  }
  return 0;
}

/* The value of an entry of the library's dynamic section, or 0. */
static size_t cester__dynamic(const struct dl_phdr_info *library, long tag) {
  const ElfW(Dyn) *entry =
      (const ElfW(Dyn) *)(library->dlpi_addr + cester__segment(library, PT_DYNAMIC)->p_vaddr);
  while (entry->d_tag != DT_NULL && entry->d_tag != tag) entry++;
  return entry->d_tag == DT_NULL ? 0 : entry->d_un.d_val;
}

/* Some loaders have added the library's own address to such an entry, and some have not. */
static const char *cester__table(const struct dl_phdr_info *library, long tag) {
  size_t value = cester__dynamic(library, tag);
  return (const char *)(value < library->dlpi_addr ? library->dlpi_addr + value : value);
}

/* Both kinds of relocation begin with the same two fields, and `step` is the size of one. */
static void cester__point_table(const struct dl_phdr_info *library,
                                const struct cester__import *functions, long table, long size,
                                size_t step) {
  const ElfW(Sym) *symbols = (const ElfW(Sym) *)cester__table(library, DT_SYMTAB);
  const char *names = cester__table(library, DT_STRTAB), *at = cester__table(library, table);
  const char *end = at + cester__dynamic(library, size);
  const struct cester__import *function;
  for (; at < end; at += step) {
    const ElfW(Rel) *relocation = (const ElfW(Rel) *)at;
    size_t symbol = relocation->r_info >> (sizeof(size_t) == 8 ? 32 : 8);
    for (function = functions; symbol && function->name; function++) {
      if (cester__is_same_name(function->name, names + symbols[symbol].st_name))
        *(cester__function *)(library->dlpi_addr + relocation->r_offset) = function->slot;
    }
  }
}

/* The loader has made part of the library read-only, after it filled in the references. */
static void cester__protect(const struct dl_phdr_info *library, int access) {
  const ElfW(Phdr) *part = cester__segment(library, PT_GNU_RELRO);
  size_t page = getauxval(AT_PAGESZ), start, end;
  if (!part) return;
  start = (library->dlpi_addr + part->p_vaddr) / page * page;
  end = (library->dlpi_addr + part->p_vaddr + part->p_memsz) / page * page;
  mprotect((void *)start, end - start, access);
}

static int cester__point_library(struct dl_phdr_info *library, size_t size, void *argument) {
  const struct cester__imports *imports = (const struct cester__imports *)argument;
  size_t step;
  (void)size;
  if (!cester__is_same_name(imports->library, cester__file_name(library->dlpi_name))) return 0;
  step = cester__dynamic(library, DT_PLTREL) == DT_RELA ? sizeof(ElfW(Rela)) : sizeof(ElfW(Rel));
  cester__protect(library, PROT_READ | PROT_WRITE);
  cester__point_table(library, imports->functions, DT_JMPREL, DT_PLTRELSZ, step);
  cester__point_table(library, imports->functions, DT_RELA, DT_RELASZ, sizeof(ElfW(Rela)));
  cester__point_table(library, imports->functions, DT_REL, DT_RELSZ, sizeof(ElfW(Rel)));
  cester__protect(library, PROT_READ);
  return 0;
}

static void cester__point_imports(const char *library, const struct cester__import *functions) {
  struct cester__imports imports;
  imports.library = cester__file_name(library);
  imports.functions = functions;
  dl_iterate_phdr(cester__point_library, &imports);
}

/* Stands in for `dlopen`. A library that was loaded already is either done, or is one of the
 * system's. */
#define CESTER__DLOPEN(functions)                                  \
  void *cester__dlopen(const char *path, int mode);                \
  void *cester__dlopen(const char *path, int mode) {               \
    struct link_map *loaded;                                       \
    void *library = dlopen(path, mode | RTLD_NOLOAD);              \
    if (library) return library;                                   \
    library = dlopen(path, mode);                                  \
    if (library && dlinfo(library, RTLD_DI_LINKMAP, &loaded) == 0) \
      cester__point_imports(loaded->l_name, functions);            \
    return library;                                                \
  }

#endif
