/* Turns the checked heap on for the cases that get it, and reports what it finds. */
#ifndef CESTER__WORKER_HEAP_CHECKS_H
#define CESTER__WORKER_HEAP_CHECKS_H

#include "../base/config.h"
#include "worker.h"

#if PLATFORM_CHECKS_HEAP
/* Starts the checks of the running case, or else of the file's BEFORE_ALL. Returns a number that
 * `end_heap_checks` needs. */
INTERNAL unsigned begin_heap_checks(struct worker *worker);
/* Call this after a change to a setting that turns the checks on or off. */
INTERNAL void refresh_heap_checks(struct worker *worker);
/* Reports damaged blocks, and with `finds_leaks` also the lost ones. */
INTERNAL void end_heap_checks(struct worker *worker, unsigned owner, int finds_leaks);
/* Turns the checks on again for exit handlers, if they were on when they last ended. */
INTERNAL void resume_heap_checks(void);
/* Says that the frames of the user's code are about to be below an address. */
INTERNAL void note_user_stack(const void *top);
/* Notes that a test file allocated a block at `site`. Returns 0 if it is not a checked block. */
INTERNAL int set_site_of_block(const void *address, const char *site);
#else
#define begin_heap_checks(worker) 0u
#define resume_heap_checks() ((void)0)
#define note_user_stack(top) ((void)0)
#define refresh_heap_checks(worker) ((void)0)
#define end_heap_checks(worker, owner, finds_leaks) ((void)(owner))
#define set_site_of_block(address, site) 0
#endif

#endif
