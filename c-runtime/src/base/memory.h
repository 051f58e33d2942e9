/* The runtime's own allocations, which the leak check never sees. None of these returns null: the
 * process aborts when memory runs out. */
#ifndef CESTER__BASE_MEMORY_H
#define CESTER__BASE_MEMORY_H

#include "config.h"

/* Between these two calls, what this thread allocates in any way is the runtime's own. */
#if PLATFORM_CHECKS_HEAP
INTERNAL void enter_runtime(void);
INTERNAL void leave_runtime(void);
INTERNAL int is_in_runtime(void);
/* Call this after a jump that may have passed over `leave_runtime`. */
INTERNAL void reset_runtime_depth(void);
#else
#define enter_runtime() ((void)0)
#define leave_runtime() ((void)0)
#define reset_runtime_depth() ((void)0)
#endif

/* Returns `block`, or aborts if it is null. */
INTERNAL void *memory_require(void *block);
INTERNAL void *memory_resize(void *block, size_t size);
INTERNAL void *memory_zeroed(size_t count, size_t size);
/* Copies `size` bytes and adds a NUL. */
INTERNAL char *memory_copy(const char *text, size_t size);
INTERNAL void memory_free(void *block);

/* Copies a string into a block that the user's code may pass to `free`. */
INTERNAL char *memory_for_user(const char *text);
/* Takes later blocks from this zeroed region until it is used up. Valgrind does not see such
 * blocks, so it cannot list them as leaks of a worker that exits without freeing them. */
INTERNAL void memory_use_region(void *start, size_t size);

#endif
