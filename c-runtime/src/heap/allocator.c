/* The program's `malloc` and its kin. Each call goes to the checked heap or to the plain one. */
#include "allocator.h"

#include "../base/atomic.h"
#include "../base/memory.h"
#include "../platform/errors.h"
#include "../platform/sanitizers.h"
#include "plain.h"

#include <string.h>

#if PLATFORM_CHECKS_HEAP
/* The stack of the thread that runs cases is taken to be no deeper than this. */
#define DEEPEST_STACK 0x800000ul

static struct {
  struct allocator_policy policy;
  int sees_all;
  int can_check;
  /* The place in the C library that allocates the buffer of a stream. */
  const void *buffer_caller;
  const void *last_caller;
} allocator_state;

struct allocator_policy *allocator_policy(void) {
  return &allocator_state.policy;
}

int sees_all_allocations(void) { return allocator_state.sees_all; }

int can_check_heap(void) { return allocator_state.can_check; }

/* A signal handler that has interrupted the heap gets plain blocks, as the runtime itself does. */
#define IS_CHECKING() (allocator_state.policy.is_checking && !is_in_runtime() && !holds_heap_lock())

/* A stream that gets no buffer works without one, so such a failure could never be seen. */
UNINSTRUMENTED ALWAYS_INLINED static int is_made_to_fail(const struct call *call) {
  if (!allocator_state.policy.must_fail || is_in_runtime() ||
      call->returns_to == allocator_state.buffer_caller || !allocator_state.policy.must_fail(call))
    return 0;
  platform_set_out_of_memory();
  return 1;
}

UNINSTRUMENTED OFTEN_CALLED static void *allocate_for(const struct call *call, size_t size,
                                                      size_t alignment, int is_zeroed) {
  void *address;
  if (is_made_to_fail(call)) return NULL;
  if (!IS_CHECKING()) return plain_allocate(size, alignment, is_zeroed);
  address = new_checked_block(size, alignment > HEAP_ALIGNMENT ? alignment : HEAP_ALIGNMENT,
                              is_zeroed, NULL, call);
  if (!address) platform_set_out_of_memory();
  return address;
}

/* The C library knows its own blocks, and ends the case at most other addresses. These it may miss.
 */
static int is_foreign(const void *address, const struct call *call) {
  const char *top = this_heap()->stack_top;
  int is_on_stack = (size_t)(top - call->stack) < DEEPEST_STACK &&
                    (const char *)address >= call->stack && (const char *)address < top;
  return is_on_stack || (size_t)address % (2 * sizeof(size_t)) || platform_is_static(address);
}

RARELY_CALLED static void report_foreign_free(const struct call *call) {
  struct heap_error error;
  memset(&error, 0, sizeof error);
  error.kind = HEAP_FOREIGN_FREE;
  error.call = stack_of_call(call);
  allocator_state.policy.report(&error);
}

/* The plain heap is searched for pointers as a whole, so those in a freed block would hide leaks.
 */
OFTEN_CALLED static void forget_pointers(void *address) {
  void **word = (void **)address, **end = word + plain_size(address) / sizeof *word;
  if (this_heap()->owned_count == 0 || !lock_heap()) return;
  for (; word < end; word++) {
    if (*word && find_block(&this_heap()->arena, *word)) *word = NULL;
  }
  unlock_heap();
}

OFTEN_CALLED static void free_with_checks(const struct call *call, void *address) {
  struct heap_error error;
  if (free_checked_block(address, call, &error)) {
    if (error.kind != HEAP_IS_SOUND && allocator_state.policy.is_checking)
      allocator_state.policy.report(&error);
  } else if (IS_CHECKING() && is_foreign(address, call)) {
    report_foreign_free(call);
  } else {
    if (allocator_state.policy.is_checking) forget_pointers(address);
    plain_free(address);
  }
}

/* `on_resize` can pass on only an address and a size. */
static THREAD_LOCAL const struct call *resizing_call;

static void *resize_with_checks(void *address, size_t size) {
  const struct call *call = resizing_call;
  struct block *block = block_at(address);
  size_t old_size;
  void *moved;
  if (!block && !IS_CHECKING()) return plain_resize(address, size);
  if (size == 0 || (block ? !can_free(block, address) : is_foreign(address, call))) {
    free_with_checks(call, address);
    return size ? allocate_for(call, size, 0, 0) : NULL;
  }
  if (block && resize_in_place(block, size)) return address;
  old_size = block ? block->size : plain_size(address);
  moved = IS_CHECKING() ? new_checked_block(size, HEAP_ALIGNMENT, 0, block, call)
                        : plain_allocate(size, 0, 0);
  if (!moved) return platform_set_out_of_memory(), moved;
  memcpy(moved, address, size < old_size ? size : old_size);
  free_with_checks(call, address);
  return moved;
}

/* The entry points keep a frame pointer, since they note their call by it. */
#define ENTRY_POINT UNINSTRUMENTED OFTEN_CALLED NEVER_INLINED static
#define RETURN_ALLOCATED(size, alignment, is_zeroed) \
  struct call call;                                  \
  NOTE_CALL(&call);                                  \
  return allocate_for(&call, size, alignment, is_zeroed)

ENTRY_POINT void *heap_malloc(size_t size) { RETURN_ALLOCATED(size, 0, 0); }

ENTRY_POINT void *heap_calloc(size_t count, size_t size) {
  RETURN_ALLOCATED(size && count > (size_t)-1 / size ? (size_t)-1 : count * size, 0, 1);
}

