/* Captures call stacks, and finds the file that holds an address of code. */
#ifndef CESTER__PLATFORM_STACK_H
#define CESTER__PLATFORM_STACK_H

#include "../base/config.h"
#include "../base/text.h"

#define STACK_LIMIT (PLATFORM_FORKS ? 64 : 1)

/* Return addresses, innermost first. A depth of zero means that the stack is unknown. */
struct stack {
  unsigned depth;
  void *frames[STACK_LIMIT];
};

/* What the signal handler leaves in shared memory before a worker recovers or dies. */
struct fault_record {
  /* The first fault. It is set before the stack is captured, since capturing may hang. */
  volatile int signal;
  /* The address that the first fault tried to reach, if the system told it. */
  volatile int has_address;
  volatile size_t address;
  /* The supervisor sets this before it sends SIGNAL_OVERDUE. */
  volatile int is_overdue;
  struct stack stack;
};

struct code_place {
  /* The path of the program or shared library, and the address as that file numbers it. */
  struct text module;
  size_t offset;
  /* The exported function that holds the address, or null. */
  const char *symbol;
  int starts_symbol;
  /* The module was installed with the system, so its insides are of no interest. */
  int is_system;
};

/* Captures the frames from the one that `innermost` returns to. */
INTERNAL void platform_capture_stack(struct stack *stack, const void *innermost);
/* Fills in a zeroed place. Its module stays empty if the address is in none. */
INTERNAL void platform_locate(const void *address, struct code_place *place);
/* `addr2line` has put a place in the file `named`. If the line table shows that this may be wrong,
 * this sets `path` to the true file and returns 1. */
INTERNAL int platform_mend_file(const struct code_place *place, const char *named,
                                struct text *path);
/* Appends ` <name>` or ` <name+8>` if the address is in a function or in a static variable. */
INTERNAL void platform_name_address(struct text *text, const void *address);

#endif
