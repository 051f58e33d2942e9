/* The program's `malloc` and its kin, to which exotic/cester/allocator.h leads every call. */
#ifndef CESTER__HEAP_ALLOCATOR_H
#define CESTER__HEAP_ALLOCATOR_H

#include "../base/config.h"
#include "../platform/heap.h"
#include "blocks.h"

#if PLATFORM_CHECKS_HEAP
/* How the allocator behaves. Only the thread that runs cases changes this. */
struct allocator_policy {
  /* New blocks are checked ones. */
  int is_checking;
  /* Is told of each error while `is_checking` is set. */
  void (*report)(const struct heap_error *error);
  /* If set, this is asked at each allocation that is not the runtime's own or a stream's buffer. */
  int (*must_fail)(const struct call *call);
  /* If set, these are told when a block is freed, and when `realloc` has given it a new size. */
  void (*on_free)(void *address);
  void *(*on_resize)(void *address, size_t size, void *(*resize)(void *, size_t));
};

INTERNAL struct allocator_policy *allocator_policy(void);
/* Finds out who is in charge of the heap. Call this once, before any case. */
INTERNAL void prepare_allocator(void);
/* Call this after changing `must_fail`. */
INTERNAL void route_allocator(void);
/* Whether every allocation in the process comes here, and whether they can also be checked. */
INTERNAL int sees_all_allocations(void);
INTERNAL int can_check_heap(void);
#else
#define prepare_allocator() ((void)0)
#define sees_all_allocations() 0
#define can_check_heap() 0
#endif

#endif
