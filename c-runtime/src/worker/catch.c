/* Keeps each thread's innermost CESTER_CATCH, and jumps to its end. */
#include "catch.h"

#include "../base/atomic.h"
#include "../platform/signal_mask.h"

static THREAD_LOCAL void *innermost_catch;
/* The test file's `longjmp`. A board's C library may have none, so the runtime does not name it. */
static cester__function jump_to_catch;

void forget_catches(void) { innermost_catch = NULL; }

CESTER__API void *cester__begin_catch(void *target, cester__function jump) {
  void *outer = innermost_catch;
  platform_save_signal_mask();
  jump_to_catch = jump;
  innermost_catch = target;
  return outer;
}

CESTER__API void cester__end_catch(void **outer) { innermost_catch = *outer; }

void leave_catch(void) {
  if (!innermost_catch) return;
  /* A jump out of a signal handler would otherwise leave its signal blocked. */
  platform_restore_signal_mask();
  ((void (*)(void *, int))jump_to_catch)(innermost_catch, 1);
}
