/* Finds lost blocks as a conservative garbage collector would. Any word that holds an address
 * inside a block keeps that block, and the blocks that it points to in turn. */
#include "lost.h"

#include "../base/text.h"
#include "../platform/heap.h"
#include "../platform/system.h"
#include "arena.h"

#include <string.h>

#if PLATFORM_CHECKS_HEAP
/* A running thread can move a pointer past the search, so a block must go unseen several times. */
#define THOROUGH_SEARCHES 3

enum mark {
  MARK_KEPT,
  MARK_UNSEEN,
  /* The first block of a lost structure, and a block that is reached from such a one. */
  MARK_FIRST,
  MARK_FOLLOWER
};

static struct {
  /* The blocks that were reached and have not yet been read. */
  struct block *pending;
  /* A pointer to a block that has one of these marks, as bits, gives it the new mark. */
  unsigned old_marks;
  enum mark new_mark;
  /* How many blocks have been given a new mark, and their size. */
  size_t count;
  size_t total_size;
  /* The distance between the words that are read. */
  size_t step;
  size_t unseen_count;
} marking;

OFTEN_CALLED static void mark_from(const char *bytes, size_t size) {
  const struct arena *arena = &this_heap()->arena;
  size_t low = (size_t)arena->slabs[0], span = (size_t)arena->slabs[arena->count - 1]->end - low;
  size_t at, word, step = marking.step;
  for (at = 0; at + sizeof word <= size; at += step) {
    struct block *block;
    __builtin_memcpy(&word, bytes + at, sizeof word);
    if (word - low >= span || (block = find_block(arena, (void *)word)) == NULL) continue;
    if (block->state != BLOCK_LIVE || !(marking.old_marks >> block->mark & 1)) continue;
    if (word != (size_t)block->start) {
      /* Too many unaligned 32-bit words would point into some block by chance. */
      if (word - (size_t)block->start >= block->size || (sizeof word == 4 && at % 4)) continue;
    }
    block->mark = (unsigned char)marking.new_mark;
    block->next = marking.pending;
    marking.pending = block;
    marking.count++;
    marking.total_size += block->size;
  }
}

OFTEN_CALLED static void mark_all_from(const char *bytes, size_t size) {
  struct block *block;
  mark_from(bytes, size);
  while ((block = marking.pending) != NULL) {
    marking.pending = block->next;
    mark_from(block->start, block->size);
  }
}

static void begin_marking(unsigned old_marks, enum mark new_mark) {
  marking.old_marks = old_marks;
  marking.new_mark = new_mark;
  marking.count = marking.total_size = 0;
}

static int mark_from_root(const char *copy, size_t size) {
  mark_all_from(copy, size);
  return marking.count < marking.unseen_count;
}

/* Narrows a range to its first part that is outside the arena. */
static void skip_arena(const char **from, const char **to) {
  const struct arena *arena = &this_heap()->arena;
  size_t index = slab_after(arena, *from);
  for (; index < arena->count && (const char *)arena->slabs[index] <= *from; index++)
    *from = arena->slabs[index]->end;
  if (index < arena->count && (const char *)arena->slabs[index] < *to)
    *to = (const char *)arena->slabs[index];
}

static int is_owned(const struct block *block) {
  return block->state == BLOCK_LIVE && block->owner == this_heap()->owner;
}

static struct block *next_marked(struct block *block, enum mark mark) {
  while ((block = next_block(&this_heap()->arena, block)) != NULL) {
    if (is_owned(block) && block->mark == mark) break;
  }
  return block;
}

/* Marks what can be reached, and leaves in `unseen_count` how many blocks cannot. The first search
 * is enough for most cases. The later ones also find pointers in registers and in packed structs.
 */
static int mark_reachable(const char *live_stack, int is_thorough) {
  struct text mappings = EMPTY_TEXT;
  struct block *block = NULL;
  int is_readable;
  platform_settle_roots(is_thorough);
  is_readable = platform_list_mappings(&mappings);
  lock_heap();
  marking.step = is_thorough ? 1 : sizeof(void *);
  marking.unseen_count = 0;
  while ((block = next_block(&this_heap()->arena, block)) != NULL) {
    if (!is_thorough) block->mark = is_owned(block) ? MARK_UNSEEN : MARK_KEPT;
    marking.unseen_count += is_owned(block) && block->mark == MARK_UNSEEN;
  }
  begin_marking(1u << MARK_UNSEEN, MARK_KEPT);
  while (marking.count < marking.unseen_count &&
         (block = next_block(&this_heap()->arena, block)) != NULL) {
    if (block->state == BLOCK_LIVE &&
        (!is_owned(block) || (is_thorough && block->mark == MARK_KEPT)))
      mark_all_from(block->start, block->size);
  }
  if (is_readable && marking.count < marking.unseen_count) {
    is_readable =
        platform_visit_roots(&mappings, live_stack, is_thorough, skip_arena, mark_from_root);
  }
  marking.unseen_count -= marking.count;
  unlock_heap();
  text_free(&mappings);
  return is_readable;
}

/* Leaves MARK_FIRST on the blocks that no other lost block leads to, and on one block of each
 * cycle.
 */
static void find_structures(void) {
  struct block *block = NULL;
  marking.step = sizeof(void *);
  begin_marking(1u << MARK_UNSEEN | 1u << MARK_FIRST, MARK_FOLLOWER);
  while ((block = next_marked(block, MARK_UNSEEN)) != NULL) {
    block->mark = MARK_FOLLOWER;
    mark_all_from(block->start, block->size);
    block->mark = MARK_FIRST;
  }
}

static int group_leaks(struct heap_error *leaks, int limit) {
  struct block *block = NULL;
  int count = 0, index;
  while ((block = next_block(&this_heap()->arena, block)) != NULL) {
    if (is_owned(block) && block->site) block->mark = MARK_UNSEEN;
  }
  find_structures();
  while ((block = next_marked(block, MARK_FIRST)) != NULL) {
    for (index = 0; index < count && index < limit - 1; index++) {
      if (leaks[index].allocated == block->allocated && leaks[index].site == block->site) break;
    }
    if (index == count) describe_block(block, HEAP_LEAK, &leaks[count++]);
    begin_marking(1u << MARK_FOLLOWER, MARK_KEPT);
    mark_all_from(block->start, block->size);
    leaks[index].count += 1 + marking.count;
    leaks[index].total_size += block->size + marking.total_size;
  }
  return count;
}

int find_leaks(const void *live_stack, struct heap_error *leaks, int limit) {
  int searches = 0, count;
  if (this_heap()->owned_count == 0) return 0;
  do {
    if (!mark_reachable((const char *)live_stack, searches > 0)) return -1;
  } while (marking.unseen_count > 0 &&
           searches++ < (platform_thread_count() > 1 ? THOROUGH_SEARCHES : 1));
  lock_heap();
  count = group_leaks(leaks, limit);
  unlock_heap();
  return count;
}
#endif
