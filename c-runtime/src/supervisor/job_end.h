/* Decides what the end of a worker means for its case and its file. */
#ifndef CESTER__SUPERVISOR_JOB_END_H
#define CESTER__SUPERVISOR_JOB_END_H

#include "../base/config.h"
#include "../protocol/ending.h"
#include "supervisor.h"

/* Whether the running case is in a fork of the job's worker. */
INTERNAL int has_forked_case(const struct running_job *job);
/* Frees the job's entry. A file whose worker died in a case is set to start again. */
INTERNAL void end_job(struct supervisor *supervisor, struct running_job *job,
                      struct ending *ending);

#endif
