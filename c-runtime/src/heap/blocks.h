/* Checked blocks. Each has guard bytes on both sides, and waits in a queue after it is freed, so
 * that a write where none belongs can be seen later. Any thread may call these. */
#ifndef CESTER__HEAP_BLOCKS_H
#define CESTER__HEAP_BLOCKS_H

#include "../base/config.h"
#include "../platform/heap.h"
#include "arena.h"
#include "stacks.h"

#if PLATFORM_CHECKS_HEAP
enum heap_error_kind {
  HEAP_IS_SOUND,
  HEAP_WRITE_BEFORE,
  HEAP_WRITE_PAST,
  HEAP_WRITE_AFTER_FREE,
  HEAP_SECOND_FREE,
  HEAP_INNER_FREE,
  HEAP_FOREIGN_FREE,
  HEAP_LEAK
};

struct heap_error {
  enum heap_error_kind kind;
  /* These describe the block. Any of the pointers may be null. */
  size_t size;
  const char *site;
  const struct kept_stack *allocated;
  const struct kept_stack *freed;
  /* The call of `free` or `realloc` that was wrong, or at which the damage was found. */
  const struct kept_stack *call;
  /* Where the first wrong byte or the freed address is, counted from the block's start. */
  ptrdiff_t offset;
  /* For a leak, the blocks that were lost with this one or in the same way, itself included. */
  size_t count;
  size_t total_size;
};

struct checked_heap {
  volatile int lock;
  struct arena arena;
  /* The freed blocks that wait, oldest first, and the memory that they hold. */
  struct block *first_freed;
  struct block *last_freed;
  size_t freed_size;
  /* The owner of new blocks, and how many of its blocks are live. */
  unsigned owner;
  size_t owned_count;
  /* The frames of the thread that runs cases are the user's only below this address. */
  const char *stack_top;
};

INTERNAL struct checked_heap *this_heap(void);
/* Returns 0 if this thread holds the lock already, as it may in a signal handler. */
INTERNAL int lock_heap(void);
INTERNAL void unlock_heap(void);
INTERNAL int holds_heap_lock(void);
/* Makes the heap usable in the child of a fork, or after a jump out of one of these functions. */
INTERNAL void recover_heap(void);

/* `earlier` is the block that `realloc` is moving, or null. Returns null if there is no memory. */
INTERNAL void *new_checked_block(size_t size, size_t alignment, int is_zeroed,
                                 const struct block *earlier, const struct call *call);
/* Gives the block that an address is in or beside, or null if it is not in the checked heap. */
INTERNAL struct block *block_at(const void *address);
/* Whether the address is that of a live block, as `free` and `realloc` need. */
INTERNAL int can_free(const struct block *block, const void *address);
/* Returns 0 if the address is not in the checked heap. `error->kind` is set in any case. */
INTERNAL int free_checked_block(void *address, const struct call *call, struct heap_error *error);
/* Changes a live block's size without moving it, unless it is better moved. Returns whether it did.
 */
INTERNAL int resize_in_place(struct block *block, size_t size);
/* Finds one damaged block and mends it. Returns 0 if there is none. It also ends the wait of the
 * freed blocks, so that a later case is not judged on them. */
INTERNAL int find_damage(struct heap_error *error);
INTERNAL void describe_block(const struct block *block, enum heap_error_kind kind,
                             struct heap_error *error);
INTERNAL const struct kept_stack *stack_of_call(const struct call *call);
#endif

#endif
