/* Child processes, as their parent sees them. */
#ifndef CESTER__PLATFORM_PROCESS_H
#define CESTER__PLATFORM_PROCESS_H

#include "../base/config.h"

/* Stands for the system's way to kill a process outright. */
#define SIGNAL_KILL 0xFF
/* Asks a worker to record its stack and then die. Where there are no stacks, it kills outright. */
#define SIGNAL_OVERDUE 0xFE

enum { OUTPUT_STDOUT, OUTPUT_STDERR };

/* What a child is set up for, as bits. */
enum child_role {
  /* It receives the orphans of its own children. */
  CHILD_ADOPTS_ORPHANS = 1,
  /* It asks `platform_is_offspring` often, so the answer should be cheap. */
  CHILD_IS_LONG_LIVED = 2
};

enum process_fate { PROCESS_EXITED, PROCESS_SIGNALLED, PROCESS_STOPPED };

struct process_end {
  enum process_fate how;
  /* The exit status or the signal. */
  int code;
  unsigned long peak_kilobytes;
};

/* The pipes and the shared memory that one child after another uses. */
struct process;

/* Decides whether the children of this run are spawned, and returns that. They are if there is no
 * `fork`, or if this process has threads, which a fork would lack. */
INTERNAL int platform_choose_spawning(void);
/* Returns null on failure. `*memory` is then untouched. */
INTERNAL struct process *platform_open_process(size_t memory_size, void **memory);
INTERNAL void platform_close_process(struct process *process);
/* Starts a child. Returns 1 in the parent, and -1 on failure. In a forked child it returns 0. A
 * spawned child starts from `main`, and calls `platform_inherited_memory`. */
INTERNAL int platform_start(struct process *process, unsigned roles);
/* Sleeps until a child prints, ends or wakes its parent, but no longer than `seconds`. */
INTERNAL void platform_wait(double seconds);
/* Reads what a child has printed, without waiting. */
INTERNAL size_t platform_read(struct process *process, int output, char *bytes, size_t size);
/* Returns 1 and fills in `end` once the child is over. */
INTERNAL int platform_reap(struct process *process, struct process_end *end);
INTERNAL void platform_signal(struct process *process, int number);
/* Ends the processes that finished cases left running. */
INTERNAL void platform_end_orphans(void);

#endif
