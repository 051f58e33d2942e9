/* What `cester_expect` and its kin make: the arguments to match, and the response to give. */
#ifndef CESTER__WORKER_EXPECTATION_H
#define CESTER__WORKER_EXPECTATION_H

#include "../base/config.h"
#include "../protocol/tallies.h"

/* Enough for the widest vector that a result or an argument may hold. */
#define BLOCK_ALIGNMENT (PLATFORM_HAS_PROCESSES ? 64u : 16u)
#define ALIGNED_UP(start, alignment) ((start) + (0 - (size_t)(start)) % (alignment))

typedef void any_function(void);

/* The start of the struct that the test is given. The fake says where `returns` follows. */
struct response {
  CESTER__RESPONSE_FIELDS(any_function)
};

struct expected_argument {
  enum cester__matcher matcher;
  /* The type of the argument, and for CESTER_POINTS_TO the type of what it points at. */
  const struct cester__layout *type, *pointee;
  /* Our copy of the value or the bytes, the variable of CESTER_SAVE, or the name of a predicate. */
  void *bytes;
  size_t size;
  cester__function predicate;
  cester__asker *ask;
};

/* Expectations that wait for calls, in the order written. */
struct expectation_queue {
  struct cester__expectation *volatile first, *last;
};

struct cester__expectation {
  const struct cester__fake *fake;
  /* Its first operand is the source text of the function's name and the arguments. */
  const char *site;
  /* Its calls must come. */
  int is_required;
  struct response *response;
  /* The count is 0 if any arguments will do. Any beyond `fixed_count` are variable arguments. */
  struct expected_argument *arguments;
  size_t argument_count, fixed_count, argument_room;
  /* For `cester_fault`: the real function, and one that says whether this call is to fail. */
  cester__function real;
  int (*is_failing)(const char *what);
  /* The calls that led to the helper which made it, as return addresses. */
  void **callers;
  unsigned caller_count;
  /* Everything that was allocated for it. */
  struct expectation_block *blocks;

  /* The calls that it has had. One that was made outside a case keeps those of its fixture in
   * `own_calls`, and counts each case's in a copy. Otherwise the two are the same counter. */
  volatile long *volatile calls, *own_calls;
  /* Where those two counters lie if no other process needs to see them. */
  volatile long unshared_calls[2];
  /* Null if the supervisor cannot see its calls. */
  struct tally *tally;
  int is_ordered;
  int was_checked;

  /* The rest belongs to expectation_set.c. */
  unsigned long number, exact_arguments, hash;
  struct cester__expectation *volatile next, *volatile next_shape, *volatile branches[2];
  struct cester__expectation *volatile next_in_queue, *volatile earlier, *volatile latest;
  struct expectation_queue alike;
};

#endif
