/* Checked blocks: their guards, their patterns, and the queue of those that were freed. */
#include "blocks.h"

#include "../base/atomic.h"
#include "../platform/system.h"

#include <string.h>

#if PLATFORM_CHECKS_HEAP
/* A pointer that is read from either pattern faults, and a number is neither small nor zero. */
#define NEW_BYTE 0xBE
#define DEAD_BYTE 0xDA

#define GUARD_BEFORE 32u
#define LEAST_GUARD_AFTER 32u
#define MOST_GUARD_AFTER 512u
/* Freed blocks wait until this much has been freed after them. */
#define FREED_LIMIT 0x1000000ul
#define KEPT_FRAMES 16u
/* `realloc` moves a block whenever it can, to expose stale pointers. A large block that keeps
 * growing gets room to grow in instead, or the copying would take quadratic time. */
#define ALWAYS_MOVED_SIZE 1024u
#define MOST_EXACT_MOVES 8u

static struct checked_heap the_heap;
static THREAD_LOCAL volatile int is_lock_holder;

ALWAYS_INLINED struct checked_heap *this_heap(void) { return &the_heap; }

ALWAYS_INLINED int holds_heap_lock(void) { return is_lock_holder; }

/* Unlike `spin_lock`, this never gives up, since the search for leaks may hold the lock for long.
 */
ALWAYS_INLINED int lock_heap(void) {
  unsigned tries = 0;
  if (is_lock_holder) return 0;
  is_lock_holder = 1;
  while (ATOMIC_SWAP(&the_heap.lock, 1)) {
    if (++tries > 100) platform_sleep(POLL_INTERVAL);
  }
  return 1;
}

ALWAYS_INLINED void unlock_heap(void) {
  ATOMIC_RELEASE(&the_heap.lock);
  is_lock_holder = 0;
}

/* Any list may have been half changed, so their blocks are given up. */
void recover_heap(void) {
  if (!the_heap.lock && !is_lock_holder) return;
  recover_stacks();
  forget_open_slabs(&the_heap.arena);
  the_heap.first_freed = the_heap.last_freed = NULL;
  the_heap.freed_size = 0;
  unlock_heap();
}

/* This runs before the lock is taken, because it may wait for the loader, which allocates. */
ALWAYS_INLINED static unsigned walk_stack(const struct call *call, void **frames) {
  /* Another thread's stack ends below its thread-local variables. */
  const char *top = (const char *)&is_lock_holder;
  if (top < call->stack || (the_heap.stack_top > call->stack && the_heap.stack_top < top))
    top = the_heap.stack_top;
  return platform_callers(call, top, frames, KEPT_FRAMES);
}

const struct kept_stack *stack_of_call(const struct call *call) {
  void *frames[KEPT_FRAMES];
  unsigned depth = walk_stack(call, frames);
  const struct kept_stack *kept;
  if (!lock_heap()) return NULL;
  kept = keep_stack(frames, depth);
  unlock_heap();
  return kept;
}

ALWAYS_INLINED static size_t guard_after(const struct block *block) {
  size_t room = (size_t)(end_of_slot(block) - block->start) - block->size;
  return room < MOST_GUARD_AFTER ? room : MOST_GUARD_AFTER;
}

ALWAYS_INLINED static int is_dead(const char *bytes, size_t size) {
  return *(const unsigned char *)bytes == DEAD_BYTE && memcmp(bytes, bytes + 1, size - 1) == 0;
}

ALWAYS_INLINED static int has_whole_guards(const struct block *block) {
  return is_dead(block->start - GUARD_BEFORE, GUARD_BEFORE) &&
         is_dead(block->start + block->size, guard_after(block));
}

ALWAYS_INLINED static void write_guards(const struct block *block) {
  memset(block->start - GUARD_BEFORE, DEAD_BYTE, GUARD_BEFORE);
  memset(block->start + block->size, DEAD_BYTE, guard_after(block));
}

/* Filling all of a huge block would take memory that the program may never mean to use. */
ALWAYS_INLINED static void fill_as_new(char *bytes, size_t size) {
  memset(bytes, NEW_BYTE, size < LARGEST_REUSED_SLOT ? size : LARGEST_REUSED_SLOT);
}

