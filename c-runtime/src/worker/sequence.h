/* The steps of a worker that runs several cases, one after another. */
#ifndef CESTER__WORKER_SEQUENCE_H
#define CESTER__WORKER_SEQUENCE_H

#include "../base/config.h"
#include "../protocol/ending.h"
#include "worker.h"

/* Waits until the supervisor has read all output so far, so that it goes to the right case. */
INTERNAL void settle_output(const struct worker *worker);
INTERNAL void send_case_start(struct worker *worker, unsigned position);
INTERNAL void send_case_end(struct worker *worker, const struct ending *ending,
                            int needs_new_worker);
/* Runs a case in a fork of this worker, and says how that process ended. */
INTERNAL void fork_case(struct worker *worker, unsigned position, unsigned number,
                        struct ending *ending);
/* Does a JOB_BATCH. */
INTERNAL void run_batch(struct worker *worker);

/* Runs a case that follows BEFORE_ALL but is independent of the others, and ends the process. */
INTERNAL void run_last_case(struct worker *worker, const struct planned_case *planned,
                            unsigned number);

#endif
