/* Writes the detail lines that explain how a case ended. */
#include "explain.h"

#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/planned.h"
#include "../platform/errors.h"
#include "../platform/signal_names.h"
#include "../protocol/details.h"
#include "../protocol/ending.h"
#include "../protocol/progress.h"
#include "../protocol/settings.h"
#include "../protocol/site.h"

/* The dialect's sentences for each expected result. */
static const struct expectation_words {
  const char *met;
  const char *wanted;
  const char *instead;
} expectation_table[] = {
    {"", "Expected to pass", "passed"},
    {"Failed as expected", "Expected to Fail", "passed"},
    {"Prematurely terminated as expected", "Expected to be Prematurely terminated",
     "exit gracefully"},
    {"Segfault as expected", "Expected to Segfault", "passed"},
    {"Have unreleased stream as expected", "Expected to have unreleased stream",
     "all streams were released"},
    {"Leaked memory as expected", "Expected to Leak memory", "no memory was leaked"},
    {"Timed out as expected", "Expected to time out", "finished in time"},
    {"", "Expected an unknown result", "passed"}};

void describe_ending(struct text *text, const struct ending *ending, double limit) {
  if (IS_FULL_BUILD && ending->how == RETURNED) {
    text_put(text, "returned");
  } else if (PLATFORM_HAS_CLOCK && ending->how == TIMED_OUT) {
    text_put(text, "timed out at the limit of ");
    text_seconds(text, limit, 2);
    text_put(text, " seconds");
  } else if (PLATFORM_HAS_PROCESSES && ending->how == NEVER_RAN) {
    text_format(text, "could not be started: %s", platform_error_text(ending->code));
  } else if (ending->how == EXITED && ending->code < 0) {
    text_put(text, "called exit before its end");
  } else if (PLATFORM_HAS_PROCESSES && ending->how == EXITED) {
    text_format(text,
                ending->faults & FAULT_SANITIZER
                    ? "was failed by a sanitizer or checker, with status %d; see stderr"
                    : "exited with status %d before its end",
                ending->code);
  } else if (PLATFORM_HAS_SIGNALS) {
    text_put(text, ending->how == STOPPED       ? "was stopped, and never continued, by "
                   : ending->how == INTERRUPTED ? "was running when the run was ended by "
                                                : "was ended by ");
    text_signal(text, ending->code);
    if (PLATFORM_HAS_PROCESSES && ending->has_address &&
        kind_of_signal(ending->code) == SIGNAL_BAD_ACCESS) {
      text_put(text, " at address 0x");
      text_hex(text, ending->address, 1);
    }
  }
}

void add_timeout_help(struct text *lines, int lost_threads) {
  add_context(lines,
              "  help: raise the limit with CESTER_TEST_TIMEOUT, --cester-timeout=SECONDS, CMake's "
              "TIMEOUT or Bazel's timeout");
  if (lost_threads)
    add_context(lines,
                "  help: under valgrind, a case lacks the threads that were started before the "
                "run; start them in CESTER_SETUP");
}

static void begin_outcome_line(struct text *lines, const struct outcome *outcome, const char *tag) {
  const struct planned_case *planned = outcome->planned;
  begin_detail(lines, LINE_DETAIL, tag, planned->path, planned->line, outcome->level);
  text_format(lines, "in '%s' => ", planned->test->name);
}

static void add_crash_lines(struct text *lines, const struct outcome *outcome) {
  const struct planned_case *planned = outcome->planned;
  const struct ending *ending = outcome->ending;
  struct text text = EMPTY_TEXT;
  const char *site = site_at(ending->last_site), *tag = "CrashError", *what = "Crash";

  /* Without signals, the only way to end early is to call `exit`. */
  switch (PLATFORM_HAS_SIGNALS ? outcome->judgement.result : RESULT_TERMINATED) {
    case RESULT_SEGFAULT: tag = "SegfaultError", what = "Segmentation fault"; break;
    case RESULT_TERMINATED: tag = "PrematureTermination", what = "Premature Termination"; break;
    case RESULT_TIMED_OUT: tag = "TimeoutError", what = "Timeout"; break;
    case RESULT_UNKNOWN: tag = "RunError", what = "No process"; break;
    default: break;
  }
  begin_detail(lines, LINE_CRASH, tag, planned->path, planned->line, outcome->level);
  text_format(lines, "%s in '%s' ", what, planned->test->name);
  end_line(lines);
  add_link(lines, planned->path, planned->line);
  describe_ending(&text, ending, outcome->limit);
  add_context(lines, "  %s %s",
              phase_name(is_around_body(ending->phase) ? ending->phase : PHASE_BODY),
              text_string(&text));
  text_add(lines, outcome->stack->data, outcome->stack->size);
  text_clear(&text);
  if (IS_FULL_BUILD && site) {
    text_call(&text, site);
    add_context(lines, "  last assertion passed: %s:%u: %s", site_field(site, SITE_PATH),
                site_line(site), text_string(&text));
  } else if (IS_FULL_BUILD && ending->how != NEVER_RAN) {
    add_context(lines, "  no assertion had passed");
  }
  if (PLATFORM_HAS_CLOCK && ending->how == TIMED_OUT)
    add_timeout_help(lines, outcome->lost_threads);
  text_free(&text);
}

