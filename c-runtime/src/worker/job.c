/* Sets a worker up for its job, and ends it afterwards. */
#include "job.h"

#include "../base/text.h"
#include "../plan/plan.h"
#include "../platform/child.h"
#include "../platform/console.h"
#include "../platform/environment.h"
#include "../platform/errors.h"
#include "../platform/sanitizers.h"
#include "../platform/signals.h"
#include "../platform/system.h"
#include "../protocol/channel.h"
#include "../protocol/details.h"
#include "../protocol/messages.h"
#include "../protocol/progress.h"
#include "../protocol/settings.h"
#include "../report/notes.h"
#include "exit_handlers.h"
#include "file_job.h"
#include "lifecycle.h"
#include "mocks.h"
#include "sequence.h"
#include "worker.h"

#include <string.h>

static void enter_environment(const struct case_environment *environment) {
  static struct text pointers;
  const char *variable;
  if (environment->folder) platform_enter_folder(environment->folder);
  if (!environment->variables.size) return;
  EACH_FIELD(variable, &environment->variables)
  text_pointer_item(&pointers, variable);
  text_pointer_item(&pointers, NULL);
  platform_set_environment((char **)pointers.data);
}

/* A worker is final if it must go back to `main` with what the fixtures did, or if only it has the
 * stream that the report goes to. */
static int is_final_worker(const struct worker *worker, const struct job *job) {
  const struct plan *plan = worker->plan;
  int opened_report_stream = plan->files_per_pass == 1 &&
                             SETTING(worker, CESTER__DESTINATION) == TO_OWN_STREAM &&
                             job->settings.value[CESTER__DESTINATION] != TO_OWN_STREAM;
  int is_last_pass = job->file_index + plan->files_per_pass >= plan->file_count;
  return !IS_IN_PROCESS(worker) && is_last_pass && (job->returns_to_main || opened_report_stream);
}

/* Writes the pieces of the report that the supervisor sends, and returns the run's exit status. */
static int wait_for_end_of_run(struct worker *worker) {
  struct text text = EMPTY_TEXT;
  struct message message;
  int lost = 0, got;
  while (!worker->channel->reversed) platform_sleep(POLL_INTERVAL);
  while ((got = channel_read(worker->channel, &message, &text)) >= 0) {
    if (!got) {
      platform_sleep(0.002);
    } else if (message.type == MESSAGE_REPORT) {
      lost |= !platform_write(worker->report_stream, text.data, text.size);
    } else if (message.type == MESSAGE_FINISH) {
      memcpy(worker->counters, message.as.finish.counters, sizeof worker->counters);
      break;
    }
  }
  text_free(&text);
  if (lost) print_error("cannot write the report: %s", platform_last_error());
  return got < 0 || (lost && !message.as.finish.status) ? 1 : message.as.finish.status;
}

static void begin_job(struct worker *worker, struct channel *channel, const struct plan *plan) {
  worker->channel = channel;
  worker->progress = &channel->progress;
  worker->plan = plan;
  worker->planned = &plan->files[channel->job.file_index];
  worker->last_file = worker->file = worker->planned->file;
  worker->mode = channel->job.kind == JOB_FILE ? MODE_UNKNOWN : MODE_ISOLATED;
  worker->settings = channel->job.settings;
  worker->instance.arg = NULL;
  memset(worker->counters, 0, sizeof worker->counters);
  worker->progress->anchor = program_anchor();
  if (worker->file->unit->switches & CESTER__WITHOUT_MEMTEST) SETTING(worker, CESTER__MEMTEST) = 0;
  refresh_worker(worker);
  reset_coverage(worker);
  if (IS_IN_PROCESS(worker)) return;
  platform_record_faults(&worker->progress->fault);
  if (channel->job.is_spawned) relocate_stacks(program_anchor(), channel->job.supervisor_anchor);
  begin_exit_handlers();
}

static void leave_job(struct worker *worker, const struct settings *outside) {
  mocks_enter(NULL);
  platform_record_faults(NULL);
  worker->channel = NULL;
  worker->progress = &worker->idle_progress;
  worker->plan = NULL;
  worker->planned = NULL;
  worker->file = NULL;
  worker->settings = *outside;
  refresh_worker(worker);
}

int run_job(struct worker *worker, struct channel *channel, const struct plan *plan,
            const struct case_environment *environment) {
  const struct job job = channel->job;
  const struct settings outside = worker->settings;
  struct message message;
  int is_final = 0, status = 0;
  begin_job(worker, channel, plan);
  if (PLATFORM_HAS_PROCESSES && job.kind != JOB_FILE) enter_environment(environment);
  if (job.kind != JOB_BATCH) mocks_enter(worker->file);
  if (PLATFORM_FORKS && job.kind == JOB_BATCH) {
    run_batch(worker);
  } else if (job.kind == JOB_CASE) {
    run_case(worker, &worker->planned->cases[job.position], 1, CASE_IS_WANTED);
  } else {
    run_file(worker);
    is_final = is_final_worker(worker, &job);
    if (is_final) platform_restore_streams();
    new_message(&message, MESSAGE_FILE_DONE, 0);
    message.as.file_done.is_final = is_final;
    message.as.file_done.has_reported_errors = sanitizer_report_count() > 0;
    send_message(worker, &message, NULL);
    platform_wake_supervisor();
  }
  if (!IS_IN_PROCESS(worker) && !is_final) {
    /* What the options block started must last for the isolated cases, which run later. */
    if (job.kind != JOB_CASE && worker->mode == MODE_ISOLATED) end_process(0);
    end_after_exit_handlers(worker, HANDLERS_OF_FILE, 0);
  }
  if (is_final) status = wait_for_end_of_run(worker);
  leave_job(worker, &outside);
  if (!is_final) return 0;
  /* The supervisor has reported these. */
  clear_notes(&worker->notes);
  if (!job.returns_to_main) end_after_exit_handlers(worker, OWN_HANDLERS, status);
  return status;
}
