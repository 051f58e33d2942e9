/* Keeps the call stacks of allocations, for --cester-leakstacks. Any thread may call this. */
#ifndef CESTER__WORKER_ALLOCATION_STACKS_H
#define CESTER__WORKER_ALLOCATION_STACKS_H

#include "../base/config.h"
#include "../platform/stack.h"

/* Returns a copy that lasts as long as the process. Equal stacks share one copy. */
INTERNAL const struct stack *keep_stack(const struct stack *stack);

#endif