static void add_soft_limit_line(struct text *lines, const struct outcome *outcome) {
  begin_outcome_line(lines, outcome, "TimeoutError");
  if (PLATFORM_HAS_CLOCK) {
    text_put(lines, "took ");
    text_seconds(lines, outcome->ending->seconds, 3);
    text_put(lines, " seconds, over the soft limit of ");
    text_seconds(lines, options_of(outcome->planned->test)->soft_timeout, 3);
  } else {
    text_put(lines, "a board has no clock to check the soft limit");
  }
  end_line(lines);
  add_link(lines, outcome->planned->path, outcome->planned->line);
}

static void add_sanitizer_line(struct text *lines, const struct outcome *outcome) {
  begin_outcome_line(lines, outcome, "SanitizerError");
  text_field(lines, SANITIZER_REPORTED);
  add_link(lines, outcome->planned->path, outcome->planned->line);
}

static void add_missed_call_line(struct text *lines, const struct outcome *outcome) {
  const char *site = site_at(outcome->ending->awaited_site);
  const char *path = site_field(site, SITE_PATH);
  begin_detail(lines, LINE_DETAIL, "MissedCall", path, site_line(site), outcome->level);
  text_format(lines, "in '%s' => the case ended before this expected call came",
              outcome->planned->test->name);
  end_line(lines);
  add_link(lines, path, site_line(site));
}

static const char *what_happened_instead(const struct outcome *outcome,
                                         const struct expectation_words *words) {
  const struct ending *ending = outcome->ending;
  if (outcome->judgement.result == RESULT_SUCCESS) return words->instead;
  if (PLATFORM_HAS_SANITIZERS && (ending->faults & FAULT_SANITIZER))
    return "a sanitizer failed it, which no expectation excuses";
  if (ending->how == RETURNED ? ending->faults == FAULT_FIXTURE_FAILED
                              : is_around_body(ending->phase))
    return "it was a fixture that failed";
  return "failed in another way";
}

static void add_expectation_line(struct text *lines, const struct outcome *outcome) {
  const struct case_options *options = options_of(outcome->planned->test);
  int met = outcome->judgement.verdict == CESTER_VERDICT_PASS;
  begin_outcome_line(lines, outcome, met ? "Passed" : "ResultError");
  if (options->expect == CESTER__EXPECTS_RESULT) {
    const struct expectation_words *words = &expectation_table[options->expected];
    text_format(lines, met ? "%s" : "%s but %s", met ? words->met : words->wanted,
                what_happened_instead(outcome, words));
  } else {
    if (options->expect == CESTER__EXPECTS_EXIT) {
      text_format(lines, "%s with status %d", met ? "Exited" : "Expected to exit",
                  options->expected);
    } else {
      text_put(lines, met ? "Ended by " : "Expected to be ended by ");
      text_signal(lines, options->expected);
    }
    text_put(lines, met ? " as expected" : ", with no other failure, but it ");
    if (!met) describe_ending(lines, outcome->ending, outcome->limit);
  }
  end_line(lines);
  if (!met) add_link(lines, outcome->planned->path, outcome->planned->line);
}

static void add_brief_expectation_line(struct text *lines, const struct outcome *outcome) {
  int met = outcome->judgement.verdict == CESTER_VERDICT_PASS;
  begin_outcome_line(lines, outcome, met ? "Passed" : "ResultError");
  text_field(lines, met ? "as expected" : "not as expected");
}

void explain_outcome(struct text *lines, const struct outcome *outcome,
                     const struct text *recorded) {
  const struct definition *test = outcome->planned->test;
  const struct case_options *options = options_of(test);
  enum cester_verdict verdict = outcome->judgement.verdict;
  int expects = options->expect != CESTER__EXPECTS_RESULT || options->expected != RESULT_SUCCESS;
  if (outcome->ending->how != RETURNED) add_crash_lines(lines, outcome);
  text_add(lines, recorded->data, recorded->size);
  if (PLATFORM_HAS_SANITIZERS && (outcome->ending->faults & FAULT_SANITIZER) &&
      outcome->ending->how != EXITED)
    add_sanitizer_line(lines, outcome);
  if (is_over_soft_limit(options, outcome->ending)) add_soft_limit_line(lines, outcome);
  if (IS_FULL_BUILD && has_missed_call(options, outcome->ending))
    add_missed_call_line(lines, outcome);
  if (expects && verdict != CESTER_VERDICT_SKIP)
    (IS_FULL_BUILD ? add_expectation_line : add_brief_expectation_line)(lines, outcome);
  if (verdict == CESTER_VERDICT_FAIL && test->kind == KIND_ROW) {
    add_context(lines, "  in the row at %s:%u: %s", test->path, test->line, test->text);
  } else if (IS_FULL_BUILD && verdict == CESTER_VERDICT_FAIL && test->kind == KIND_RANGE) {
    add_context(lines, "  with the value %d", test->value);
  }
}
