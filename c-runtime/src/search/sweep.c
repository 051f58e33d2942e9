/* CESTER_SWEEP: a clean trial counts the places that can fail, and then each gets a trial in which
 * it does. A trial starts the case again, because a fork in the middle of it would leave the code's
 * locks with a thread that does not exist. */
#include "../base/text.h"
#include "../platform/fork.h"
#include "../platform/stack.h"
#include "../platform/shared.h"
#include "../protocol/details.h"
#include "../report/rerun.h"
#include "../worker/failures.h"
#include "../worker/faults.h"
#include "../worker/worker.h"
#include "../base/atomic.h"
#include "trial.h"

#include <string.h>

#if PLATFORM_FORKS
#define PLACE_LIMIT 1000000u
/* Failures in other places than this many are only counted. */
#define REPORT_LIMIT 10u

struct sweep_record {
  volatile unsigned reached;
  volatile int is_injected;
  volatile int has_diverged;
  unsigned descriptors;
  /* The function that was made to fail, or null for an allocation. The stack is captured only in a
   * trial that is to be reported. */
  const char *what;
  struct stack stack;
  /* Who made each call of the clean trial. */
  const void *callers[PLACE_LIMIT];
};

static struct {
  struct sweep_record *record;
  /* The place to fail, counted from 1, or 0 in the clean trial. */
  unsigned long target;
  int is_clean_known;
  unsigned clean_descriptors;
  const struct search *search;
} sweep;

struct sweep_failure {
  struct trial trial;
  unsigned long target;
  unsigned count;
};

static int reach_place(const char *what, const void *caller) {
  struct sweep_record *record = sweep.record;
  const void *identity = what ? (const void *)what : caller;
  unsigned index;
  if (this_worker()->owner != PHASE_BODY || record->is_injected) return 0;
  if ((index = ATOMIC_ADD(&record->reached, 1)) >= PLACE_LIMIT) return 0;
  if (sweep.target == 0) record->callers[index] = identity;
  if (sweep.is_clean_known && record->callers[index] != identity) record->has_diverged = 1;
  if (index + 1 != sweep.target) return 0;
  record->is_injected = 1;
  record->what = what;
  if (sweep.search->shows_output) platform_capture_stack(&record->stack, caller);
  record->stack.depth = user_depth(&record->stack, this_worker()->progress->entry_frame);
  return 1;
}

static void begin_sweep_trial(struct search *search) {
  set_fault_counter(search->worker, reach_place);
}

static void end_sweep_trial(struct search *search) {
  struct worker *worker = search->worker;
  struct text site = EMPTY_TEXT, lines = EMPTY_TEXT;
  unsigned count = sweep.record->descriptors = platform_descriptor_count();
  set_fault_counter(worker, NULL);
  /* A trial that has failed may have been cut short, with no chance to close anything. */
  if (!sweep.is_clean_known || count <= sweep.clean_descriptors || worker->progress->faults ||
      worker->progress->signal)
    return;
  text_current_site(worker, &site);
  begin_case_detail(worker, &lines, "DescriptorError", site.data, NULL);
  text_format(&lines, " => %u more file descriptor(s) stayed open than when nothing failed",
              count - sweep.clean_descriptors);
  end_line(&lines);
  add_link(&lines, search->planned.path, search->planned.line);
  text_free(&site);
  send_details(worker, FAULT_FAILED, &lines);
}

static void aim_at(unsigned long target) {
  sweep.target = target;
  sweep.record->reached = 0;
  sweep.record->is_injected = 0;
  sweep.record->has_diverged = 0;
  sweep.record->what = NULL;
  sweep.record->stack.depth = 0;
}