void describe_block(const struct block *block, enum heap_error_kind kind,
                    struct heap_error *error) {
  memset(error, 0, sizeof *error);
  error->kind = kind;
  error->size = block->size;
  error->site = block->site;
  error->allocated = block->allocated;
  error->freed = block->freed;
}

/* Gives the offset of the first byte from `at` on that is not the pattern, going by `step`. */
static ptrdiff_t first_written(const struct block *block, ptrdiff_t at, int step) {
  while (((const unsigned char *)block->start)[at] == DEAD_BYTE) at += step;
  return at;
}

/* An overrun may go on into the next slots. They are mended too, so that it is reported once. */
static void mend_neighbours(const struct block *block) {
  const struct block *end = block->slab->blocks + block->slab->used;
  for (block++; block < end && !is_dead(block->start - GUARD_BEFORE, 1); block++) {
    write_guards(block);
    if (block->state == BLOCK_FREED) memset(block->start, DEAD_BYTE, block->size);
  }
}

RARELY_CALLED static void note_broken_guard(const struct block *block, struct heap_error *error) {
  const struct block *culprit = block;
  int is_past;
  /* Damage that reaches the front of the guard may have come from an earlier slot. */
  while (culprit > block->slab->blocks && !is_dead(culprit->start - GUARD_BEFORE, 1) &&
         !is_dead(culprit[-1].start + culprit[-1].size, guard_after(culprit - 1)))
    culprit--;
  is_past = !is_dead(culprit->start + culprit->size, guard_after(culprit));
  describe_block(culprit, is_past ? HEAP_WRITE_PAST : HEAP_WRITE_BEFORE, error);
  error->offset = is_past ? first_written(culprit, (ptrdiff_t)culprit->size, 1)
                          : first_written(culprit, -1, -1);
  if (is_past) mend_neighbours(culprit);
  write_guards(culprit);
}

OFTEN_CALLED void *new_checked_block(size_t size, size_t alignment, int is_zeroed,
                                     const struct block *earlier, const struct call *call) {
  void *frames[KEPT_FRAMES];
  unsigned depth, moves = earlier ? earlier->moves + (earlier->moves < MOST_EXACT_MOVES) : 0;
  /* A larger block gets a larger guard, since it may be an array of larger elements. */
  size_t after = LEAST_GUARD_AFTER + (size < 8 * MOST_GUARD_AFTER ? size / 8 : MOST_GUARD_AFTER);
  struct block *block;
  if (size > (size_t)-1 / 4 || alignment > (size_t)-1 / 4) return NULL;
  if (moves == MOST_EXACT_MOVES && size > ALWAYS_MOVED_SIZE) after += size;
  depth = walk_stack(call, frames);
  lock_heap();
  block = take_block(&the_heap.arena, GUARD_BEFORE + alignment - HEAP_ALIGNMENT + size + after,
                     GUARD_BEFORE, alignment);
  if (block) {
    block->size = size;
    block->allocated = keep_stack(frames, depth);
    block->freed = NULL;
    block->site = earlier ? earlier->site : NULL;
    block->owner = earlier && earlier->site ? earlier->owner : the_heap.owner;
    block->moves = (unsigned char)moves;
    write_guards(block);
    block->state = BLOCK_LIVE;
    the_heap.owned_count += block->owner == the_heap.owner;
  }
  unlock_heap();
  if (!block) return NULL;
  if (!is_zeroed) {
    fill_as_new(block->start, size);
  } else if (size <= LARGEST_REUSED_SLOT) {
    memset(block->start, 0, size);
  }
  return block->start;
}

OFTEN_CALLED struct block *block_at(const void *address) {
  struct block *block;
  int has_locked;
  if (the_heap.arena.count == 0) return NULL;
  has_locked = lock_heap();
  block = find_block(&the_heap.arena, address);
  if (has_locked) unlock_heap();
  return block;
}

ALWAYS_INLINED int can_free(const struct block *block, const void *address) {
  return block->state == BLOCK_LIVE && block->start == (const char *)address;
}

