/* Linux: finds the allocator that the program would have without ours. */
#include "../heap.h"
#include "modules.h"

#if PLATFORM_CHECKS_HEAP
#include <stdio.h>
#include <unistd.h>

/* These are declared under names of our own, so that nothing depends on feature macros. */
CESTER__EXTERN FILE *cester__open_memory(void *bytes, size_t size,
                                         const char *mode) __asm__("fmemopen");
CESTER__EXTERN int cester__at_fork(cester__function before, cester__function in_parent,
                                   cester__function in_child) __asm__("pthread_atfork");

UNINSTRUMENTED cester__function platform_next_function(const char *name) {
  return CESTER__DLSYM_NEXT(name);
}

/* No allocator replaces the function that finds `errno`, so its module is the C library. */
int platform_is_in_c_library(cester__function function) {
  struct module own, library;
  return find_module((size_t)function, &own) &&
         find_module((size_t)platform_next_function("__errno_location"), &library) &&
         own.headers == library.headers;
}

void platform_use_stream(void (*note)(int is_reading)) {
  char byte = 0;
  FILE *stream = cester__open_memory(&byte, 1, "r");
  if (!stream) return;
  note(1);
  (void)fgetc(stream);
  note(0);
  fclose(stream);
}

void platform_after_fork(cester__function in_child) {
  cester__at_fork(NULL, NULL, note_fork_for_modules);
  cester__at_fork(NULL, NULL, in_child);
}

size_t platform_page_size(void) { return (size_t)sysconf(_SC_PAGESIZE); }

int platform_is_static(const void *address) {
  struct module module;
  return find_module((size_t)address, &module);
}
#endif
