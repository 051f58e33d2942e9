/* Shares a file's queue with its batches. */
#include "batches.h"

#include "../base/atomic.h"
#include "../plan/catalog.h"
#include "../platform/fork.h"
#include "supervisor.h"
#include "verdicts.h"

/* A batch does not wait between cases, so the supervisor must have nothing to do there. */
static int wants_batch(const struct supervisor *supervisor, const struct file_run *file) {
  return file->planned->selected_count - file->started_count > supervisor->flags.jobs &&
         !supervisor->in_process && !supervisor->spawns && !FAILS_FAST(&supervisor->flags) &&
         !supervisor->settings.value[CESTER__STOP_ON_CRASH] &&
         !file->settings.value[CESTER__STOP_ON_CRASH] &&
         !(supervisor->plan.catalog->kinds & KIND_BIT(KIND_REPORTER));
}

void share_queue(struct supervisor *supervisor, struct file_run *file) {
  if (!PLATFORM_FORKS || file->next_place || !wants_batch(supervisor, file)) return;
  if (!supervisor->shared_places)
    supervisor->shared_places = platform_open_counters(supervisor->plan.file_count);
  if (!supervisor->shared_places) return;
  file->next_place = &supervisor->shared_places[file - supervisor->files];
  *file->next_place = file->started_count;
}

void prepare_batch(const struct file_run *file) {
  const struct planned_file *planned = file->planned;
  platform_spare_forks(file->cases, planned->case_count * sizeof *file->cases);
  platform_spare_forks(planned->cases, planned->case_count * sizeof *planned->cases);
  platform_spare_forks(planned->file->cases,
                       planned->file->case_count * sizeof *planned->file->cases);
}

void claim_places(struct file_run *file, unsigned count) {
  unsigned total = file->planned->selected_count, first;
  if (!PLATFORM_FORKS || !file->next_place || file->started_count == total) return;
  first = ATOMIC_ADD(file->next_place, count);
  file->started_count = first < total ? first : total;
}

static int has_worker(const struct supervisor *supervisor, const struct file_run *file) {
  unsigned index = 0;
  while (index < supervisor->job_count && supervisor->jobs[index].file != file) index++;
  return index < supervisor->job_count;
}

void close_lost_cases(struct supervisor *supervisor, struct file_run *file) {
  unsigned place;
  if (!PLATFORM_FORKS || !file->next_place || has_worker(supervisor, file)) return;
  claim_places(file, 0);
  for (place = 0; place < file->started_count; place++) {
    struct case_run *run = queued_case(file, place);
    if (run->done) continue;
    if (supervisor->stopped) {
      skip_case(file, run, supervisor->stopped);
    } else {
      fail_case(supervisor, file, run, "it has no verdict", "the process that started it was lost");
    }
  }
}
