/* Starts one worker for one job. */
#ifndef CESTER__SUPERVISOR_LAUNCH_H
#define CESTER__SUPERVISOR_LAUNCH_H

#include "../base/config.h"
#include "../protocol/channel.h"
#include "supervisor.h"

/* `position` is the case to start with, and is ignored for a JOB_FILE. Returns null in the
 * supervisor. In a forked worker it returns that worker's job. */
INTERNAL struct running_job *start_job(struct supervisor *supervisor, struct file_run *file,
                                       enum job_kind kind, unsigned position);

#endif
