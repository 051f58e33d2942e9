/* Makes and frees the supervisor's state. */
#include "supervisor.h"

#include "../base/chars.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/plan.h"
#include "../platform/environment.h"
#include "../platform/files.h"
#include "../platform/fork.h"
#include "../platform/process.h"
#include "../platform/sanitizers.h"
#include "../platform/system.h"
#include "../protocol/settings.h"
#include "../report/event.h"

#define DEFAULT_LIMIT 60
#define VALGRIND_SLOWDOWN 20
/* A hang must be reported before Bazel ends the whole target, so the limit is this much shorter. */
#define BAZEL_MARGIN 3

static double choose_default_limit(void) {
  const char *given = platform_variable("TEST_TIMEOUT");
  unsigned long seconds;
  if (platform_is_debugged()) return 0;
  if (given && read_number(given, 10, 0xFFFFFFFFul, &seconds) && seconds > 0)
    return seconds > 10 * BAZEL_MARGIN ? (double)(seconds - BAZEL_MARGIN) : 0.9 * (double)seconds;
  return is_under_valgrind() ? DEFAULT_LIMIT * VALGRIND_SLOWDOWN : DEFAULT_LIMIT;
}

void open_supervisor(struct supervisor *supervisor) {
  const struct plan *plan = &supervisor->plan;
  unsigned index, position;
  if (PLATFORM_HAS_CLOCK && supervisor->flags.timeout < 0)
    supervisor->default_limit = choose_default_limit();
  supervisor->files = (struct file_run *)memory_zeroed(plan->file_count, sizeof *supervisor->files);
  for (index = 0; index < plan->file_count; index++) {
    struct file_run *file = &supervisor->files[index];
    file->planned = &plan->files[index];
    file->settings = supervisor->settings;
    file->cases = (struct case_run *)memory_zeroed(file->planned->case_count, sizeof *file->cases);
    for (position = 0; position < file->planned->case_count; position++) {
      file->cases[position].planned = &file->planned->cases[position];
    }
  }
  /* The final worker keeps its entry without counting as busy, so there is one spare. */
  supervisor->job_count = RUNS_IN_PROCESS(supervisor) ? 1 : supervisor->flags.jobs + 1;
  supervisor->jobs =
      (struct running_job *)memory_zeroed(supervisor->job_count, sizeof *supervisor->jobs);
}

void close_supervisor(struct supervisor *supervisor) {
  unsigned index;
  for (index = 0; index < supervisor->job_count; index++) {
    struct running_job *job = &supervisor->jobs[index];
    if (job->process) {
      platform_close_process(job->process);
    } else {
      memory_free(job->channel);
    }
  }
  if (supervisor->shared_places)
    platform_close_counters(supervisor->shared_places, supervisor->plan.file_count);
  for (index = 0; index < supervisor->plan.file_count; index++) {
    struct file_run *file = &supervisor->files[index];
    memory_free(file->cases);
    memory_free(file->environment.folder);
    text_free(&file->environment.variables);
  }
  memory_free(supervisor->files);
  memory_free(supervisor->jobs);
  supervisor->jobs = NULL;
  text_free(&supervisor->message_text);
  text_free(&supervisor->known_stacks);
  memory_free(supervisor->output_bytes);
  free_report(&supervisor->publisher.report);
  free_report(&supervisor->publisher.junit);
}

ALWAYS_INLINED struct case_run *queued_case(const struct file_run *file, unsigned place) {
  return &file->cases[file->planned->queue[place]];
}

int needs_verdict(const struct case_run *run) { return run->planned->rank && !run->done; }

struct transcript *transcript_of(struct case_run *run) {
  if (!run->transcript)
    run->transcript = (struct transcript *)memory_zeroed(1, sizeof(struct transcript));
  return run->transcript;
}

double limit_of(const struct supervisor *supervisor, const struct case_run *run) {
  return time_limit(run ? options_of(run->planned->test) : NULL, supervisor->flags.timeout,
                    supervisor->default_limit);
}

void remove_folders(struct text *folders) {
  const char *path;
  if (!PLATFORM_HAS_PROCESSES || !folders->data) return;
  EACH_FIELD(path, folders) platform_remove_folder(path);
  text_free(folders);
}

int workers_lose_threads(void) { return is_under_valgrind() && platform_thread_count() > 1; }