static size_t as_power_of_two(size_t alignment) {
  size_t power = sizeof(void *);
  while (power < alignment && power <= (size_t)-1 / 2) power *= 2;
  return power;
}

ENTRY_POINT void *heap_memalign(size_t alignment, size_t size) {
  RETURN_ALLOCATED(size, as_power_of_two(alignment), 0);
}

ENTRY_POINT void *heap_valloc(size_t size) { RETURN_ALLOCATED(size, platform_page_size(), 0); }

ENTRY_POINT void *heap_pvalloc(size_t size) {
  size_t page = platform_page_size(), rest = (page - size % page) % page;
  RETURN_ALLOCATED(size + rest < size ? size : size + rest, page, 0);
}

ENTRY_POINT int heap_posix_memalign(void **out, size_t alignment, size_t size) {
  struct call call;
  void *address;
  NOTE_CALL(&call);
  if (as_power_of_two(alignment) != alignment) return platform_bad_argument_code();
  if ((address = allocate_for(&call, size, alignment, 0)) == NULL)
    return platform_out_of_memory_code();
  *out = address;
  return 0;
}

ENTRY_POINT void *heap_realloc(void *address, size_t size) {
  const struct call *outer = resizing_call;
  struct call call;
  NOTE_CALL(&call);
  if (!address) return allocate_for(&call, size, 0, 0);
  if (size > 0 && is_made_to_fail(&call)) return NULL;
  if (!allocator_state.can_check && !allocator_state.policy.on_resize)
    return plain_resize(address, size);
  resizing_call = &call;
  address = allocator_state.policy.on_resize && !is_in_runtime()
                ? allocator_state.policy.on_resize(address, size, resize_with_checks)
                : resize_with_checks(address, size);
  resizing_call = outer;
  return address;
}

ENTRY_POINT void heap_free(void *address) {
  struct call call;
  if (!address) return;
  NOTE_CALL(&call);
  if (allocator_state.policy.on_free) allocator_state.policy.on_free(address);
  if (allocator_state.can_check) {
    free_with_checks(&call, address);
  } else {
    plain_free(address);
  }
}

static size_t heap_usable_size(void *address) {
  const struct block *block = block_at(address);
  return block ? block->size : address ? plain_size(address) : 0;
}

static char *copy_for(const struct call *call, const char *text, size_t most) {
  size_t length = 0;
  char *copy;
  while (length < most && text[length]) length++;
  if ((copy = (char *)allocate_for(call, length + 1, 0, 0)) == NULL) return NULL;
  copy[length] = '\0';
  return (char *)memcpy(copy, text, length);
}

ENTRY_POINT char *heap_strdup(const char *text) {
  struct call call;
  NOTE_CALL(&call);
  return copy_for(&call, text, (size_t)-1);
}

ENTRY_POINT char *heap_strndup(const char *text, size_t most) {
  struct call call;
  NOTE_CALL(&call);
  return copy_for(&call, text, most);
}

#define ANY(function) (cester__function) function
#define OUR_FUNCTIONS                                                                          \
  {                                                                                            \
    ANY(heap_malloc), ANY(heap_calloc), ANY(heap_realloc), ANY(heap_free), ANY(heap_memalign), \
        ANY(heap_memalign), ANY(heap_posix_memalign), ANY(heap_valloc), ANY(heap_pvalloc),     \
        ANY(heap_usable_size), ANY(heap_strdup), ANY(heap_strndup)                             \
  }

/* Only the assembly code of exotic/cester/allocator.h reads this. */
CESTER__EXTERN cester__function cester__allocator[ALLOCATOR_COUNT]
    __attribute__((__weak__, __visibility__("hidden")));
__attribute__((__used__)) cester__function cester__allocator[ALLOCATOR_COUNT] = OUR_FUNCTIONS;

/* A sanitizer judges a call by its return address, so it gets the calls directly when it can. */
void route_allocator(void) {
  static const cester__function ours[] = OUR_FUNCTIONS;
  int index;
  for (index = 0; has_sanitizer_allocator() && index < ALLOCATOR_COUNT; index++) {
    int can_fail = allocator_state.policy.must_fail && index != ALLOCATOR_FREE;
    cester__function plain = plain_function((enum allocator_index)index);
    cester__allocator[index] = can_fail || !plain ? ours[index] : plain;
  }
}

static int note_caller(const struct call *call) {
  allocator_state.last_caller = call->returns_to;
  return 0;
}

static void note_stream(int is_reading) {
  if (is_reading) allocator_state.sees_all = allocator_state.last_caller != NULL;
  if (!is_reading) allocator_state.buffer_caller = allocator_state.last_caller;
  allocator_state.last_caller = NULL;
}

static void recover_after_fork(void) {
  recover_plain_arena();
  recover_heap();
}

/* The program may have an allocator of its own, or may hide ours from its libraries. So the C
 * library is made to allocate, and this sees whether its calls arrive. */
void prepare_allocator(void) {
  allocator_state.policy.must_fail = note_caller;
  platform_use_stream(note_stream);
  allocator_state.policy.must_fail = NULL;
  route_allocator();
  allocator_state.can_check = allocator_state.sees_all && !has_sanitizer_allocator() &&
                              !is_under_valgrind() && has_default_allocator();
  if (allocator_state.can_check) platform_after_fork(recover_after_fork);
}
#endif
