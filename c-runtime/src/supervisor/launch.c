/* Starts one worker for one job, or does the job in this process. */
#include "launch.h"

#include "../base/memory.h"
#include "../platform/errors.h"
#include "../platform/process.h"
#include "../platform/system.h"
#include "../protocol/channel.h"
#include "../protocol/ending.h"
#include "../protocol/messages.h"
#include "../protocol/progress.h"
#include "../worker/job.h"
#include "../worker/mocks.h"
#include "../worker/worker.h"
#include "batches.h"
#include "inbox.h"
#include "job_end.h"
#include "publish.h"
#include "spawning.h"
#include "supervisor.h"

#include <string.h>

/* Clears a free entry, but keeps the process and the channel of its last worker. */
static struct running_job *take_free_job(struct supervisor *supervisor) {
  struct running_job *job = supervisor->jobs, cleared;
  while (job->file || job == supervisor->final_worker) job++;
  memset(&cleared, 0, sizeof cleared);
  cleared.process = job->process;
  cleared.channel = job->channel;
  *job = cleared;
  supervisor->busy++;
  return job;
}

/* If no process can be opened, the job still gets a channel, so that the job can end as others do.
 */
static void open_channel(const struct supervisor *supervisor, struct running_job *job) {
  size_t size = sizeof *job->channel + supervisor->plan.longest_file;
  void *memory;
  if (!RUNS_IN_PROCESS(supervisor) && !job->process &&
      (job->process = platform_open_process(size, &memory)) != NULL) {
    memory_free(job->channel);
    job->channel = (struct channel *)memory;
  }
  if (!job->channel) job->channel = (struct channel *)memory_zeroed(1, size);
}

static void write_job(const struct supervisor *supervisor, struct running_job *job,
                      unsigned position) {
  const struct file_run *file = job->file;
  struct job *shared = &job->channel->job;
  unsigned index;
  channel_reset(job->channel);
  shared->kind = job->kind;
  shared->file_index = (unsigned)(file - supervisor->files);
  shared->position = position;
  shared->next_place = file->next_place;
  shared->replays_all = file->replays_all;
  shared->returns_to_main = file->planned->file->unit == supervisor->main_unit;
  shared->settings = job->kind == JOB_FILE ? supervisor->settings : file->settings;
  if (PLATFORM_HAS_CLOCK) shared->default_limit = supervisor->default_limit;
  shared->seed = supervisor->flags.seed;
  shared->is_spawned = supervisor->spawns;
  shared->supervisor_anchor = program_anchor();
  shared->run_number = supervisor->run_number;
  shared->case_count = supervisor->plan.case_count;
  for (index = 0; job->kind != JOB_CASE && index < file->planned->case_count; index++) {
    const struct case_run *run = &file->cases[index];
    job->channel->case_flags[index] =
        (unsigned char)(run->flags | (needs_verdict(run) ? CASE_IS_WANTED : 0));
  }
}

static void receive_in_process(void *context, const struct message *message, const char *text) {
  struct supervisor *supervisor = (struct supervisor *)context;
  receive_message(supervisor, supervisor->jobs, message, text);
  if (message->type != MESSAGE_CASE_START && message->type != MESSAGE_CASE_END) return;
  /* The supervisor's loop does not run during the job, so this is its only chance to report. */
  mocks_enter(NULL);
  advance_report(supervisor);
  mocks_enter(supervisor->local->file);
}

static void run_in_process(struct supervisor *supervisor, struct running_job *job) {
  struct worker *worker = supervisor->local;
  advance_report(supervisor);
  worker->receive = receive_in_process;
  worker->receive_context = supervisor;
  run_job(worker, job->channel, &supervisor->plan, &job->file->environment);
  worker->receive = NULL;
}

/* Returns what `platform_start` does. */
static int start_process(struct running_job *job) {
  unsigned roles = job->kind == JOB_CASE ? 0 : CHILD_ADOPTS_ORPHANS;
  if (job->kind == JOB_FILE) roles |= CHILD_IS_LONG_LIVED;
  if (!job->process ||
      (job->channel->job.is_spawned && !write_environment(job->channel, &job->file->environment)))
    return -1;
  return platform_start(job->process, roles);
}

struct running_job *start_job(struct supervisor *supervisor, struct file_run *file,
                              enum job_kind kind, unsigned position) {
  struct running_job *job = take_free_job(supervisor);
  struct ending ending;
  job->file = file;
  job->kind = kind;
  job->started = job->began = platform_now();
  if (kind != JOB_FILE) begin_job_case(job, &file->cases[position], job->began);
  open_channel(supervisor, job);
  write_job(supervisor, job, position);
  memset(&ending, 0, sizeof ending);
  if (RUNS_IN_PROCESS(supervisor)) {
    run_in_process(supervisor, job);
    ending.how = EXITED;
  } else {
    int started = start_process(job);
    if (PLATFORM_FORKS && started == 0 && kind == JOB_BATCH) prepare_batch(file);
    if (started >= 0) return started ? NULL : job;
    ending.how = NEVER_RAN;
    ending.code = platform_error_code();
  }
  end_job(supervisor, job, &ending);
  return NULL;
}
