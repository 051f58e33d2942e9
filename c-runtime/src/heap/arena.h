/* An allocator that keeps its records apart from the memory that it hands out, so that a stray
 * write cannot damage them and any address leads to its block. It has no lock of its own. */
#ifndef CESTER__HEAP_ARENA_H
#define CESTER__HEAP_ARENA_H

#include "../base/config.h"
#include "stacks.h"

#if PLATFORM_CHECKS_HEAP
#define HEAP_ALIGNMENT 16u
#define SIZE_CLASS_COUNT 64u
/* A larger slot always has a new mapping to itself, so it starts as zeros. */
#define LARGEST_REUSED_SLOT 0x200000ul

enum block_state { BLOCK_UNUSED, BLOCK_LIVE, BLOCK_FREED };

/* The arena sets `slab` and `start`. The rest belongs to its user, and `next` only while the block
 * is taken. */
struct block {
  struct slab *slab;
  struct block *next;
  char *start;
  size_t size;
  const struct kept_stack *allocated;
  const struct kept_stack *freed;
  /* The place in a test file that allocated the block, and so has to free it, or null. */
  const char *site;
  /* The number of the case or file that is to blame if the block is lost. */
  unsigned owner;
  unsigned char state;
  unsigned char mark;
  /* How often `realloc` has moved it. */
  unsigned char moves;
};

/* One mapping: this header, a block for each slot, and the slots, which all have one size. */
struct slab {
  char *end;
  char *slots;
  size_t slot_size;
  unsigned size_class;
  unsigned capacity;
  /* How many slots have ever been taken, and how many are taken now. */
  unsigned used;
  unsigned taken;
  struct block *spare;
  /* These link the slabs of a size class that have a slot to give. */
  struct slab *next;
  struct slab *previous;
  struct block *blocks;
};

/* A zeroed arena is empty. */
struct arena {
  /* Sorted by address. */
  struct slab **slabs;
  size_t count;
  size_t capacity;
  struct slab *open[SIZE_CLASS_COUNT];
};

/* Takes a slot of at least `room` bytes. The block starts `before` bytes into it, or at the next
 * address that has the alignment. Returns null if the system has no memory. */
INTERNAL struct block *take_block(struct arena *arena, size_t room, size_t before,
                                  size_t alignment);
INTERNAL void give_back_block(struct arena *arena, struct block *block);
/* The index of the first slab that ends after an address. It is `count` if there is none. */
INTERNAL size_t slab_after(const struct arena *arena, const void *address);
/* The block whose slot holds an address, or null. */
INTERNAL struct block *find_block(const struct arena *arena, const void *address);
INTERNAL char *end_of_slot(const struct block *block);
/* Gives each block that was ever taken, starting from null. Returns null after the last. */
INTERNAL struct block *next_block(const struct arena *arena, struct block *block);
/* Stops using the slots that are free now, in case their lists were being changed at a fork. */
INTERNAL void forget_open_slabs(struct arena *arena);
#endif

#endif
