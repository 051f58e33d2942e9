/* Gives each case its one verdict, with the lines that explain it. */
#include "verdicts.h"

#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/flags.h"
#include "../plan/plan.h"
#include "../plan/planned.h"
#include "../protocol/details.h"
#include "../protocol/ending.h"
#include "../report/explain.h"
#include "supervisor.h"
#include "symbols.h"

#define STOPPED_AT_FAILURE "the run stopped at the first failure"

static void close_case(struct file_run *file, struct case_run *run) {
  run->done = 1;
  file->done_count++;
  if (run->judgement.verdict == CESTER_VERDICT_FAIL) file->has_failed_case = 1;
}

static void explain_verdict(struct supervisor *supervisor, const struct file_run *file,
                            struct case_run *run, const struct ending *ending,
                            const struct text *stack) {
  struct text lines = EMPTY_TEXT, nothing = EMPTY_TEXT;
  struct outcome outcome;
  outcome.planned = run->planned;
  outcome.ending = ending;
  outcome.stack = stack;
  outcome.lost_threads = ending->how == TIMED_OUT && workers_lose_threads();
  outcome.judgement = run->judgement;
  outcome.limit = limit_of(supervisor, run);
  outcome.level = file->settings.value[CESTER__LEVEL_OPTION];
  explain_outcome(&lines, &outcome, run->transcript ? &run->transcript->details : &nothing);
  if (!lines.size) return;
  resolve_stacks(&lines, run->judgement.verdict == CESTER_VERDICT_FAIL, &supervisor->plan,
                 &supervisor->known_stacks);
  text_free(&transcript_of(run)->details);
  run->transcript->details = lines;
}

void give_verdict(struct supervisor *supervisor, struct file_run *file, struct case_run *run,
                  const struct ending *ending, const struct text *stack) {
  const struct plan *plan = &supervisor->plan;
  const char *why =
      FAILS_FAST(&supervisor->flags) ? STOPPED_AT_FAILURE : "stopped at the first crash";
  run->judgement = judge(options_of(run->planned->test), ending);
  if (PLATFORM_HAS_CLOCK) run->seconds = ending->seconds;
  run->peak_kilobytes = ending->peak_kilobytes;
  explain_verdict(supervisor, file, run, ending, stack);
  close_case(file, run);
  if (calls_for_stop(plan, &file->settings, &run->judgement, ending)) file->stopped = why;
  if (!supervisor->stopped && calls_for_stop(plan, &supervisor->settings, &run->judgement, ending))
    supervisor->stopped = why;
}

void skip_case(struct file_run *file, struct case_run *run, const char *reason) {
  run->judgement.verdict =
      run->planned->kind == KIND_TODO ? CESTER_VERDICT_TODO : CESTER_VERDICT_SKIP;
  if (*reason) text_put(&transcript_of(run)->reason, reason);
  close_case(file, run);
}

void fail_case(struct supervisor *supervisor, struct file_run *file, struct case_run *run,
               const char *what, const char *cause) {
  const struct planned_case *planned = run->planned;
  struct text *lines = &transcript_of(run)->details;
  begin_detail(lines, LINE_DETAIL, "RunError", planned->path, planned->line,
               file->settings.value[CESTER__LEVEL_OPTION]);
  text_format(lines, "in '%s' => %s, because %s", planned->test->name, what, cause);
  end_line(lines);
  run->judgement.verdict = CESTER_VERDICT_FAIL;
  run->judgement.result = RESULT_UNKNOWN;
  close_case(file, run);
  if (FAILS_FAST(&supervisor->flags)) supervisor->stopped = STOPPED_AT_FAILURE;
}

OFTEN_CALLED void skip_waiting_cases(struct supervisor *supervisor, struct file_run *file,
                                     const char *reason) {
  unsigned place;
  for (place = file->started_count; place < file->planned->selected_count; place++) {
    struct case_run *run = queued_case(file, place);
    const char *own = reason_not_to_run(run->planned, &supervisor->flags);
    if (!run->done && (own || reason)) skip_case(file, run, own ? own : reason);
  }
}

void fail_waiting_cases(struct supervisor *supervisor, struct file_run *file, const char *cause) {
  unsigned place;
  skip_waiting_cases(supervisor, file, file->stopped ? file->stopped : supervisor->stopped);
  for (place = file->started_count; place < file->planned->selected_count; place++) {
    struct case_run *run = queued_case(file, place);
    if (!run->done) fail_case(supervisor, file, run, "it did not run", cause);
  }
}
