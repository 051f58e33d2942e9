/* Reads how far a case has come. */
#include "progress.h"

#include "../base/text.h"
#include "../platform/stack.h"
#include "details.h"
#include "ending.h"
#include "tallies.h"

#include <stddef.h>

const char *program_anchor(void) {
  static const char anchor = 0;
  return &anchor;
}

const char *site_at(ptrdiff_t offset) {
  return offset ? (const char *)((size_t)program_anchor() + (size_t)offset) : NULL;
}

static ptrdiff_t offset_of_site(const struct progress *progress, const char *site) {
  return site ? (ptrdiff_t)((size_t)site - (size_t)progress->anchor) : 0;
}

void reset_progress(struct progress *progress) {
  progress->last_site = NULL;
  reset_tallies(&progress->tallies);
  progress->faults = 0;
  progress->signal = 0;
  progress->ended = 0;
  progress->is_searching = 0;
  progress->fault.signal = 0;
  progress->fault.has_address = 0;
  progress->fault.is_overdue = 0;
  progress->fault.stack.depth = 0;
}

void add_fault_address(const struct progress *progress, struct ending *ending) {
  if (!PLATFORM_HAS_PROCESSES) return;
  ending->has_address = progress->fault.has_address;
  ending->address = progress->fault.address;
}

void complete_ending(const struct progress *progress, struct ending *ending) {
  int clean_exit = ending->how == EXITED && ending->code == 0;
  if (progress->signal) {
    ending->how = SIGNALLED;
    ending->code = progress->signal;
  } else if (progress->fault.signal && ending->how == SIGNALLED) {
    /* The worker may have been killed because it hung while it captured the stack. */
    ending->code = progress->fault.signal;
  } else if (progress->ended && clean_exit) {
    ending->how = RETURNED;
    if (PLATFORM_HAS_CLOCK) ending->seconds = progress->seconds;
  } else if (progress->ended && ending->how == EXITED) {
    /* Valgrind and ThreadSanitizer change the exit status to say that they found a fault. */
    ending->faults |= FAULT_SANITIZER;
  }
  ending->faults |= progress->faults;
  add_fault_address(progress, ending);
  ending->phase = progress->signal ? progress->crash_phase : progress->phase;
  ending->last_site = offset_of_site(progress, progress->last_site);
  ending->awaited_site = offset_of_site(progress, first_unmet_site(&progress->tallies));
}

void add_ending_stack(struct text *lines, const struct progress *progress) {
  const struct stack *stack = &progress->fault.stack;
  add_stack(lines, STACK_OF_ENDING, stack->frames, user_depth(stack, progress->entry_frame), NULL);
}