/* The trial runs again, this time with its output and the stack of the call that fails. */
static void report_failure(struct search *search, struct sweep_failure *failure, unsigned places) {
  struct text lines = EMPTY_TEXT, command = EMPTY_TEXT;
  struct trial again;
  memset(&again, 0, sizeof again);
  if (!search->shows_output) {
    aim_at(failure->target);
    search->shows_output = 1;
    run_trial(search, &again);
    search->shows_output = 0;
    text_free(&again.lines);
  }
  report_trial(search, &failure->trial);
  add_context(&lines, "  this followed failure %u of %u, which was %s%s", (unsigned)failure->target,
              places, sweep.record->what ? "a call of " : "an allocation",
              sweep.record->what ? sweep.record->what : "");
  add_stack(&lines, STACK_OF_FAULT, sweep.record->stack.frames, sweep.record->stack.depth, NULL);
  if (failure->count > 1) add_context(&lines, "  %u runs failed in this place", failure->count);
  put_rerun_command(&command, &search->worker->instance);
  add_context(&lines, "  run just this one: %s%s.%s %s--cester-fault=%u", text_string(&command),
              search->worker->file->id, search->test.name, rerun_flag_prefix(),
              (unsigned)failure->target);
  text_free(&command);
  send_details(search->worker, 0, &lines);
}

static void fail_each_place(struct search *search, unsigned long first, unsigned long last,
                            unsigned places) {
  struct sweep_failure failures[REPORT_LIMIT + 1];
  unsigned count = 0, unshown = 0, index;
  unsigned long target;
  int has_diverged = 0;
  memset(failures, 0, sizeof failures);
  for (target = first; target <= last && !has_diverged; target++) {
    struct trial *trial = &failures[count].trial;
    aim_at(target);
    run_trial(search, trial);
    has_diverged = sweep.record->has_diverged || !sweep.record->is_injected;
    if (trial->ending.how == TIMED_OUT) shorten_limit(search);
    if (!HAS_FAILED(trial) || has_diverged) continue;
    for (index = 0; failures[index].trial.place != trial->place; index++) continue;
    if (failures[index].count++ == 0) failures[index].target = target;
    if (index == REPORT_LIMIT) unshown++;
    if (index == count && count < REPORT_LIMIT) count++;
  }
  for (index = 0; index < count; index++) report_failure(search, &failures[index], places);
  text_free(&failures[count].trial.lines);
  if (unshown) report_context(search, "  %u more runs failed in other places", unshown);
  if (has_diverged) {
    record_case_misuse(
        search->worker,
        "its allocations and calls differ from run to run, so not all can be made to "
        "fail; keep time, randomness, threads and files of earlier runs out of it");
  }
}

static void run_sweep(struct search *search) {
  unsigned long only = search->worker->plan->flags->fault;
  struct trial clean;
  unsigned places;
  memset(&clean, 0, sizeof clean);
  aim_at(0);
  search->shows_output = !only;
  run_trial(search, &clean);
  places = sweep.record->reached;
  sweep.clean_descriptors = sweep.record->descriptors;
  sweep.is_clean_known = 1;
  search->shows_output = only != 0;
  if (clean.judgement.verdict != CESTER_VERDICT_PASS) {
    report_trial(search, &clean);
    if (HAS_FAILED(&clean)) report_context(search, "  this happened with nothing made to fail");
  } else if (places == 0) {
    record_case_misuse(search->worker,
                       "the sweep has nothing to fail: its body made no allocation, and no call "
                       "that cester_fault names");
  } else if (places > PLACE_LIMIT) {
    record_case_misuse(search->worker,
                       "the sweep has more than 1,000,000 places to fail; give it less work");
  } else if (only > places) {
    record_case_misuse(search->worker, "--cester-fault is past the sweep's last place to fail");
  } else {
    fail_each_place(search, only ? only : 1, only ? only : places, places);
  }
}

CESTER__API void cester__sweep(void (*body)(TestInstance *)) {
  struct search search;
  begin_search(&search, body);
  search.before = begin_sweep_trial;
  search.after = end_sweep_trial;
  sweep.search = &search;
  sweep.is_clean_known = 0;
  sweep.record = (struct sweep_record *)platform_share(sizeof *sweep.record);
  /* A debugger does not follow a fork. */
  if (IS_IN_PROCESS(search.worker) && search.worker->plan->flags->fault) {
    aim_at(search.worker->plan->flags->fault);
    run_here(&search);
  } else {
    run_sweep(&search);
  }
  platform_unshare(sweep.record, sizeof *sweep.record);
  sweep.record = NULL;
  end_search(&search);
}

CESTER__API int cester__fault_injected(void) { return sweep.record && sweep.record->is_injected; }
#else
CESTER__API void cester__sweep(void (*body)(TestInstance *)) { (void)body, skip_without_fork(); }

CESTER__API int cester__fault_injected(void) { return 0; }
#endif
