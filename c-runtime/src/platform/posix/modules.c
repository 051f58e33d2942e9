/* Linux: finds the program or shared library that holds an address. */
#include "modules.h"

#include "../../base/atomic.h"

#if PLATFORM_CHECKS_HEAP
/* These have the layouts of `ElfW(Phdr)` and `dl_phdr_info`. The C library declares the second only
 * under a feature macro, and its headers would show the test file hundreds of names. */
struct segment {
  unsigned type;
#if __SIZEOF_POINTER__ == 8
  unsigned flags;
  size_t offset, address, physical_address, file_size, memory_size, alignment;
#else
  size_t offset, address, physical_address, file_size, memory_size, flags, alignment;
#endif
};

struct loaded_module {
  size_t bias;
  const char *name;
  const struct segment *segments;
  unsigned short count;
};

#define SEGMENT_LOADED 1u
#define SEGMENT_UNWIND_INDEX 0x6474e550u

CESTER__EXTERN int cester__each_module(int (*visit)(const struct loaded_module *, size_t, void *),
                                       void *context) __asm__("dl_iterate_phdr");

struct module_search {
  size_t address;
  struct module *found;
};

static struct {
  volatile int running;
  int are_stuck;
} module_searches;

static int look_in_module(const struct loaded_module *loaded, size_t size, void *context) {
  const struct module_search *search = (const struct module_search *)context;
  const struct segment *segment;
  int holds = 0;
  (void)size;
  search->found->headers = loaded->segments;
  search->found->unwind_index = NULL;
  for (segment = loaded->segments; segment < loaded->segments + loaded->count; segment++) {
    size_t start = loaded->bias + segment->address;
    if (segment->type == SEGMENT_LOADED && search->address - start < segment->memory_size)
      holds = 1;
    if (segment->type == SEGMENT_UNWIND_INDEX)
      search->found->unwind_index = (const unsigned char *)start;
  }
  return holds;
}

int find_module(size_t address, struct module *module) {
  struct module_search search;
  int is_found;
  if (module_searches.are_stuck) return 0;
  search.address = address;
  search.found = module;
  ATOMIC_ADD(&module_searches.running, 1);
  is_found = cester__each_module(look_in_module, &search);
  ATOMIC_ADD(&module_searches.running, -1);
  return is_found;
}

/* A thread that was searching at the fork does not exist in the child, so the loader's lock may
 * never be released there. */
void note_fork_for_modules(void) {
  if (module_searches.running) module_searches.are_stuck = 1;
}
#endif
