/* Linux: walks the stack at each allocation.
 *
 * The C library's `backtrace` cannot do this job. It takes microseconds for a frame, and it calls
 * the loader and the allocator, which may be the very code that is allocating. On x86, where most
 * libraries keep no frame pointer, this reads the same unwinding tables and remembers the rule that
 * they give for each return address. The walk stops at any frame that it does not understand. */
#include "../heap.h"
#include "modules.h"

#include <string.h>

#if PLATFORM_CHECKS_HEAP
/* A rule says how to get from a frame to its caller's, and 0 says that there is no way. The
 * caller's stack pointer is at an offset from the stack pointer or the frame pointer. The return
 * address is one word below it, and the caller's frame pointer is some words below it, or else is
 * unchanged. */
#define RULE(offset, saved_words, uses_frame) \
  ((size_t)(offset) << 8 | (size_t)(saved_words) << 1 | (size_t)(uses_frame))
#define RULE_OFFSET(rule) ((rule) >> 8)
#define RULE_SAVED_WORDS(rule) ((rule) >> 1 & 0x7F)
#define RULE_USES_FRAME(rule) ((rule)&1)

#if defined(__x86_64__) || defined(__i386__)
/* These are DWARF's numbers for the two registers. */
#ifdef __x86_64__
enum { FRAME_REGISTER = 6, STACK_REGISTER = 7 };
#else
enum { FRAME_REGISTER = 5, STACK_REGISTER = 4 };
#endif

struct frame_state {
  size_t base_register;
  size_t offset;
  size_t saved_words;
};

struct unwinding {
  /* The bytes of code between the row that is being read and the call. */
  size_t distance;
  struct frame_state state;
  struct frame_state initial;
  struct frame_state remembered[4];
  unsigned depth;
};

static size_t read_leb128(const unsigned char **at) {
  size_t value = 0;
  unsigned shift = 0;
  do {
    if (shift < 8 * sizeof value) value |= (size_t)(**at & 0x7F) << shift;
    shift += 7;
  } while (*(*at)++ & 0x80);
  return value;
}

static size_t read_fixed(const unsigned char **at, size_t size) {
  size_t value = 0;
  memcpy(&value, *at, size);
  *at += size;
  return value;
}

/* Runs call frame instructions, as section 6.4.2 of DWARF 5 gives them, until the row of the call.
 * Returns 0 at one that compilers do not use for ordinary functions. */
static int run_instructions(struct unwinding *run, const unsigned char *at,
                            const unsigned char *end) {
  while (at < end) {
    unsigned code = *at++, low = code & 0x3F;
    size_t step = 0;
    switch (code & 0xC0 ? code & 0xC0 : code) {
      case 0x00: break;
      case 0x40: step = low; break;
      case 0x02: step = read_fixed(&at, 1); break;
      case 0x03: step = read_fixed(&at, 2); break;
      case 0x04: step = read_fixed(&at, 4); break;
      case 0x80:
        if (low == FRAME_REGISTER) {
          run->state.saved_words = read_leb128(&at);
        } else {
          read_leb128(&at);
        }
        break;
      case 0xC0:
        if (low == FRAME_REGISTER) run->state.saved_words = run->initial.saved_words;
        break;
      case 0x0A:
        if (run->depth == COUNT_OF(run->remembered)) return 0;
        run->remembered[run->depth++] = run->state;
        break;
      case 0x0B:
        if (run->depth == 0) return 0;
        run->state = run->remembered[--run->depth];
        break;
      case 0x0C:
        run->state.base_register = read_leb128(&at);
        run->state.offset = read_leb128(&at);
        break;
      case 0x0D: run->state.base_register = read_leb128(&at); break;
      case 0x0E: run->state.offset = read_leb128(&at); break;
      case 0x2E: read_leb128(&at); break;
      default: return 0;
    }
    if (step > run->distance) break;
    run->distance -= step;
  }
  return 1;
}

