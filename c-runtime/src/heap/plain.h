/* The allocator that the program would have without the checked heap. A static program that takes
 * our `malloc` has no other, so there it is an arena with no checks. */
#ifndef CESTER__HEAP_PLAIN_H
#define CESTER__HEAP_PLAIN_H

#include "../base/config.h"

#if PLATFORM_CHECKS_HEAP
/* These are the numbers that exotic/cester/allocator.h gives. */
enum allocator_index {
  ALLOCATOR_MALLOC,
  ALLOCATOR_CALLOC,
  ALLOCATOR_REALLOC,
  ALLOCATOR_FREE,
  ALLOCATOR_MEMALIGN,
  ALLOCATOR_USABLE_SIZE = 9,
  ALLOCATOR_COUNT = 12
};

/* Gives the plain allocator's own function, or null if it has none. */
INTERNAL cester__function plain_function(enum allocator_index index);
/* Whether the plain allocator is a sanitizer's. */
INTERNAL int has_sanitizer_allocator(void);
/* Whether it is the C library's or our arena, and not one that the user chose. */
INTERNAL int has_default_allocator(void);

/* An alignment of 0 asks for the usual one. */
INTERNAL void *plain_allocate(size_t size, size_t alignment, int is_zeroed);
INTERNAL void *plain_resize(void *address, size_t size);
INTERNAL void plain_free(void *address);
INTERNAL size_t plain_size(void *address);
/* Call this in the child of a fork. */
INTERNAL void recover_plain_arena(void);
#endif

#endif
