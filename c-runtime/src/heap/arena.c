/* An allocator of slabs. A slab that empties goes back to the system, unless it is the last that
 * its size class could use. */
#include "arena.h"

#include "../platform/heap.h"
#include "../platform/system.h"

#include <string.h>

#if PLATFORM_CHECKS_HEAP
#define SLAB_SIZE 0x20000ul
/* This much is left unused on each side of the slots, so that an overrun does not reach records. */
#define SLAB_MARGIN 0x800ul
#define ROUNDED_UP(size, unit) (((size) + ((unit)-1)) & ~((size_t)(unit)-1))

/* Sizes rise by 16 up to 128, and then in four steps to each doubling. */
ALWAYS_INLINED static unsigned size_class_of(size_t room, size_t *slot_size) {
  unsigned shift =
      room <= 128 ? 4 : 8 * (unsigned)sizeof(long) - 3 - (unsigned)__builtin_clzl(room - 1);
  *slot_size = ROUNDED_UP(room, (size_t)1 << shift);
  return 4 * (shift - 4) + (unsigned)(*slot_size >> shift) - 1;
}

OFTEN_CALLED size_t slab_after(const struct arena *arena, const void *address) {
  struct slab *const *first = arena->slabs;
  size_t count = arena->count;
  if (count == 0) return 0;
  while (count > 1) {
    size_t half = count / 2;
    first += (const char *)first[half] <= (const char *)address ? half : 0;
    count -= half;
  }
  return (size_t)(first - arena->slabs) + ((const char *)address >= (*first)->end);
}

OFTEN_CALLED struct block *find_block(const struct arena *arena, const void *address) {
  size_t index = slab_after(arena, address), offset;
  const struct slab *slab = index < arena->count ? arena->slabs[index] : NULL;
  if (!slab || (offset = (size_t)address - (size_t)slab->slots) >= slab->used * slab->slot_size)
    return NULL;
  return &slab->blocks[slab->capacity == 1 ? 0 : (unsigned)offset / (unsigned)slab->slot_size];
}

ALWAYS_INLINED char *end_of_slot(const struct block *block) {
  const struct slab *slab = block->slab;
  return slab->slots + (size_t)(block - slab->blocks + 1) * slab->slot_size;
}

OFTEN_CALLED struct block *next_block(const struct arena *arena, struct block *block) {
  size_t index;
  if (block && block + 1 < block->slab->blocks + block->slab->used) return block + 1;
  index = block ? slab_after(arena, block) + 1 : 0;
  return index < arena->count ? arena->slabs[index]->blocks : NULL;
}

/* The list of slabs stays sorted and whole at every step of these two, for the sake of a signal
 * handler that reads it and of the child of a fork. */

static int list_slab(struct arena *arena, struct slab *slab) {
  size_t index = slab_after(arena, slab), at = arena->count;
  struct slab *volatile *slabs;
  if (arena->count == arena->capacity) {
    size_t capacity = arena->capacity ? 4 * arena->capacity : 512;
    void *larger = platform_pages(NULL, 0, capacity * sizeof slab);
    if (!larger) return 0;
    if (at) memcpy(larger, arena->slabs, at * sizeof slab);
    arena->slabs = (struct slab **)larger;
    arena->capacity = capacity;
  }
  slabs = arena->slabs;
  slabs[at] = index < at ? slabs[at - 1] : slab;
  *(volatile size_t *)&arena->count = at + 1;
  for (; at > index; at--) slabs[at] = slabs[at - 1];
  slabs[index] = slab;
  return 1;
}

static void unlist_slab(struct arena *arena, const struct slab *slab) {
  struct slab *volatile *slabs = arena->slabs;
  size_t at;
  for (at = slab_after(arena, slab); at + 1 < arena->count; at++) slabs[at] = slabs[at + 1];
  *(volatile size_t *)&arena->count = at;
}

RARELY_CALLED static struct slab *new_slab(struct arena *arena, size_t slot_size,
                                           unsigned size_class) {
  size_t capacity = slot_size < SLAB_SIZE ? SLAB_SIZE / slot_size : 1;
  size_t records = sizeof(struct slab) + capacity * sizeof(struct block);
  size_t slots = ROUNDED_UP(records + SLAB_MARGIN, HEAP_ALIGNMENT);
  size_t size = ROUNDED_UP(slots + capacity * slot_size + SLAB_MARGIN, platform_page_size());
  struct slab *slab = (struct slab *)platform_pages(NULL, 0, size);
  if (!slab) return NULL;
  slab->end = (char *)slab + size;
  slab->slots = (char *)slab + slots;
  slab->slot_size = slot_size;
  slab->size_class = size_class;
  slab->capacity = (unsigned)capacity;
  slab->blocks = (struct block *)(slab + 1);
  slab->blocks->slab = slab;
  if (list_slab(arena, slab)) return slab;
  platform_pages(slab, size, 0);
  return NULL;
}

ALWAYS_INLINED static int is_open(const struct arena *arena, const struct slab *slab) {
  return slab->previous ||
         (slab->slot_size <= LARGEST_REUSED_SLOT && arena->open[slab->size_class] == slab);
}

ALWAYS_INLINED static void open_slab(struct arena *arena, struct slab *slab) {
  if (slab->slot_size > LARGEST_REUSED_SLOT) return;
  slab->next = arena->open[slab->size_class];
  if (slab->next) slab->next->previous = slab;
  arena->open[slab->size_class] = slab;
}

ALWAYS_INLINED static void close_slab(struct arena *arena, struct slab *slab) {
  if (!is_open(arena, slab)) return;
  *(slab->previous ? &slab->previous->next : &arena->open[slab->size_class]) = slab->next;
  if (slab->next) slab->next->previous = slab->previous;
  slab->next = slab->previous = NULL;
}

OFTEN_CALLED struct block *take_block(struct arena *arena, size_t room, size_t before,
                                      size_t alignment) {
  size_t slot_size;
  unsigned size_class = size_class_of(room, &slot_size);
  struct slab *slab = slot_size <= LARGEST_REUSED_SLOT ? arena->open[size_class] : NULL;
  struct block *block;
  if (!slab) {
    if ((slab = new_slab(arena, slot_size, size_class)) == NULL) return NULL;
    open_slab(arena, slab);
  }
  if ((block = slab->spare) != NULL) {
    slab->spare = block->next;
  } else {
    block = &slab->blocks[slab->used];
    block->slab = slab;
    slab->used++;
  }
  slab->taken++;
  if (!slab->spare && slab->used == slab->capacity) close_slab(arena, slab);
  block->start = (char *)ROUNDED_UP((size_t)end_of_slot(block) - slot_size + before, alignment);
  return block;
}

OFTEN_CALLED void give_back_block(struct arena *arena, struct block *block) {
  struct slab *slab = block->slab;
  block->next = slab->spare;
  slab->spare = block;
  if (!is_open(arena, slab)) open_slab(arena, slab);
  if (--slab->taken > 0 || (is_open(arena, slab) && !slab->next && !slab->previous)) return;
  close_slab(arena, slab);
  unlist_slab(arena, slab);
  platform_pages(slab, (size_t)(slab->end - (char *)slab), 0);
}

void forget_open_slabs(struct arena *arena) {
  size_t index;
  memset(arena->open, 0, sizeof arena->open);
  for (index = 0; index < arena->count; index++) {
    struct slab *slab = arena->slabs[index];
    slab->next = slab->previous = NULL;
    slab->spare = NULL;
    /* The count may be wrong too, so the slab is never taken for empty. */
    slab->taken += 2;
  }
}
#endif
