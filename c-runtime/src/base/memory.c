/* The runtime's own allocations. */
#include "memory.h"

#include "atomic.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if PLATFORM_HAS_SANITIZERS
CESTER__EXTERN void __lsan_ignore_object(const void *block) __attribute__((__weak__));
CESTER__EXTERN void __asan_init(void) __attribute__((__weak__));
CESTER__EXTERN size_t __sanitizer_get_allocated_size(const volatile void *block)
    __attribute__((__weak__));

/* Tells LeakSanitizer that the block is no leak even if it is never freed. */
static void memory_exempt(const void *block) {
  if (__lsan_ignore_object) __lsan_ignore_object(block);
}

/* Without AddressSanitizer, LeakSanitizer reuses a freed address at once. A stale copy of that
 * address in one of our stack frames would then hide a case's leak. So our blocks are retired
 * instead of freed, up to this many bytes. */
#define MOST_RETIRED 0x4000000ul
static size_t retired_bytes;

/* Returns the size of the block if it must be retired, and 0 if it may be freed. */
static size_t size_to_retire(const void *block) {
  int is_alone = __lsan_ignore_object && __sanitizer_get_allocated_size && !__asan_init;
  return is_alone && block && retired_bytes < MOST_RETIRED ? __sanitizer_get_allocated_size(block)
                                                           : 0;
}

static void retire(void *block, size_t size) {
  retired_bytes += size;
  memset(block, 0, size);
  memory_exempt(block);
}

#else
static void memory_exempt(const void *block) { (void)block; }
static size_t size_to_retire(const void *block) { return (void)block, 0; }
static void retire(void *block, size_t size) { (void)block, (void)size; }
#endif

#if PLATFORM_CHECKS_HEAP
static THREAD_LOCAL volatile int runtime_depth;

ALWAYS_INLINED void enter_runtime(void) { runtime_depth = runtime_depth + 1; }

ALWAYS_INLINED void leave_runtime(void) { runtime_depth = runtime_depth - 1; }

ALWAYS_INLINED int is_in_runtime(void) { return runtime_depth; }

void reset_runtime_depth(void) { runtime_depth = 0; }
#endif

/* Gives a new block if `block` is null. */
static void *reallocate(void *block, size_t size) {
  enter_runtime();
  block = block ? realloc(block, size ? size : 1) : malloc(size ? size : 1);
  leave_runtime();
  return memory_require(block);
}

void *memory_require(void *block) {
  if (!block) {
    if (IS_FULL_BUILD) fprintf(stderr, "cester: error: out of memory\n");
    GIVE_UP();
  }
  return block;
}

/* Each block of the region follows a header of this size, which holds the block's own size. */
#define REGION_HEADER 16u

static struct {
  char *start;
  size_t size;
  volatile size_t used;
} region;

void memory_use_region(void *start, size_t size) {
  region.start = (char *)start;
  region.size = start ? size : 0;
}

static int is_in_region(const void *block) {
  return PLATFORM_HAS_SANITIZERS && block && (size_t)block - (size_t)region.start < region.size;
}

/* Returns null if the region has no room. Its blocks are never used again. */
static void *take_from_region(size_t size) {
  size_t needed = (size / REGION_HEADER + 2) * REGION_HEADER, at;
  if (!PLATFORM_HAS_SANITIZERS || needed > region.size || region.used > region.size) return NULL;
  at = ATOMIC_ADD(&region.used, needed);
  if (at + needed > region.size) return NULL;
  memcpy(region.start + at, &size, sizeof size);
  return region.start + at + REGION_HEADER;
}

void *memory_resize(void *block, size_t size) {
  size_t old_size = 0;
  void *moved;
  if (is_in_region(block)) {
    memcpy(&old_size, (char *)block - REGION_HEADER, sizeof old_size);
  } else if (block && (old_size = size_to_retire(block)) == 0) {
    return reallocate(block, size);
  }
  if ((moved = take_from_region(size)) == NULL) moved = reallocate(NULL, size);
  if (block) memcpy(moved, block, old_size < size ? old_size : size);
  memory_free(block);
  return moved;
}

void memory_free(void *block) {
  size_t size;
  if (!block || is_in_region(block)) return;
  if ((size = size_to_retire(block)) > 0) {
    retire(block, size);
  } else {
    enter_runtime();
    free(block);
    leave_runtime();
  }
}

void *memory_zeroed(size_t count, size_t size) {
  void *block = take_from_region(count * size);
  enter_runtime();
  if (!block) block = calloc(count ? count : 1, size);
  leave_runtime();
  return memory_require(block);
}

char *memory_copy(const char *text, size_t size) {
  char *copy = (char *)memory_resize(NULL, size + 1);
  memcpy(copy, text, size);
  copy[size] = '\0';
  return copy;
}

char *memory_for_user(const char *text) {
  char *copy = (char *)reallocate(NULL, strlen(text) + 1);
  memcpy(copy, text, strlen(text) + 1);
  memory_exempt(copy);
  return copy;
}
