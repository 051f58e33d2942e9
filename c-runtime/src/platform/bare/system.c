/* A board: one process and no clock. */
#include "../system.h"

#include "../../base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

double platform_now(void) { return 0; }
void platform_sleep(double seconds) { (void)seconds; }
long platform_process_id(void) { return 1; }
unsigned platform_cores(void) { return 1; }
unsigned long platform_peak_kilobytes(void) { return 0; }
int platform_is_terminal(FILE *stream) { return (void)stream, 0; }
unsigned platform_thread_count(void) { return 1; }

int platform_is_debugged(void) { return 0; }

/* The old pages are never freed, because the allocation hook would then look in the table that is
 * being moved, which is locked. Together they are smaller than the new pages. */
void *platform_pages(void *pages, size_t size, size_t new_size) {
  void *moved = new_size ? calloc(new_size, 1) : NULL;
  if (moved && pages) memcpy(moved, pages, size);
  return moved;
}

size_t platform_mapping_unit(void) { return 1; }
int platform_map_at(size_t address, size_t size) { return (void)address, (void)size, 0; }
void platform_unmap(size_t address, size_t size) { (void)address, (void)size; }

void platform_exit(int status) {
#if PLATFORM_IS_HOSTED
  _Exit(status);
#else
  exit(status);
#endif
}
