/* How far a case has come. It lives in shared memory, so it outlasts a worker that dies. */
#ifndef CESTER__PROTOCOL_PROGRESS_H
#define CESTER__PROTOCOL_PROGRESS_H

#include "../base/config.h"
#include "../base/text.h"
#include "../platform/stack.h"
#include "ending.h"
#include "tallies.h"

#include <stddef.h>

struct progress {
  /* These are large and mostly untouched. They come first, so that the rest shares a page with what
   * follows it in the channel. */
  struct tallies tallies;
  /* The site of the last assertion that passed. */
  const char *volatile last_site;
  /* `program_anchor()` as the worker sees it. A spawned worker may be loaded at another address. */
  const char *volatile anchor;
  volatile unsigned faults;
  volatile enum phase phase;
  /* The first signal that hit the case, and where. Recovery from it may fail with another. */
  volatile int signal;
  volatile enum phase crash_phase;
  /* The case ran to its end, and took this long. */
  volatile int ended;
  double seconds;
  /* A sweep or a property is running, and applies the time limit to each of its trials. */
  volatile int is_searching;
  /* The return address of the function that calls the user's code. Frames beyond it are the
   * runtime's. */
  const void *volatile entry_frame;
  struct fault_record fault;
};

/* A fixed address in the program, from which offsets mean the same in every process. */
INTERNAL const char *program_anchor(void);
/* Turns an offset in an ending into a site, or null. */
INTERNAL const char *site_at(ptrdiff_t offset);
INTERNAL void reset_progress(struct progress *progress);
INTERNAL void add_fault_address(const struct progress *progress, struct ending *ending);
/* Completes what the system said of a worker with what the worker itself recorded. */
INTERNAL void complete_ending(const struct progress *progress, struct ending *ending);
/* Adds the stack on which the worker crashed or was stuck, if it recorded one. */
INTERNAL void add_ending_stack(struct text *lines, const struct progress *progress);

#endif
