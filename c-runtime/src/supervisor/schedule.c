/* Decides which job starts next, and waits for them all. */
#include "schedule.h"

#include "../plan/catalog.h"
#include "../plan/sharing.h"
#include "../platform/process.h"
#include "../platform/signals.h"
#include "../protocol/channel.h"
#include "../protocol/settings.h"
#include "../report/notes.h"
#include "batches.h"
#include "launch.h"
#include "publish.h"
#include "supervisor.h"
#include "verdicts.h"
#include "watch.h"

#include <string.h>

/* The longest sleep, in seconds. It bounds how late a time limit or a line of the report can be. */
#define TICK 0.01

static void note_comments(struct file_run *file) {
  const struct test_file *source = file->planned->file;
  unsigned index;
  for (index = 0; index < source->block_count; index++) {
    const char *text = source->blocks[index].text;
    if (source->blocks[index].kind == KIND_COMMENT)
      add_note(&file->notes, NOTE_COMMENT, "", text, strlen(text));
  }
}

/* A file needs a job of its own unless it has nothing but isolated cases. */
static void begin_file(struct supervisor *supervisor, struct file_run *file) {
  const struct test_file *source = file->planned->file;
  unsigned long kinds = active_kinds(source, &supervisor->flags);
  if (kinds & KIND_BIT(KIND_COMMENT)) note_comments(file);
  if ((kinds & KIND_BIT(KIND_OPTIONS)) ||
      mode_of(source, &supervisor->flags, supervisor->settings.value[CESTER__ISOLATION]) !=
          MODE_ISOLATED) {
    file->file_job = FILE_JOB_NEEDED;
    return;
  }
  file->mode = MODE_ISOLATED;
  file->file_job = FILE_JOB_OVER;
  skip_waiting_cases(supervisor, file, NULL);
}

static struct running_job *start_next_case(struct supervisor *supervisor, struct file_run *file) {
  unsigned position;
  if (file->mode == MODE_ISOLATED) share_queue(supervisor, file);
  claim_places(file, 1);
  if (file->started_count == file->planned->selected_count) return NULL;
  position = file->planned->queue[file->started_count++];
  if (file->cases[position].done) return NULL;
  return start_job(supervisor, file, file->next_place ? JOB_BATCH : JOB_CASE, position);
}

static void skip_rest_of_file(struct supervisor *supervisor, struct file_run *file) {
  file->file_job = FILE_JOB_OVER;
  claim_places(file, file->planned->selected_count);
  skip_waiting_cases(supervisor, file, file->stopped ? file->stopped : supervisor->stopped);
  file->started_count = file->planned->selected_count;
}

static int has_room_for_job(const struct supervisor *supervisor) {
  return supervisor->busy < supervisor->flags.jobs;
}

/* Starts what it can of one file. */
static struct running_job *advance_file(struct supervisor *supervisor, struct file_run *file) {
  struct running_job *forked = NULL;
  while (!forked && has_room_for_job(supervisor) && file->file_job != FILE_JOB_RUNNING) {
    if (supervisor->stopped || (file->stopped && file->file_job == FILE_JOB_OVER))
      skip_rest_of_file(supervisor, file);
    if (file->file_job == FILE_JOB_UNDECIDED) {
      begin_file(supervisor, file);
    } else if (file->file_job == FILE_JOB_NEEDED) {
      file->file_job = FILE_JOB_RUNNING;
      forked = start_job(supervisor, file, JOB_FILE, 0);
    } else if (file->started_count < file->planned->selected_count) {
      forked = start_next_case(supervisor, file);
    } else {
      break;
    }
  }
  return forked;
}

static void check_interruption(struct supervisor *supervisor) {
  if (platform_interruption()) supervisor->stopped = "the run was interrupted";
}

struct running_job *run_plan(struct supervisor *supervisor) {
  unsigned count = supervisor->plan.file_count, index;
  while (supervisor->next_file < count || supervisor->busy > 0) {
    check_interruption(supervisor);
    for (index = supervisor->next_file; index < count && has_room_for_job(supervisor); index++) {
      struct file_run *file = &supervisor->files[index];
      struct running_job *forked = advance_file(supervisor, file);
      if (forked) return forked;
      if (index == supervisor->next_file && file->file_job == FILE_JOB_OVER &&
          file->started_count == file->planned->selected_count) {
        supervisor->next_file++;
      }
    }
    advance_report(supervisor);
    if (!PLATFORM_HAS_PROCESSES || supervisor->busy == 0) continue;
    platform_wait(TICK);
    check_interruption(supervisor);
    for (index = 0; index < supervisor->job_count; index++) {
      if (supervisor->jobs[index].file) watch_worker(supervisor, &supervisor->jobs[index]);
    }
  }
  return NULL;
}
