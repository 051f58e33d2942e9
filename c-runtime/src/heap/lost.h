/* Finds the blocks that nothing points to. */
#ifndef CESTER__HEAP_LOST_H
#define CESTER__HEAP_LOST_H

#include "../base/config.h"
#include "blocks.h"

#if PLATFORM_CHECKS_HEAP
/* Looks at the blocks of the heap's present owner. Those that a test file allocated are leaks even
 * if something points to them. It stores one error for each stack that lost blocks, and gives their
 * number, or -1 if the process's memory cannot be read. When there are more than `limit`, the last
 * error counts the rest. This thread's stack below `live_stack` is not searched. */
INTERNAL int find_leaks(const void *live_stack, struct heap_error *leaks, int limit);
#endif

#endif
