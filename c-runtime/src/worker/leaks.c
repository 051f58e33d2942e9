/* The rule that a test file frees what it allocates: who owns each block, and what is left when
 * that owner ends. Where there is no checked heap, the link step's hooks add the code under test.
 */
#include "leaks.h"

#include "../base/atomic.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../heap/allocator.h"
#include "../heap/blocks.h"
#include "../heap/stacks.h"
#include "../platform/errors.h"
#include "../platform/sanitizers.h"
#include "../platform/stack.h"
#include "../protocol/details.h"
#include "../protocol/ending.h"
#include "allocations.h"
#include "failures.h"
#include "faults.h"
#include "heap_checks.h"
#include "worker.h"

#include <string.h>

/* A call through one of the header's macros may pass through a link-time hook too. These keep it
 * from being counted twice. */
static THREAD_LOCAL int allocator_depth;
static THREAD_LOCAL const char *last_hooked_copy;
/* The return address of the call that a link-time hook is about to report. */
static THREAD_LOCAL const void *hooked_caller;
/* Where the running call of `asprintf` stores its result. */
static THREAD_LOCAL char **printed_result;

void reset_allocator_depth(void) {
  allocator_depth = 0;
  reset_runtime_depth();
#if PLATFORM_CHECKS_HEAP
  if (holds_heap_lock()) recover_heap();
#endif
}

#define KEEPS_STACKS(worker) \
  (PLATFORM_FORKS && (worker)->plan && (worker)->plan->flags->leak_stacks)

/* Gives the user's frames from the one that `innermost` returns to. */
static const struct kept_stack *allocating_stack(struct worker *worker, const void *innermost) {
  struct stack stack;
  /* The unwinder allocates when it is first used. */
  allocator_depth++;
  platform_capture_stack(&stack, innermost);
  allocator_depth--;
  stack.depth = user_depth(&stack, worker->progress->entry_frame);
  /* Where there is no unwinder, the one frame is still known. */
  if (stack.depth == 0 && innermost) stack.frames[stack.depth++] = (void *)innermost;
  return keep_stack(stack.frames, stack.depth);
}

static void record_leak(struct worker *worker, const struct allocation *leak, int is_first) {
  struct text lines = EMPTY_TEXT;
  const struct kept_stack *stack = leak->origin.stack;
  if (!begin_leak(worker, &lines, leak->owner, leak->site, leak->size)) return;
  if (KEEPS_STACKS(worker) && stack) {
    add_stack(&lines, STACK_OF_ALLOCATION, stack->frames, (unsigned)stack->depth, NULL);
  } else if (PLATFORM_FORKS && leak->origin.caller) {
    add_stack(&lines, STACK_OF_ALLOCATION, &leak->origin.caller, 1, NULL);
    if (is_first) add_context(&lines, "  run with --cester-leakstacks to see its callers");
  }
  send_leak(worker, &lines, leak->owner);
}

static void release_allocations(struct worker *worker, enum phase owner, int report) {
  struct allocation leak;
  unsigned cursor = 0, count = 0;
  while (take_owned_allocation(&worker->allocations, owner, &cursor, &leak)) {
    if (report) record_leak(worker, &leak, count++ == 0);
  }
}

/* Where all allocations pass through the runtime's allocator, that one counts them. */
#define must_fail(worker) (!sees_all_allocations() && must_fail_allocation(worker, hooked_caller))

/* A sanitizer's allocator gets calls that neither a hook nor the runtime's allocator sees. */
static void on_sanitizer_free(const volatile void *address) {
  if (!allocator_depth) cester__hook_free((void *)address);
}

static void *follow_resize(void *address, size_t size, void *(*resize)(void *, size_t));

static void start_tracking(struct worker *worker) {
  worker->release_allocations = release_allocations;
  sanitizer_watch_frees(on_sanitizer_free);
#if PLATFORM_CHECKS_HEAP
  allocator_policy()->on_free = cester__hook_free;
  allocator_policy()->on_resize = follow_resize;
#endif
}

OFTEN_CALLED static void *track(struct worker *worker, void *address, size_t size,
                                const char *site) {
  struct allocation allocation;
  enum phase owner = is_part_of_case(worker->owner) ? PHASE_BODY : worker->owner;
  /* Nothing runs after the AFTER fixtures or `main` that could free what they allocate. */
  if (!address || !SETTING(worker, CESTER__MEMTEST) || owner == PHASE_NONE || owner > PHASE_BODY)
    return address;
  if (!site && !SETTING(worker, CESTER__MEMTEST_ALL)) return address;
  if (owner == PHASE_BODY && set_site_of_block(address, site)) return address;
  allocation.address = address;
  allocation.site = site;
  allocation.origin.caller = site ? NULL : (void *)hooked_caller;
  if (KEEPS_STACKS(worker))
    allocation.origin.stack = allocating_stack(worker, site ? RETURN_ADDRESS() : hooked_caller);
  allocation.size = size;
  allocation.next = 0;
  allocation.owner = owner;
  if (!worker->release_allocations) start_tracking(worker);
  add_allocation(&worker->allocations, &allocation);
  return address;
}

