/* Decides what the end of a worker means for its case and its file. */
#include "job_end.h"

#include "../base/text.h"
#include "../plan/catalog.h"
#include "../platform/system.h"
#include "../protocol/channel.h"
#include "../protocol/details.h"
#include "../protocol/ending.h"
#include "../protocol/progress.h"
#include "../protocol/settings.h"
#include "../report/explain.h"
#include "../report/notes.h"
#include "batches.h"
#include "inbox.h"
#include "supervisor.h"
#include "symbols.h"
#include "verdicts.h"

/* A replay that takes more seconds than this gets a warning. */
#define SLOW_REPLAY 1.0

/* How the worker of a JOB_FILE ended. */
enum job_end {
  JOB_FINISHED,
  /* A case ended it. */
  JOB_DIED_IN_CASE,
  /* It left between two cases, and neither is to blame. */
  JOB_RETIRED,
  /* The options block, an ALL fixture or an exit handler ended it. */
  JOB_DIED_IN_FIXTURE,
  /* AFTER_ALL failed, perhaps only because later cases were left out. */
  JOB_FAILED_WHILE_PARTIAL
};

int has_forked_case(const struct running_job *job) {
  return PLATFORM_FORKS && job->current && !job->channel->job.is_spawned &&
         (job->kind == JOB_BATCH || job->file->mode == MODE_FORKED);
}

static void add_fixture_error(struct supervisor *supervisor, struct running_job *job,
                              struct ending *ending) {
  const struct progress *progress = &job->channel->progress;
  const struct test_file *file = job->file->planned->file;
  const char *path = file->unit->source;
  enum phase phase = progress->phase == PHASE_EXIT ? PHASE_EXIT : job->phase;
  const char *name = phase == PHASE_NONE ? "the file's process" : phase_name(phase);
  struct text *lines = add_note(&job->file->notes, NOTE_ERROR, name, NULL, 0);
  unsigned index = file->block_count, line = 1;
  /* Valgrind and ThreadSanitizer change the exit status to say that they found a fault. */
  if (job->stage >= STAGE_DONE && ending->how == EXITED) ending->faults |= FAULT_SANITIZER;
  ending->faults |= progress->faults & FAULT_SANITIZER;
  add_fault_address(progress, ending);
  while (phase != PHASE_NONE && index-- > 0) {
    if (file->blocks[index].kind != kind_of_phase(phase)) continue;
    path = file->blocks[index].path;
    line = file->blocks[index].line;
  }
  begin_detail(lines, LINE_DETAIL, "FixtureError", path, line,
               job->file->settings.value[CESTER__LEVEL_OPTION]);
  text_format(lines, "in '%s' => it ", name);
  describe_ending(lines, ending, limit_of(supervisor, NULL));
  end_line(lines);
  add_link(lines, path, line);
  add_ending_stack(lines, progress);
  resolve_stacks(lines, 1, &supervisor->plan, &supervisor->known_stacks);
  if (PLATFORM_HAS_CLOCK && ending->how == TIMED_OUT)
    add_timeout_help(lines, workers_lose_threads());
}

static void warn_of_slow_replay(struct file_run *file) {
  struct text *warning;
  if (file->replay_seconds < SLOW_REPLAY ||
      file->planned->selected_count == file->planned->case_count)
    return;
  warning = add_note(&file->notes, NOTE_WARNING, "", NULL, 0);
  text_format(warning, "%s: replaying other cases took ", file->planned->file->unit->source);
  text_seconds(warning, file->replay_seconds, 2);
  text_put(warning,
           " seconds; if they are independent, put CESTER_ISOLATION() in the options block");
}

/* Ends the running case of a worker that is gone, from what that worker left in its channel. */
static void end_last_case(struct supervisor *supervisor, struct running_job *job,
                          struct ending *ending) {
  struct text stack = EMPTY_TEXT;
  complete_ending(&job->channel->progress, ending);
  add_ending_stack(&stack, &job->channel->progress);
  end_job_case(supervisor, job, ending, &stack, platform_now());
  text_free(&stack);
}

