/* Counters that need no lock, and memory for them that a fork does not copy. */
#include "shared.h"

#include "../base/memory.h"

#if defined(__GCC_ATOMIC_LONG_LOCK_FREE) && __GCC_ATOMIC_LONG_LOCK_FREE == 2
#define REPLACE_IF(place, old, value) __sync_bool_compare_and_swap(place, old, value)
#else
#define REPLACE_IF(place, old, value) (*(place) = (value), 1)
#endif

int count_up_to(volatile long *counter, long limit) {
  long seen;
  while ((seen = *counter) < limit) {
    if (REPLACE_IF(counter, seen, seen + 1)) return 1;
  }
  return 0;
}

#if PLATFORM_FORKS
#include <sys/mman.h>

void *platform_share(size_t size) {
  void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  return memory_require(memory == MAP_FAILED ? NULL : memory);
}

void platform_unshare(void *memory, size_t size) { munmap(memory, size); }
#else
void *platform_share(size_t size) { return (void)size, (void *)NULL; }

void platform_unshare(void *memory, size_t size) { (void)memory, (void)size; }
#endif
