/* A hash table of call stacks. Frames are copied and compared in loops, because ThreadSanitizer
 * watches `memcpy` and `memcmp` but cannot see our lock. */
#include "allocation_stacks.h"

#include "../base/memory.h"
#include "../platform/lock.h"

#define STACK_BUCKETS 251u

struct kept_stack {
  struct kept_stack *next;
  struct stack stack;
};

static int is_same_stack(const struct stack *a, const struct stack *b) {
  unsigned index = 0;
  if (a->depth != b->depth) return 0;
  while (index < a->depth && a->frames[index] == b->frames[index]) index++;
  return index == a->depth;
}

const struct stack *keep_stack(const struct stack *stack) {
  static struct kept_stack *buckets[STACK_BUCKETS];
  static volatile int lock;
  struct kept_stack **bucket, *kept;
  size_t hash = 0;
  unsigned index;
  for (index = 0; index < stack->depth; index++) hash = hash * 31 + (size_t)stack->frames[index];
  bucket = &buckets[hash % STACK_BUCKETS];
  spin_lock(&lock);
  for (kept = *bucket; kept && !is_same_stack(&kept->stack, stack); kept = kept->next) continue;
  if (!kept) {
    kept = (struct kept_stack *)memory_zeroed(1, sizeof *kept);
    kept->stack.depth = stack->depth;
    for (index = 0; index < stack->depth; index++) kept->stack.frames[index] = stack->frames[index];
    kept->next = *bucket;
    *bucket = kept;
  }
  spin_unlock(&lock);
  return &kept->stack;
}