/* A case that ended its worker is left out of the replay: first its body, then its fixtures too. */
static void end_fatal_case(struct supervisor *supervisor, struct running_job *job,
                           struct ending *ending) {
  struct case_run *run = job->current;
  const struct progress *progress = &job->channel->progress;
  int in_body = is_part_of_case(progress->phase) ||
                (progress->signal && is_part_of_case(progress->crash_phase));
  end_last_case(supervisor, job, ending);
  run->flags |= in_body && !(run->flags & CASE_WITHOUT_BODY) ? CASE_WITHOUT_BODY : CASE_LEFT_OUT;
}

static enum job_end how_job_ended(const struct running_job *job, const struct ending *ending) {
  int exited_cleanly =
      ending->how == EXITED && (ending->code == 0 || job->stage == STAGE_DONE_WITH_REPORTS);
  if (job->current) return JOB_DIED_IN_CASE;
  if (job->partial == PARTIAL_AND_FAILED) return JOB_FAILED_WHILE_PARTIAL;
  if (job->stage >= STAGE_DONE && exited_cleanly) return JOB_FINISHED;
  if (job->stage == STAGE_RETIRING && ending->how != TIMED_OUT) return JOB_RETIRED;
  return job->partial == PARTIAL && ending->how != INTERRUPTED ? JOB_FAILED_WHILE_PARTIAL
                                                               : JOB_DIED_IN_FIXTURE;
}

/* Reports what the end of the worker cost. Returns whether the file needs another worker. */
static int settle_job_end(struct supervisor *supervisor, struct running_job *job,
                          struct ending *ending) {
  switch (how_job_ended(job, ending)) {
    case JOB_DIED_IN_CASE: end_fatal_case(supervisor, job, ending); return 1;
    case JOB_RETIRED: return 1;
    case JOB_DIED_IN_FIXTURE: add_fixture_error(supervisor, job, ending); return 0;
    /* A replay of all the cases will tell whether the failure is real. */
    case JOB_FAILED_WHILE_PARTIAL: return !job->file->replays_all++;
    default: return 0;
  }
}

static void end_file_job(struct supervisor *supervisor, struct running_job *job,
                         struct ending *ending) {
  struct file_run *file = job->file;
  int again;
  if (PLATFORM_HAS_CLOCK && job->overran && !job->current) ending->how = TIMED_OUT;
  again = settle_job_end(supervisor, job, ending);
  flush_loose_output(job);
  if (again && !supervisor->stopped && !file->stopped && !RUNS_IN_PROCESS(supervisor)) {
    file->restarts++;
    file->file_job = FILE_JOB_NEEDED;
    return;
  }
  file->file_job = FILE_JOB_OVER;
  if (file->mode != MODE_ISOLATED || job->stage < STAGE_DONE)
    fail_waiting_cases(supervisor, file, "the file's set-up or process failed");
  if (PLATFORM_HAS_CLOCK) warn_of_slow_replay(file);
}

void end_job(struct supervisor *supervisor, struct running_job *job, struct ending *ending) {
  struct file_run *file = job->file;
  if (PLATFORM_FORKS && supervisor->spawns)
    relocate_stacks(job->channel->progress.anchor, program_anchor());
  if (ending->how == INTERRUPTED || ending->how == NEVER_RAN) {
    ending->faults |= FAULT_BROKEN;
    job->channel->progress.signal = 0;
  }
  /* This is how the case's parent ended, so it cannot meet the case's expectation. */
  if (has_forked_case(job) && !job->overran) ending->faults |= FAULT_BROKEN;
  if (job->kind == JOB_FILE) {
    end_file_job(supervisor, job, ending);
  } else if (job->current) {
    end_last_case(supervisor, job, ending);
  }
  flush_loose_output(job);
  job->file = NULL;
  supervisor->busy--;
  close_lost_cases(supervisor, file);
  if (file->file_job == FILE_JOB_OVER && file->done_count == file->planned->selected_count)
    remove_folders(&file->folders);
}
