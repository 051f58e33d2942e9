/* What the supervisor makes of a worker's messages and output. */
#ifndef CESTER__SUPERVISOR_INBOX_H
#define CESTER__SUPERVISOR_INBOX_H

#include "../base/config.h"
#include "../base/text.h"
#include "../protocol/ending.h"
#include "../protocol/messages.h"
#include "supervisor.h"

INTERNAL void receive_message(struct supervisor *supervisor, struct running_job *job,
                              const struct message *message, const char *text);
/* `output` is OUTPUT_STDOUT or OUTPUT_STDERR. */
INTERNAL void receive_output(struct running_job *job, int output, const char *bytes, size_t size);
/* Makes a note of what was printed outside any case. */
INTERNAL void flush_loose_output(struct running_job *job);
INTERNAL void begin_job_case(struct running_job *job, struct case_run *run, double now);
/* Completes the ending of the job's case, and gives the case its verdict if it needs one. */
INTERNAL void end_job_case(struct supervisor *supervisor, struct running_job *job,
                           struct ending *ending, const struct text *stack, double now);

#endif
