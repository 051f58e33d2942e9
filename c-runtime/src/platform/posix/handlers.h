/* POSIX: installing the signal handlers, and knowing which process they are running in. */
#ifndef CESTER__PLATFORM_POSIX_HANDLERS_H
#define CESTER__PLATFORM_POSIX_HANDLERS_H

#include "../../base/config.h"
#include "../stack.h"

#include <signal.h>

/* The system never sends this signal, and programs have no use for it. */
#ifdef SIGSTKFLT
#define OVERDUE_SIGNAL SIGSTKFLT
#else
#define OVERDUE_SIGNAL SIGEMT
#endif

typedef void (*signal_handler)(int number, siginfo_t *info, void *context);

INTERNAL void handle_signal(int number, signal_handler handler, int flags,
                            struct sigaction *before);
INTERNAL void take_signals(void);
INTERNAL void give_back_signals(void);
/* The ends of the pipe that becomes readable when the supervisor should wake. */
INTERNAL int *wake_pipe(void);
INTERNAL void write_wake_byte(void);
/* Whether the program left SIGCHLD and SIGURG as they are by default. */
INTERNAL int child_signals_are_plain(void);

/* Call this before forking a long-lived worker. */
INTERNAL void prepare_fork_detector(void);
/* Makes this process, which was just forked, the one that runs cases. */
INTERNAL void become_worker(int long_lived);
INTERNAL void become_case_fork(void);
/* The same for a worker that was spawned, and so has no handlers yet. */
INTERNAL void take_signals_as_worker(void);
/* Whether this is the process that is meant to run cases, and not a fork made by a case. */
INTERNAL int is_intended_process(void);

INTERNAL void set_fault_record(struct fault_record *record);
INTERNAL int interrupting_signal(void);
/* These do the work of `platform_protect`, `platform_can_leave` and `platform_leave`. */
INTERNAL int call_protected(cester__function body, int recover);
INTERNAL int is_in_protected_call(void);
INTERNAL void leave_protected_call(void);

#endif
