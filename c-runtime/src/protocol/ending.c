/* Judges a case from how it ended and what was expected of it. */
#include "ending.h"

#include "../platform/process.h"
#include "../platform/signal_names.h"
#include "settings.h"

#include <string.h>

const char *phase_name(enum phase phase) {
  static const char *const names[] = {
      "main",     "CESTER_OPTIONS",  "CESTER_BEFORE_ALL", "CESTER_BEFORE_EACH", "CESTER_SETUP",
      "the case", "CESTER_TEARDOWN", "CESTER_AFTER_EACH", "CESTER_AFTER_ALL",   "an exit handler"};
  return names[(unsigned)phase < COUNT_OF(names) ? phase : PHASE_NONE];
}

ALWAYS_INLINED int is_part_of_case(enum phase phase) {
  return phase >= PHASE_SETUP && phase <= PHASE_TEARDOWN;
}

int is_around_body(enum phase phase) { return phase >= PHASE_BEFORE_EACH && phase != PHASE_BODY; }

void ending_of_process(const struct process_end *end, struct ending *ending) {
  memset(ending, 0, sizeof *ending);
  ending->how = end->how == PROCESS_EXITED      ? EXITED
                : end->how == PROCESS_SIGNALLED ? SIGNALLED
                                                : STOPPED;
  ending->code = end->code;
  ending->peak_kilobytes = end->peak_kilobytes;
}

int has_missed_call(const struct case_options *options, const struct ending *ending) {
  if (!ending->awaited_site) return 0;
  return options->expect != CESTER__EXPECTS_RESULT ||
         (options->expected != RESULT_SUCCESS && options->expected != RESULT_FAILURE);
}

int is_over_soft_limit(const struct case_options *options, const struct ending *ending) {
  /* Without a clock, nothing shows that the case kept its limit. */
  return ending->how == RETURNED && options->has_soft_timeout &&
         (!PLATFORM_HAS_CLOCK || ending->seconds > options->soft_timeout);
}

static enum result result_of_signal(int number) {
  enum signal_kind kind = kind_of_signal(number);
  if (kind == SIGNAL_BAD_ACCESS) return RESULT_SEGFAULT;
  return kind == SIGNAL_PROGRAM_ERROR ? RESULT_FAILURE : RESULT_TERMINATED;
}

static enum result result_of(const struct case_options *options, const struct ending *ending) {
  switch (ending->how) {
    case RETURNED: break;
    case SIGNALLED: return result_of_signal(ending->code);
    case EXITED: return ending->faults & FAULT_SANITIZER ? RESULT_FAILURE : RESULT_TERMINATED;
    case TIMED_OUT: return RESULT_TIMED_OUT;
    case NEVER_RAN: return RESULT_UNKNOWN;
    default: return RESULT_TERMINATED;
  }
  if (ending->faults & FAULT_LEAKED) return RESULT_MEMORY_LEAK;
  if (ending->faults & FAULT_UNRELEASED) return RESULT_UNRELEASED_STREAM;
  if (ending->faults & (FAULT_FAILED | FAULT_FIXTURE_FAILED | FAULT_BROKEN | FAULT_SANITIZER))
    return RESULT_FAILURE;
  if (is_over_soft_limit(options, ending)) return RESULT_TIMED_OUT;
  return RESULT_SUCCESS;
}

/* Only the body of a case can meet its expectation. */
static int is_met(const struct case_options *options, const struct ending *ending,
                  enum result result) {
  int ended_in_fixture = ending->how != RETURNED && is_around_body(ending->phase);
  if (ending->faults & (FAULT_BROKEN | FAULT_SANITIZER)) return 0;
  if (has_missed_call(options, ending)) return 0;
  if (options->expect != CESTER__EXPECTS_RESULT) {
    enum how wanted = options->expect == CESTER__EXPECTS_SIGNAL ? SIGNALLED : EXITED;
    /* The signal or status must be the only thing that went wrong, or it would hide a failure. */
    if (ended_in_fixture || (ending->faults & (FAULT_FAILED | FAULT_FIXTURE_FAILED))) return 0;
    return ending->how == wanted && ending->code == options->expected;
  }
  if (options->expected != RESULT_FAILURE)
    return !ended_in_fixture && (int)result == options->expected;
  if (ending->faults & (FAULT_FAILED | FAULT_LEAKED | FAULT_UNRELEASED)) return 1;
  return ending->how == RETURNED ? is_over_soft_limit(options, ending) : !ended_in_fixture;
}

struct judgement judge(const struct case_options *options, const struct ending *ending) {
  struct judgement judgement;
  judgement.result = result_of(options, ending);
  if (judgement.result == RESULT_SUCCESS && (ending->faults & FAULT_SKIPPED)) {
    judgement.verdict = CESTER_VERDICT_SKIP;
  } else {
    judgement.verdict =
        is_met(options, ending, judgement.result) ? CESTER_VERDICT_PASS : CESTER_VERDICT_FAIL;
  }
  return judgement;
}

int is_crash(const struct judgement *judgement, const struct ending *ending) {
  return judgement->verdict == CESTER_VERDICT_FAIL &&
         (ending->how == SIGNALLED || ending->how == EXITED);
}