/* Gives the entry of `.eh_frame` for the last function that starts at or before an address. */
static const unsigned char *find_entry(size_t address, size_t *function) {
  /* Linkers write the index in one encoding: pairs of 32-bit offsets from its own start. */
  static const unsigned char usual_heading[] = {1, 0x1B, 0x03, 0x3B};
  struct module module;
  const int *pairs;
  size_t low = 0, high, start;
  if (!find_module(address, &module) || !module.unwind_index ||
      memcmp(module.unwind_index, usual_heading, sizeof usual_heading) != 0)
    return NULL;
  start = (size_t)module.unwind_index;
  pairs = (const int *)start + 3;
  for (high = (size_t)pairs[-1]; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (start + (size_t)pairs[2 * middle] <= address) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (low == 0) return NULL;
  *function = start + (size_t)pairs[2 * low - 2];
  return module.unwind_index + pairs[2 * low - 1];
}

/* Runs the instructions of the entry that many functions have in common. */
static int run_common_entry(struct unwinding *run, const unsigned char *at) {
  size_t size = read_fixed(&at, 4);
  const unsigned char *end = at + size;
  const char *augmentation = (const char *)at + 5;
  if (*augmentation != 'z') return 0;
  at = (const unsigned char *)augmentation + strlen(augmentation) + 1;
  /* On x86, the two alignments and the return address's column take a byte each. */
  at += 3;
  size = read_leb128(&at);
  /* The last of the augmentation's data is the encoding of addresses, which must be the usual one.
   */
  return at[size - 1] == 0x1B && run_instructions(run, at + size, end);
}

RARELY_CALLED static size_t read_rule(size_t address) {
  struct unwinding run;
  size_t function = 0, size;
  const unsigned char *at = find_entry(address, &function), *end, *common;
  if (!at) return 0;
  memset(&run, 0, sizeof run);
  run.distance = address - function;
  size = read_fixed(&at, 4);
  end = at + size;
  common = at;
  common -= read_fixed(&at, 4);
  at += 4;
  if (run.distance >= read_fixed(&at, 4) || !run_common_entry(&run, common)) return 0;
  run.initial = run.state;
  size = read_leb128(&at);
  if (!run_instructions(&run, at + size, end) || run.state.saved_words > 0x7F ||
      run.state.saved_words * sizeof(void *) > run.state.offset || run.state.offset > 0xFFFFFF ||
      (run.state.base_register != FRAME_REGISTER && run.state.base_register != STACK_REGISTER))
    return 0;
  return RULE(run.state.offset, run.state.saved_words, run.state.base_register == FRAME_REGISTER);
}

/* Threads share these with no lock. `check` is the address XOR the rule, so a pair that another
 * thread has half written matches nothing. */
static volatile struct known_rule {
  size_t check;
  size_t rule;
} known_rules[2048];

ALWAYS_INLINED static size_t rule_for(size_t address) {
  size_t index = (address >> 3 ^ address >> 14) % COUNT_OF(known_rules);
  volatile struct known_rule *first = &known_rules[index], *second = &known_rules[index ^ 1];
  size_t rule = first->rule;
  if (USUALLY((first->check ^ rule) == address)) return rule;
  rule = second->rule;
  if ((second->check ^ rule) == address) return rule;
  second->rule = first->rule;
  second->check = first->check;
  /* The byte before a return address is in the call itself. */
  first->rule = rule = read_rule(address - 1);
  first->check = address ^ rule;
  return rule;
}
#elif defined(__aarch64__)
/* Here every function keeps its caller's frame pointer and its return address side by side. */
#define rule_for(address) RULE(2 * sizeof(void *), 2, 1)
#else
#define rule_for(address) RULE(0, 0, 0)
#endif

OFTEN_CALLED unsigned platform_callers(const struct call *call, const char *top, void **frames,
                                       unsigned limit) {
  char *returns_to = call->returns_to, *stack = call->stack, *frame = call->frame;
  unsigned depth = 0;
  while (returns_to && depth < limit) {
    size_t rule = rule_for((size_t)returns_to);
    char *outer = (char *)((size_t)(RULE_USES_FRAME(rule) ? frame : stack) + RULE_OFFSET(rule));
    if (outer >= top && depth > 0) break;
    frames[depth++] = returns_to;
    if (outer <= stack || outer >= top) break;
    stack = outer;
    returns_to = ((char **)(void *)stack)[-1];
    if (RULE_SAVED_WORDS(rule)) frame = *((char **)(void *)stack - RULE_SAVED_WORDS(rule));
  }
  return depth;
}
#endif
