/* What the checked heap needs of the system. Only Linux has these. */
#ifndef CESTER__PLATFORM_HEAP_H
#define CESTER__PLATFORM_HEAP_H

#include "../base/config.h"
#include "../base/text.h"

#if PLATFORM_CHECKS_HEAP
/* The allocator that the program would have without ours. */

/* Gives the next definition of a function, or null in a static program. */
INTERNAL cester__function platform_next_function(const char *name);
INTERNAL int platform_is_in_c_library(cester__function function);
/* Has the C library open, read and close a stream. It calls `note` before and after the read, which
 * is when a stream gets its buffer. */
INTERNAL void platform_use_stream(void (*note)(int is_reading));
INTERNAL void platform_after_fork(cester__function in_child);
INTERNAL size_t platform_page_size(void);

/* The callers of an allocator. */

/* The registers of a function at the moment when it made a call. */
struct call {
  char *returns_to;
  char *stack;
  char *frame;
};

/* Describes the call of the function in which this stands. */
#if defined(__x86_64__) || defined(__i386__) || defined(__aarch64__)
#define NOTE_CALL(call)                                                     \
  ((call)->returns_to = (char *)RETURN_ADDRESS(),                           \
   (call)->stack = (char *)__builtin_frame_address(0) + 2 * sizeof(void *), \
   (call)->frame = *(char **)__builtin_frame_address(0))
#else
#define NOTE_CALL(call) \
  ((call)->returns_to = (char *)RETURN_ADDRESS(), (call)->stack = (call)->frame = NULL)
#endif

/* Stores return addresses, innermost first, and gives their number. It leaves out the frames that
 * reach `top`. Unlike `backtrace`, it is quick and does not allocate. */
INTERNAL unsigned platform_callers(const struct call *call, const char *top, void **frames,
                                   unsigned limit);

/* The memory that can point to a block. */

/* Is given a copy of a piece of memory. Returns 0 when it needs no more. */
typedef int (*root_visitor)(const char *copy, size_t size);

/* Makes the C library let go of stale pointers, and makes other threads store their registers. */
INTERNAL void platform_settle_roots(int is_thorough);
INTERNAL int platform_list_mappings(struct text *mappings);
/* Visits the private writable memory. It leaves out this thread's stack below `live_stack`, and
 * lets `skip` narrow each range. Unless `is_thorough`, it also leaves out the pages of large
 * mappings that are not in memory. Returns 0 if the memory cannot be read. */
INTERNAL int platform_visit_roots(const struct text *mappings, const char *live_stack,
                                  int is_thorough, void (*skip)(const char **from, const char **to),
                                  root_visitor visit);
/* Whether an address is in the code or the variables of the program or a library. */
INTERNAL int platform_is_static(const void *address);
#endif

#endif
