/* Runs a file from its options block to its AFTER_ALL. */
#include "file_job.h"

#include "../assert/description.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/plan.h"
#include "../plan/planned.h"
#include "../plan/sharing.h"
#include "../platform/child.h"
#include "../platform/console.h"
#include "../platform/environment.h"
#include "../platform/sanitizers.h"
#include "../platform/system.h"
#include "../protocol/channel.h"
#include "../protocol/ending.h"
#include "../protocol/messages.h"
#include "../protocol/progress.h"
#include "../protocol/settings.h"
#include "../report/explain.h"
#include "control.h"
#include "failures.h"
#include "heap_checks.h"
#include "lifecycle.h"
#include "mocks.h"
#include "sequence.h"
#include "worker.h"

#include <string.h>

static void enter_phase(struct worker *worker, enum phase phase, int is_partial) {
  struct message message;
  platform_flush_all();
  settle_output(worker);
  reset_progress(worker->progress);
  worker->progress->phase = phase;
  new_message(&message, MESSAGE_PHASE, 0);
  message.as.phase.phase = phase;
  message.as.phase.is_partial = is_partial;
  message.as.phase.time = platform_now();
  send_message(worker, &message, NULL);
}

/* Runs the options block or an ALL fixture. A sanitizer's report there is an error of the suite. */
static void run_file_phase(struct worker *worker, enum phase phase, int is_partial) {
  struct description description = EMPTY_DESCRIPTION;
  struct text site = EMPTY_TEXT;
  unsigned reports = sanitizer_report_count();
  enter_phase(worker, phase, is_partial);
  worker->left_early = 0;
  run_phase(worker, phase);
  if (sanitizer_report_count() == reports) return;
  text_current_site(worker, &site);
  text_put(&description.summary, SANITIZER_REPORTED);
  record_failure(worker, "SanitizerError", site.data, &description);
  text_free(&site);
}

/* An isolated case starts from the program's first memory, but in the folder and with the
 * environment that the options block left. */
static void send_environment(struct worker *worker, const struct text *variables_before) {
  struct text folder = EMPTY_TEXT;
  char **variables = platform_environment();
  size_t count = 0;
  while (variables && variables[count]) count++;
  if (count * sizeof(char *) != variables_before->size ||
      (count && memcmp(variables, variables_before->data, variables_before->size) != 0)) {
    for (; count--; variables++)
      send_text(worker, MESSAGE_VARIABLE, *variables, strlen(*variables));
  }
  if (platform_folder(&folder)) send_text(worker, MESSAGE_FOLDER, folder.data, folder.size);
  text_free(&folder);
}

static void run_options(struct worker *worker) {
  struct text variables_before = EMPTY_TEXT;
  struct message message;
  char **variable = platform_environment();
  for (; variable && *variable; variable++) text_pointer_item(&variables_before, *variable);
  run_file_phase(worker, PHASE_OPTIONS, 0);
  worker->mode = mode_of(worker->file, worker->plan->flags, SETTING(worker, CESTER__ISOLATION));
  if (worker->mode == MODE_ISOLATED && !IS_IN_PROCESS(worker))
    send_environment(worker, &variables_before);
  new_message(&message, MESSAGE_OPTIONS_DONE, 0);
  message.as.options_done.mode = worker->mode;
  send_message(worker, &message, NULL);
  text_free(&variables_before);
}

/* Keeps the counters that later fixtures and cases of a shared file can read. */
static void count_verdict(struct worker *worker, enum cester_verdict verdict) {
  static const enum cester__counter counters[] = {CESTER__COUNT_FAILED, CESTER__COUNT_PASSED,
                                                  CESTER__COUNT_FAILED, CESTER__COUNT_SKIPPED,
                                                  CESTER__COUNT_TODO};
  worker->counters[CESTER__COUNT_RAN] += verdict < CESTER_VERDICT_SKIP;
  worker->counters[counters[verdict]]++;
}

static enum cester_verdict earlier_verdict(unsigned flags) {
  return flags & CASE_PASSED ? CESTER_VERDICT_PASS : CESTER_VERDICT_FAIL;
}

