/* Linux: finds the program or shared library that holds an address. */
#ifndef CESTER__PLATFORM_POSIX_MODULES_H
#define CESTER__PLATFORM_POSIX_MODULES_H

#include "../../base/config.h"

#if PLATFORM_CHECKS_HEAP
struct module {
  /* The address of its program headers, which tells one module from another. */
  const void *headers;
  /* Its `.eh_frame_hdr` section, or null. */
  const unsigned char *unwind_index;
};

/* Returns 0 if the address is in no module. */
INTERNAL int find_module(size_t address, struct module *module);
/* Call this in the child of a fork. */
INTERNAL void note_fork_for_modules(void);
#endif

#endif
