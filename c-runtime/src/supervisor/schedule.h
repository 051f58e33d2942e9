/* The supervisor's loop: it decides which job starts next, and waits for them all. */
#ifndef CESTER__SUPERVISOR_SCHEDULE_H
#define CESTER__SUPERVISOR_SCHEDULE_H

#include "../base/config.h"
#include "supervisor.h"

/* Runs what is left of the plan. Returns null in the supervisor. In a forked worker it returns that
 * worker's job, so that the job runs with none of the supervisor's frames on the stack. */
INTERNAL struct running_job *run_plan(struct supervisor *supervisor);

#endif
