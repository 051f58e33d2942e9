/* How a case ended, and the one function that turns that into a verdict. */
#ifndef CESTER__PROTOCOL_ENDING_H
#define CESTER__PROTOCOL_ENDING_H

#include "../base/config.h"
#include "../platform/process.h"
#include "settings.h"

#include <stddef.h>

/* The parts of a file, in the order in which they run. */
enum phase {
  PHASE_NONE,
  PHASE_OPTIONS,
  PHASE_BEFORE_ALL,
  PHASE_BEFORE_EACH,
  PHASE_SETUP,
  PHASE_BODY,
  PHASE_TEARDOWN,
  PHASE_AFTER_EACH,
  PHASE_AFTER_ALL,
  PHASE_EXIT,
  PHASE_COUNT
};

enum how { RETURNED, SIGNALLED, EXITED, TIMED_OUT, STOPPED, INTERRUPTED, NEVER_RAN };

/* What a case was found to have done, as bits. */
enum fault {
  FAULT_FAILED = 1,
  FAULT_LEAKED = 2,
  FAULT_UNRELEASED = 4,
  FAULT_SKIPPED = 8,
  /* The test or the run is itself wrong. No expectation excuses this. */
  FAULT_BROKEN = 16,
  /* A sanitizer or valgrind reported an error. No expectation excuses this either. */
  FAULT_SANITIZER = 32,
  /* An assertion failed outside the body, where it cannot meet an expectation. */
  FAULT_FIXTURE_FAILED = 64
};

struct ending {
  enum how how;
  /* The signal, the exit status, or for NEVER_RAN the system's error code. */
  int code;
  /* The address that a bad access tried to reach, if it is known. */
  int has_address;
  size_t address;
  unsigned faults;
  enum phase phase;
  /* Negative if the worker did not time the case. */
  double seconds;
  unsigned long peak_kilobytes;
  /* The last assertion that passed. See `site_at`. */
  ptrdiff_t last_site;
  /* The first expected call that had not come when the case crashed or exited. See `site_at`. */
  ptrdiff_t awaited_site;
};

/* The dialect's values, whatever switches the test file was built with. */
enum result {
  RESULT_SUCCESS,
  RESULT_FAILURE,
  RESULT_TERMINATED,
  RESULT_SEGFAULT,
  RESULT_UNRELEASED_STREAM,
  RESULT_MEMORY_LEAK,
  RESULT_TIMED_OUT,
  RESULT_UNKNOWN
};

/* The result is what happened. The verdict says whether that was what the case was to do. */
struct judgement {
  enum cester_verdict verdict;
  enum result result;
};

INTERNAL const char *phase_name(enum phase phase);
/* Whether the phase is the body of a case, or its CESTER_SETUP or CESTER_TEARDOWN. */
INTERNAL int is_part_of_case(enum phase phase);
/* Whether the phase is something else that runs for a case than its body. */
INTERNAL int is_around_body(enum phase phase);
/* Starts an ending from what the system said of a process. */
INTERNAL void ending_of_process(const struct process_end *end, struct ending *ending);
/* Whether the case was meant to end early, and did so before a call that it expected. */
INTERNAL int has_missed_call(const struct case_options *options, const struct ending *ending);
INTERNAL int is_over_soft_limit(const struct case_options *options, const struct ending *ending);
INTERNAL struct judgement judge(const struct case_options *options, const struct ending *ending);
INTERNAL int is_crash(const struct judgement *judgement, const struct ending *ending);

#endif
