/* POSIX: a worker that starts the program again, so that it gets the threads that constructors
 * start. */
#ifndef CESTER__PLATFORM_POSIX_SPAWN_H
#define CESTER__PLATFORM_POSIX_SPAWN_H

#include "../../base/config.h"
#include "child.h"

/* Whether this process has threads, and can be started again as it was. */
INTERNAL int needs_spawning(void);
/* Maps shared memory that outlasts an `exec`, through the descriptor `*file`. Returns null on
 * failure. */
INTERNAL void *map_inheritable(size_t size, int *file);
/* Starts the program again in a worker that was just forked. If it returns, the fork must do the
 * job. */
INTERNAL void restart_as_worker(int memory_file, size_t memory_size);
/* After this, `platform_inherited_memory` gives null, so that `main` may start a run of its own. */
INTERNAL void forget_inheritance(void);

#endif
