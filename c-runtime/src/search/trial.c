/* Runs trials, and reports the one that a search has chosen. */
#include "trial.h"

#include "../base/atomic.h"
#include "../base/chars.h"
#include "../base/text.h"
#include "../platform/console.h"
#include "../platform/errors.h"
#include "../platform/fork.h"
#include "../platform/signals.h"
#include "../platform/stack.h"
#include "../platform/shared.h"
#include "../platform/system.h"
#include "../protocol/details.h"
#include "../protocol/messages.h"
#include "../protocol/settings.h"
#include "../report/explain.h"
#include "../worker/exit_handlers.h"
#include "../worker/failures.h"
#include "../worker/lifecycle.h"

#include <stdarg.h>
#include <string.h>

void skip_without_fork(void) {
  record_skip(this_worker(), "sweeps and properties need fork, which this system lacks");
}

#if PLATFORM_FORKS
/* The seconds after which a trial is taken to hang, once another has. */
#define SHORTEST_LIMIT 0.25
/* Deeper frames are left out of a failure's place, since recursion changes them. */
#define FRAMES_OF_PLACE 2

static struct search *running_search;

void begin_search(struct search *search, void (*body)(TestInstance *)) {
  struct worker *worker = this_worker();
  memset(search, 0, sizeof *search);
  search->worker = worker;
  search->planned = *worker->current;
  search->planned.test = &search->test;
  search->test = *worker->current->test;
  search->test.body = (cester__function)body;
  search->case_flags = CASE_IS_WANTED;
  search->limit = time_limit(options_of(&search->test), worker->plan->flags->timeout,
                             worker->channel->job.default_limit);
  search->test.options = NULL;
  search->record = (struct trial_record *)platform_share(sizeof *search->record);
  search->record->progress.anchor = program_anchor();
  worker->progress->is_searching = 1;
  running_search = search;
  platform_flush_all();
}

void end_search(struct search *search) {
  search->worker->progress->is_searching = 0;
  platform_unshare(search->record, sizeof *search->record);
}

/* A trial changes nothing of the run. Only its folders and warnings concern the supervisor. */
static int keep_in_record(const struct message *message, const char *text) {
  struct trial_record *record = running_search->record;
  unsigned size = message->text_size, at;
  if (message->type == MESSAGE_TEMP_FOLDER || message->type == MESSAGE_SKIP) return 0;
  if (message->type == MESSAGE_WARNING) return !running_search->shows_output;
  if (message->type == MESSAGE_FIXTURE_ERROR)
    ATOMIC_OR(&record->progress.faults, message->as.fixture_error.faults);
  if (message->type != MESSAGE_DETAILS && message->type != MESSAGE_FIXTURE_ERROR) return 1;
  if (size == 0 || record->size + size > TRIAL_LINES_SIZE) return 1;
  if ((at = ATOMIC_ADD(&record->size, size)) + size <= TRIAL_LINES_SIZE)
    memcpy(record->lines + at, text, size);
  return 1;
}

void run_here(struct search *search) {
  struct worker *worker = search->worker;
  const struct planned_case *outer = worker->current;
  if (search->before) search->before(search);
  run_case_once(worker, &search->planned, worker->case_number, search->case_flags);
  worker->current = outer;
  if (search->after) search->after(search);
}

static void run_once_and_end(struct search *search) {
  begin_exit_handlers();
  run_here(search);
  end_after_exit_handlers(search->worker, OWN_HANDLERS, 0);
}

static void (*trial_body)(struct search *);

static void become_trial(void *argument) {
  struct search *search = (struct search *)argument;
  struct worker *worker = search->worker;
  worker->progress = &search->record->progress;
  worker->divert = keep_in_record;
  refresh_worker(worker);
  platform_record_faults(&worker->progress->fault);
  reset_coverage(worker);
  if (!search->shows_output) platform_discard_output();
  trial_body(search);
}

static size_t mixed(size_t hash, size_t value) { return (hash ^ value) * 16777619u; }

static size_t with_user_frames(size_t place, const char *stack_line) {
  const char *at = stack_line + span_until(stack_line, " |");
  unsigned long address;
  int left = FRAMES_OF_PLACE;
  while (left > 0 && *at == ' ' && (at = read_number(at + 1, 16, ~0ul, &address)) != NULL) {
    struct code_place code;
    memset(&code, 0, sizeof code);
    platform_locate((const void *)(size_t)address, &code);
    text_free(&code.module);
    if (code.is_system) continue;
    place = mixed(place, address);
    left--;
  }
  return place;
}

