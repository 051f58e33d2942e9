/* Counters that threads, signal handlers and forked children can all raise at once. */
#ifndef CESTER__PLATFORM_SHARED_H
#define CESTER__PLATFORM_SHARED_H

#include "../base/config.h"

/* Adds one to the counter unless it has reached the limit, and returns whether it did. */
INTERNAL int count_up_to(volatile long *counter, long limit);
/* Zeroed memory that later forks share with this process. It is null if there are no forks. */
INTERNAL void *platform_share(size_t size);
INTERNAL void platform_unshare(void *memory, size_t size);

#endif
