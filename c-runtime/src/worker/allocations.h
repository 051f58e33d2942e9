/* The table of live allocations: a hash table over one array, kept outside the heap that it
 * watches. Any thread may use it. */
#ifndef CESTER__WORKER_ALLOCATIONS_H
#define CESTER__WORKER_ALLOCATIONS_H

#include "../base/config.h"
#include "../heap/stacks.h"
#include "../protocol/ending.h"

struct allocation {
  void *address;
  /* Null for an allocation of the code under test. */
  const char *site;
  union {
    /* For such an allocation, the return address of the call, if the link step told it. */
    void *caller;
    /* Under --cester-leakstacks, every allocation has this instead. */
    const struct kept_stack *stack;
  } origin;
  size_t size;
  unsigned next;
  /* The part of the file that must free it. */
  enum phase owner;
};

/* A zeroed table is empty. */
struct allocations {
  volatile int lock;
  volatile unsigned count;
  unsigned owned[PHASE_COUNT];
  /* Indexes count from 1, so that 0 can end a chain. There is a bucket for each unit of capacity.
   */
  struct allocation *all;
  unsigned *buckets;
  unsigned capacity;
  unsigned used;
  unsigned first_free;
};

INTERNAL void add_allocation(struct allocations *table, const struct allocation *allocation);
/* Removes an allocation and copies it to `taken`. Returns 0 if it was not there. */
INTERNAL int take_allocation(struct allocations *table, const void *address,
                             struct allocation *taken);
/* Takes the next allocation of `owner`. `*cursor` starts at 0. Returns 0 when none is left. */
INTERNAL int take_owned_allocation(struct allocations *table, enum phase owner, unsigned *cursor,
                                   struct allocation *taken);

#endif
