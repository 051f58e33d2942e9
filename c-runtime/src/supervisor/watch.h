/* Watches one worker: its messages, its output, its time limit and its end. */
#ifndef CESTER__SUPERVISOR_WATCH_H
#define CESTER__SUPERVISOR_WATCH_H

#include "../base/config.h"
#include "supervisor.h"

/* Deals with whatever the job's worker has done since the last call. It does not wait. */
INTERNAL void watch_worker(struct supervisor *supervisor, struct running_job *job);

#endif
