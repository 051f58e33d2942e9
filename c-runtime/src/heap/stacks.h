/* Keeps one copy of each call stack, for as long as the process lives. */
#ifndef CESTER__HEAP_STACKS_H
#define CESTER__HEAP_STACKS_H

#include "../base/config.h"

struct kept_stack {
  struct kept_stack *next;
  size_t hash;
  size_t depth;
  /* Return addresses, innermost first. There are `depth` of them. */
  void **frames;
};

/* Any thread may call this. Returns null if the system has no memory. */
INTERNAL const struct kept_stack *keep_stack(void *const *frames, size_t depth);
/* Releases the lock of a call that will never finish. The table is usable at every step. */
INTERNAL void recover_stacks(void);

#endif