/* The place is the tag, file and line of the first failure, and the innermost frames of its stack.
 * A hang has none, because it is stopped at no particular frame. */
static size_t place_of_failure(const struct trial *trial) {
  size_t place = 0;
  const char *line, *at;
  int failures = 0;
  if (trial->ending.how == TIMED_OUT) return 0;
  EACH_FIELD(line, &trial->lines) {
    if (*line == LINE_STACK && failures > 0) return with_user_frames(place, line);
    if (*line == LINE_CONTEXT || *line == LINE_STACK || starts_with(line + 1, "Passed")) continue;
    if (failures++ > 0) break;
    for (at = line; *at && !starts_with(at, ": "); at++) place = mixed(place, (unsigned char)*at);
  }
  return place;
}

static void explain_trial(struct search *search, struct trial *trial) {
  struct trial_record *record = search->record;
  struct text stack = EMPTY_TEXT, recorded = EMPTY_TEXT;
  struct outcome outcome;
  memset(&outcome, 0, sizeof outcome);
  add_ending_stack(&stack, &record->progress);
  text_add(&recorded, record->lines,
           record->size < TRIAL_LINES_SIZE ? record->size : TRIAL_LINES_SIZE);
  outcome.planned = &search->planned;
  outcome.ending = &trial->ending;
  outcome.judgement = trial->judgement;
  outcome.stack = &stack;
  outcome.limit = search->limit;
  outcome.level = SETTING(search->worker, CESTER__LEVEL_OPTION);
  explain_outcome(&trial->lines, &outcome, &recorded);
  trial->place = place_of_failure(trial);
  text_free(&stack);
  text_free(&recorded);
}

void run_custom_trial(struct search *search, void (*body)(struct search *), struct trial *trial) {
  struct progress *progress = &search->record->progress;
  struct process_end end = {PROCESS_EXITED, 0, 0};
  double began = platform_now(), seconds;
  int started;
  reset_progress(progress);
  search->record->size = 0;
  trial_body = body;
  started = platform_run_timed_fork(become_trial, search, search->limit, &progress->fault, &end);
  seconds = platform_now() - began;
  ending_of_process(&end, &trial->ending);
  if (!started) {
    trial->ending.how = NEVER_RAN;
    trial->ending.code = platform_error_code();
    trial->ending.faults = FAULT_BROKEN;
  }
  complete_ending(progress, &trial->ending);
  if (progress->fault.is_overdue && !progress->fault.signal) {
    trial->ending.how = TIMED_OUT;
  } else if (seconds > search->slowest) {
    search->slowest = seconds;
  }
  trial->judgement = judge(options_of(&search->test), &trial->ending);
  text_clear(&trial->lines);
  if (HAS_FAILED(trial)) explain_trial(search, trial);
}

void run_trial(struct search *search, struct trial *trial) {
  run_custom_trial(search, run_once_and_end, trial);
}

void shorten_limit(struct search *search) {
  double shorter = SHORTEST_LIMIT + 20 * search->slowest;
  if (search->limit > shorter) search->limit = shorter;
}

void report_trial(struct search *search, struct trial *trial) {
  unsigned faults = trial->ending.faults;
  if (!HAS_FAILED(trial)) {
    ATOMIC_OR(&search->worker->progress->faults, faults);
    return;
  }
  /* The trial's lines already say that a sanitizer failed it, and no expectation may excuse that.
   */
  if (faults & FAULT_SANITIZER) faults ^= FAULT_SANITIZER ^ (~faults & FAULT_BROKEN);
  if (trial->ending.how != RETURNED) faults |= FAULT_FAILED;
  send_details(search->worker, faults & ~(unsigned)FAULT_SKIPPED, &trial->lines);
}

void report_context(struct search *search, const char *format, ...) {
  struct text lines = EMPTY_TEXT;
  va_list values;
  text_char(&lines, LINE_CONTEXT);
  va_start(values, format);
  text_vformat(&lines, format, values);
  va_end(values);
  end_line(&lines);
  send_details(search->worker, 0, &lines);
}
#endif
