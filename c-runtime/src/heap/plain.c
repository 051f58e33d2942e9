/* The allocator that the program would have without the checked heap. A sanitizer's start-up
 * allocates before its own checks can work, so the path to its allocator is not instrumented. */
#include "plain.h"

#include "../platform/errors.h"
#include "../platform/heap.h"
#include "../platform/lock.h"
#include "arena.h"

#include <string.h>

#if PLATFORM_CHECKS_HEAP
#define WEAK_FUNCTION(index, name, prefix) \
  CESTER__EXTERN void cester__##prefix##name(void) __asm__(#prefix #name) __attribute__((__weak__));
#define ADDRESS_OF_FUNCTION(index, name, prefix) cester__##prefix##name,
#define NAME_OF_FUNCTION(index, name, extra) #name,

/* A sanitizer's runtime may be in the program itself, where `dlsym` would not look. */
CESTER__EACH_ALLOCATOR(WEAK_FUNCTION, __interceptor_)
CESTER__EACH_COPIER(WEAK_FUNCTION, __interceptor_)
/* A static program has glibc's allocator after all if it calls a function such as `mallinfo`. */
#define EACH_GLIBC_ALLOCATOR(X, extra) \
  X(0, malloc, extra)                  \
  X(1, calloc, extra) X(2, realloc, extra) X(3, free, extra) X(4, memalign, extra)
#ifdef __GLIBC__
EACH_GLIBC_ALLOCATOR(WEAK_FUNCTION, __libc_)
static const cester__function glibc_functions[ALLOCATOR_COUNT] = {
    EACH_GLIBC_ALLOCATOR(ADDRESS_OF_FUNCTION, __libc_)};
#else
static const cester__function glibc_functions[ALLOCATOR_COUNT] = {NULL};
#endif

static struct {
  volatile int is_sought;
  cester__function functions[ALLOCATOR_COUNT];
  volatile int lock;
  struct arena arena;
} plain_heap;

/* `dlsym` may allocate. It then finds no function yet, and gets its memory from the arena. */
UNINSTRUMENTED static void find_plain_functions(void) {
  static const cester__function intercepted[] = {
      CESTER__EACH_ALLOCATOR(ADDRESS_OF_FUNCTION, __interceptor_)
          CESTER__EACH_COPIER(ADDRESS_OF_FUNCTION, __interceptor_)};
  static const char *const names[] = {CESTER__EACH_ALLOCATOR(NAME_OF_FUNCTION, ~)
                                          CESTER__EACH_COPIER(NAME_OF_FUNCTION, ~)};
  int index, is_dynamic;
  plain_heap.is_sought = 1;
  for (index = 0; index < ALLOCATOR_COUNT; index++)
    plain_heap.functions[index] = intercepted[index];
  is_dynamic = has_sanitizer_allocator() || platform_next_function("free");
  /* `malloc` comes last, because its pointer says that the others are there. */
  for (index = ALLOCATOR_COUNT - 1; index >= 0; index--) {
    if (!plain_heap.functions[index])
      plain_heap.functions[index] =
          is_dynamic ? platform_next_function(names[index]) : glibc_functions[index];
  }
}

UNINSTRUMENTED OFTEN_CALLED cester__function plain_function(enum allocator_index index) {
  if (!plain_heap.is_sought) find_plain_functions();
  return plain_heap.functions[index];
}

UNINSTRUMENTED int has_sanitizer_allocator(void) { return cester____interceptor_malloc != NULL; }

int has_default_allocator(void) {
  cester__function next = plain_function(ALLOCATOR_MALLOC);
  return !next || platform_is_in_c_library(next);
}

static void *allocate_in_arena(size_t size, size_t alignment, int is_zeroed) {
  struct block *block = NULL;
  if (alignment < HEAP_ALIGNMENT) alignment = HEAP_ALIGNMENT;
  spin_lock(&plain_heap.lock);
  if (size <= (size_t)-1 / 4 && alignment <= (size_t)-1 / 4)
    block = take_block(&plain_heap.arena, size + alignment, 0, alignment);
  if (block) block->size = (size_t)(end_of_slot(block) - block->start);
  spin_unlock(&plain_heap.lock);
  if (!block) return platform_set_out_of_memory(), (void *)NULL;
  if (is_zeroed && size <= LARGEST_REUSED_SLOT) memset(block->start, 0, size);
  return block->start;
}

UNINSTRUMENTED ALWAYS_INLINED static struct block *plain_block(const void *address) {
  struct block *block;
  if (plain_heap.arena.count == 0) return NULL;
  spin_lock(&plain_heap.lock);
  block = find_block(&plain_heap.arena, address);
  spin_unlock(&plain_heap.lock);
  return block;
}

#define PLAIN(index, type) ((type)plain_heap.functions[index])
typedef void *(*sized_allocator)(size_t);
typedef void *(*paired_allocator)(size_t, size_t);
typedef void *(*block_resizer)(void *, size_t);
typedef void (*block_releaser)(void *);
typedef size_t (*block_measurer)(void *);

UNINSTRUMENTED OFTEN_CALLED void *plain_allocate(size_t size, size_t alignment, int is_zeroed) {
  if (!plain_function(ALLOCATOR_MALLOC)) return allocate_in_arena(size, alignment, is_zeroed);
  if (alignment) return PLAIN(ALLOCATOR_MEMALIGN, paired_allocator)(alignment, size);
  return is_zeroed ? PLAIN(ALLOCATOR_CALLOC, paired_allocator)(1, size)
                   : PLAIN(ALLOCATOR_MALLOC, sized_allocator)(size);
}

UNINSTRUMENTED OFTEN_CALLED void plain_free(void *address) {
  struct block *block = plain_block(address);
  if (block) {
    spin_lock(&plain_heap.lock);
    give_back_block(&plain_heap.arena, block);
    spin_unlock(&plain_heap.lock);
  } else if (plain_function(ALLOCATOR_FREE)) {
    PLAIN(ALLOCATOR_FREE, block_releaser)(address);
  }
}

UNINSTRUMENTED void *plain_resize(void *address, size_t size) {
  const struct block *block = plain_block(address);
  void *moved;
  if (!block && plain_function(ALLOCATOR_REALLOC))
    return PLAIN(ALLOCATOR_REALLOC, block_resizer)(address, size);
  if (block && size <= block->size && size > block->size / 2) return address;
  if ((moved = plain_allocate(size, 0, 0)) == NULL || !block) return moved;
  memcpy(moved, address, size < block->size ? size : block->size);
  plain_free(address);
  return moved;
}

size_t plain_size(void *address) {
  const struct block *block = plain_block(address);
  if (block || !plain_function(ALLOCATOR_USABLE_SIZE)) return block ? block->size : 0;
  return PLAIN(ALLOCATOR_USABLE_SIZE, block_measurer)(address);
}

void recover_plain_arena(void) {
  if (!plain_heap.lock) return;
  forget_open_slabs(&plain_heap.arena);
  spin_unlock(&plain_heap.lock);
}
#endif
