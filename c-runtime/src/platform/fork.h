/* What a worker can do only where there is `fork`. */
#ifndef CESTER__PLATFORM_FORK_H
#define CESTER__PLATFORM_FORK_H

#include "../base/config.h"
#include "process.h"
#include "stack.h"

/* Runs `body`, which must not return, in a fork of this process, and waits for it. `tag` names the
 * fork for `platform_signal_fork`. Returns 0 on failure. */
INTERNAL int platform_run_fork(unsigned tag, void (*body)(void *), void *argument,
                               struct process_end *end);
/* Makes a large block cost later forks nothing, where the system can. Its bytes stay as they are,
 * but it must never be freed. */
INTERNAL void platform_spare_forks(const void *block, size_t size);
/* Asks a child to send the signal to its fork, if the one with this tag is still running. */
INTERNAL void platform_signal_fork(struct process *process, unsigned tag, int number);
/* True in a process that the code under test forked. */
INTERNAL int platform_is_offspring(void);
/* Counters that later children share. Returns null if a child could not watch its own forks as
 * closely as the supervisor would. */
INTERNAL volatile unsigned *platform_open_counters(unsigned count);
INTERNAL void platform_close_counters(volatile unsigned *counters, unsigned count);

#if PLATFORM_FORKS
/* Runs `body`, which must not return, in a fork, and waits for it. After `limit` seconds, unless
 * that is 0, it marks the record as overdue and ends the fork. Returns 0 on failure. */
INTERNAL int platform_run_timed_fork(void (*body)(void *), void *argument, double limit,
                                     struct fault_record *fault, struct process_end *end);
/* Drops what this process writes to its standard output and error from now on. */
INTERNAL void platform_discard_output(void);
INTERNAL unsigned platform_descriptor_count(void);
#endif

#endif