CESTER__API OFTEN_CALLED void *cester__malloc(size_t size, void *(*allocate)(size_t),
                                              const char *site) {
  struct worker *worker = this_worker();
  void *address;
  if (must_fail(worker)) return NULL;
  allocator_depth++;
  address = allocate(size);
  allocator_depth--;
  return track(worker, address, size, site);
}

CESTER__API void *cester__calloc(size_t count, size_t size, void *(*allocate)(size_t, size_t),
                                 const char *site) {
  struct worker *worker = this_worker();
  void *address;
  if (must_fail(worker)) return NULL;
  allocator_depth++;
  address = allocate(count, size);
  allocator_depth--;
  return track(worker, address, count * size, site);
}

CESTER__API void *cester__aligned(size_t alignment, size_t size, void *(*allocate)(size_t, size_t),
                                  const char *site) {
  struct worker *worker = this_worker();
  void *address;
  if (must_fail(worker)) return NULL;
  allocator_depth++;
  address = allocate(alignment, size);
  allocator_depth--;
  return track(worker, address, size, site);
}

CESTER__API int cester__posix_memalign(void **out, size_t alignment, size_t size,
                                       int (*allocate)(void **, size_t, size_t), const char *site) {
  struct worker *worker = this_worker();
  int error;
  if (must_fail(worker)) return platform_out_of_memory_code();
  allocator_depth++;
  error = allocate(out, alignment, size);
  allocator_depth--;
  if (!error) track(worker, *out, size, site);
  return error;
}

CESTER__API char **cester__printing(char **out) { return printed_result = out; }

CESTER__API int cester__printed(int length, const char *site) {
  if (length >= 0) track(this_worker(), *printed_result, (size_t)length + 1, site);
  return length;
}

/* A block that moves keeps its owner, and one that was never tracked stays untracked. */
static void *resize_block(struct worker *worker, void *address, size_t size,
                          void *(*resize)(void *, size_t), const char *site) {
  struct allocation block;
  int tracked = take_allocation(&worker->allocations, address, &block);
  void *moved;
  allocator_depth++;
  moved = resize(address, size);
  allocator_depth--;
  if (tracked && (moved || size > 0)) {
    if (moved) {
      block.address = moved;
      block.size = size;
      if (site) block.site = site;
    }
    add_allocation(&worker->allocations, &block);
  }
  return moved;
}

static void *follow_resize(void *address, size_t size, void *(*resize)(void *, size_t)) {
  return resize_block(this_worker(), address, size, resize, NULL);
}

CESTER__API void *cester__realloc(void *address, size_t size, void *(*resize)(void *, size_t),
                                  const char *site) {
  struct worker *worker = this_worker();
  if (size > 0 && must_fail(worker)) return NULL;
  if (address) return resize_block(worker, address, size, resize, site);
  return track(worker, resize_block(worker, NULL, size, resize, site), size, site);
}

CESTER__API char *cester__copied(char *copy, const char *site) {
  struct worker *worker = this_worker();
  int counted = site && copy == last_hooked_copy;
  last_hooked_copy = site ? NULL : copy;
  if (!copy) return NULL;
  if (counted || !must_fail(worker)) return (char *)track(worker, copy, strlen(copy) + 1, site);
  free(copy);
  platform_set_out_of_memory();
  return NULL;
}

CESTER__API OFTEN_CALLED void cester__hook_free(void *address) {
  struct allocation block;
  take_allocation(&this_worker()->allocations, address, &block);
}

CESTER__API void cester__free(void *address, void (*release)(void *)) {
  cester__hook_free(address);
  release(address);
}

CESTER__API void cester__hook_caller(const void *address) { hooked_caller = address; }

CESTER__API void *cester__hook_malloc(size_t size, void *(*next)(size_t)) {
  return allocator_depth ? next(size) : cester__malloc(size, next, NULL);
}

CESTER__API void *cester__hook_calloc(size_t count, size_t size, void *(*next)(size_t, size_t)) {
  return allocator_depth ? next(count, size) : cester__calloc(count, size, next, NULL);
}

CESTER__API char *cester__hook_copy(char *copy) {
  return allocator_depth ? copy : cester__copied(copy, NULL);
}

CESTER__API void *cester__hook_realloc(void *address, size_t size, void *(*next)(void *, size_t)) {
  if (allocator_depth) return follow_resize(address, size, next);
  return cester__realloc(address, size, next, NULL);
}

CESTER__API void cester__hook_allocated(void *address, size_t size) {
  if (!allocator_depth) track(this_worker(), address, size, NULL);
}

CESTER__API int cester__hook_resized(void *old_address, void *address, size_t size) {
  struct allocations *table = &this_worker()->allocations;
  struct allocation block;
  if (!address) return 0;
  /* If `realloc` is hooked too, the block is already in the table under its new address. */
  if (take_allocation(table, address, &block) || take_allocation(table, old_address, &block)) {
    block.address = address;
    block.size = size;
    add_allocation(table, &block);
    return 1;
  }
  if (!old_address) cester__hook_allocated(address, size);
  return 0;
}