/* Returns 0 if no more cases are to run. */
static int run_next_case(struct worker *worker, unsigned position, unsigned number,
                         unsigned flags) {
  const struct planned_case *planned = &worker->planned->cases[position];
  int shared = worker->mode == MODE_SHARED, reusable = 1, output = SETTING(worker, CESTER__OUTPUT);
  struct judgement judgement;
  struct ending ending;
  memset(&ending, 0, sizeof ending);
  ending.how = EXITED;
  send_case_start(worker, position);
  if (shared || IS_IN_PROCESS(worker)) {
    reusable = run_case(worker, planned, number, flags);
    if (output == CESTER__AS_JSON || output == CESTER__AS_KEYVALUE)
      ending.peak_kilobytes = platform_peak_kilobytes();
  } else if (worker->channel->job.is_spawned) {
    /* Without a fork the case changes this process, so the next case needs a new worker. */
    run_last_case(worker, planned, number);
  } else {
    platform_flush_all();
    fork_case(worker, position, number, &ending);
  }
  complete_ending(worker->progress, &ending);
  settle_output(worker);
  if (shared && platform_streams_are_lost()) reusable = 0;
  send_case_end(worker, &ending, !reusable);
  if (!reusable) end_process(0);
  judgement = judge(options_of(planned->test), &ending);
  if (shared) {
    int is_stand_in = (flags & CASE_WITHOUT_BODY) && judgement.verdict != CESTER_VERDICT_SKIP;
    count_verdict(worker, is_stand_in ? earlier_verdict(flags) : judgement.verdict);
  }
  return !worker->channel->stop &&
         !((flags & CASE_IS_WANTED) &&
           calls_for_stop(worker->plan, &worker->settings, &judgement, &ending));
}

static int is_to_run(const struct worker *worker, unsigned position) {
  return !reason_not_to_run(&worker->planned->cases[position], worker->plan->flags);
}

/* Runs the cases in order, up to the last one that is selected. Returns whether any were left out.
 */
static int run_shared_cases(struct worker *worker) {
  const unsigned char *flags = worker->channel->case_flags;
  const struct planned_case *cases = worker->planned->cases;
  unsigned count = worker->planned->case_count, end = count, position, number = 0;
  int going = 1;
  while (!worker->channel->job.replays_all && end > 0 &&
         !(cases[end - 1].rank && is_to_run(worker, end - 1)))
    end--;
  for (position = 0; position < count; position++) {
    if (!is_to_run(worker, position)) {
      count_verdict(worker,
                    cases[position].kind == KIND_TODO ? CESTER_VERDICT_TODO : CESTER_VERDICT_SKIP);
    } else if (!going || position >= end) {
      return 1;
    } else if (flags[position] & CASE_LEFT_OUT) {
      number++;
      count_verdict(worker, earlier_verdict(flags[position]));
    } else {
      going = run_next_case(worker, position, ++number, flags[position]);
    }
  }
  return 0;
}

/* Each case gets the number that it would have in a whole run, whatever the order is here. */
static void run_forked_cases(struct worker *worker) {
  const struct planned_file *planned = worker->planned;
  unsigned *numbers = (unsigned *)memory_zeroed(planned->case_count, sizeof *numbers);
  unsigned position, place, number = 0;
  for (position = 0; position < planned->case_count; position++) {
    if (is_to_run(worker, position)) numbers[position] = ++number;
  }
  for (place = 0; place < planned->selected_count; place++) {
    position = planned->queue[place];
    if (!numbers[position] || !(worker->channel->case_flags[position] & CASE_IS_WANTED)) continue;
    if (!run_next_case(worker, position, numbers[position], CASE_IS_WANTED)) break;
  }
  memory_free(numbers);
}

void run_file(struct worker *worker) {
  const struct case_hook *hook;
  int is_partial = 0, set_up, checked;
  unsigned heap_owner = 0;
  sanitizer_exempt(1);
  run_options(worker);
  set_up = !worker->left_early;
  if (set_up && worker->mode != MODE_ISOLATED) {
    heap_owner = begin_heap_checks(worker);
    run_file_phase(worker, PHASE_BEFORE_ALL, 0);
    end_heap_checks(worker, heap_owner, 0);
    set_up = !worker->left_early;
    enter_phase(worker, PHASE_NONE, 0);
    if (set_up && worker->mode == MODE_SHARED) is_partial = run_shared_cases(worker);
    if (set_up && worker->mode == MODE_FORKED) run_forked_cases(worker);
    sanitizer_exempt(1);
    mocks_enter(worker->file);
    (void)begin_heap_checks(worker);
    run_file_phase(worker, PHASE_AFTER_ALL, is_partial);
    end_captures(worker, PHASE_AFTER_ALL, 0);
  }
  for (hook = worker->hooks; hook; hook = hook->next) {
    if (hook->end_file) hook->end_file(worker);
  }
  end_captures(worker, PHASE_BEFORE_ALL, 0);
  end_captures(worker, PHASE_OPTIONS, 0);
  checked = set_up && !worker->left_early && SETTING(worker, CESTER__MEMTEST);
  if (heap_owner) end_heap_checks(worker, heap_owner, checked);
  check_leaks(worker, PHASE_BEFORE_ALL, checked);
  check_leaks(worker, PHASE_OPTIONS, checked);
  platform_flush_all();
  settle_output(worker);
  free_lent_strings(&worker->lent_to_file);
  sanitizer_exempt(0);
  if (!set_up) send_text(worker, MESSAGE_SETUP_FAILED, NULL, 0);
}