int resize_in_place(struct block *block, size_t size) {
  size_t room = (size_t)(end_of_slot(block) - block->start) - LEAST_GUARD_AFTER;
  if (block->moves < MOST_EXACT_MOVES || size <= ALWAYS_MOVED_SIZE || size > room ||
      size < room / 4 || !has_whole_guards(block) || !lock_heap())
    return 0;
  if (size > block->size) fill_as_new(block->start + block->size, size - block->size);
  block->size = size;
  write_guards(block);
  unlock_heap();
  return 1;
}

ALWAYS_INLINED static size_t memory_held_by(const struct block *block) {
  return block->slab->slot_size + sizeof *block;
}

/* Ends the wait of the oldest freed blocks. It stops after one that has been written to. */
ALWAYS_INLINED static void release_freed(size_t limit, struct heap_error *error) {
  struct block *block;
  while (the_heap.freed_size > limit && error->kind == HEAP_IS_SOUND) {
    block = the_heap.first_freed;
    if (!is_dead(block->start - GUARD_BEFORE, GUARD_BEFORE + block->size + guard_after(block))) {
      if (has_whole_guards(block)) {
        describe_block(block, HEAP_WRITE_AFTER_FREE, error);
        error->offset = first_written(block, 0, 1);
      } else {
        note_broken_guard(block, error);
      }
    }
    if ((the_heap.first_freed = block->next) == NULL) {
      the_heap.last_freed = NULL;
    } else {
      /* By now it has left the cache, and the next call will need it. */
      __builtin_prefetch(block->next->start);
      __builtin_prefetch(block->next->next);
    }
    the_heap.freed_size -= memory_held_by(block);
    give_back_block(&the_heap.arena, block);
  }
}

ALWAYS_INLINED static void retire_block(struct block *block) {
  block->state = BLOCK_FREED;
  the_heap.owned_count -= block->owner == the_heap.owner;
  /* A block that could not wait is unmapped, so a later write to it faults. */
  if (memory_held_by(block) > FREED_LIMIT / 2) {
    give_back_block(&the_heap.arena, block);
    return;
  }
  memset(block->start, DEAD_BYTE, block->size);
  block->next = NULL;
  *(the_heap.last_freed ? &the_heap.last_freed->next : &the_heap.first_freed) = block;
  the_heap.last_freed = block;
  the_heap.freed_size += memory_held_by(block);
}

/* A signal handler that has interrupted the heap cannot touch its lists, so the slot is given up.
 */
static int free_in_handler(const void *address) {
  struct block *block = find_block(&the_heap.arena, address);
  if (block && can_free(block, address)) block->state = BLOCK_FREED;
  return block != NULL;
}

OFTEN_CALLED int free_checked_block(void *address, const struct call *call,
                                    struct heap_error *error) {
  void *frames[KEPT_FRAMES];
  unsigned depth;
  struct block *block;
  error->kind = HEAP_IS_SOUND;
  if (the_heap.arena.count == 0) return 0;
  if (is_lock_holder) return free_in_handler(address);
  depth = walk_stack(call, frames);
  lock_heap();
  if ((block = find_block(&the_heap.arena, address)) != NULL) {
    const struct kept_stack *stack = keep_stack(frames, depth);
    if (!can_free(block, address)) {
      describe_block(block, block->start == address ? HEAP_SECOND_FREE : HEAP_INNER_FREE, error);
      error->offset = (char *)address - block->start;
      error->call = stack;
    } else {
      if (!has_whole_guards(block)) {
        note_broken_guard(block, error);
        error->call = stack;
      }
      block->freed = stack;
      retire_block(block);
      release_freed(FREED_LIMIT, error);
    }
  }
  unlock_heap();
  return block != NULL;
}

OFTEN_CALLED int find_damage(struct heap_error *error) {
  struct block *block = NULL;
  error->kind = HEAP_IS_SOUND;
  if (the_heap.arena.count == 0 || !lock_heap()) return 0;
  while (error->kind == HEAP_IS_SOUND && (block = next_block(&the_heap.arena, block)) != NULL) {
    if (block->state == BLOCK_LIVE && !has_whole_guards(block)) note_broken_guard(block, error);
  }
  release_freed(0, error);
  unlock_heap();
  return error->kind != HEAP_IS_SOUND;
}
#endif
