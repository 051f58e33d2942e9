/* A trial is one run of a sweep's or a property's body, with its fixtures and checks, in a fork of
 * its own. What it records stays in shared memory, and counts only if the search reports it. */
#ifndef CESTER__SEARCH_TRIAL_H
#define CESTER__SEARCH_TRIAL_H

#include "../base/config.h"
#include "../base/text.h"
#include "../protocol/ending.h"
#include "../protocol/progress.h"
#include "../worker/worker.h"

#if PLATFORM_FORKS
#define TRIAL_LINES_SIZE 0x8000u

struct trial_record {
  struct progress progress;
  volatile unsigned size;
  char lines[TRIAL_LINES_SIZE];
};

struct search {
  struct worker *worker;
  /* A copy of the running case, with the user's body and no expectations. */
  struct planned_case planned;
  struct definition test;
  unsigned case_flags;
  /* If set, these run in the fork, before the fixtures and after the checks. */
  void (*before)(struct search *search);
  void (*after)(struct search *search);
  /* A trial's output is dropped unless this is set. */
  int shows_output;
  /* The limit for each trial, and the longest time that one took without reaching it. */
  double limit;
  double slowest;
  struct trial_record *record;
};

struct trial {
  struct ending ending;
  struct judgement judgement;
  /* Two trials that failed in the same place have the same number here. */
  size_t place;
  /* The lines that explain a failure. */
  struct text lines;
};

#define HAS_FAILED(trial) ((trial)->judgement.verdict == CESTER_VERDICT_FAIL)

INTERNAL void begin_search(struct search *search, void (*body)(TestInstance *));
INTERNAL void end_search(struct search *search);
/* `trial` must be zeroed, or be the result of an earlier call. */
INTERNAL void run_trial(struct search *search, struct trial *trial);
/* The same, but the fork calls `body`, which may run the case many times and must not return. */
INTERNAL void run_custom_trial(struct search *search, void (*body)(struct search *),
                               struct trial *trial);
/* Runs the case once in this process. Outside a trial's fork, its failures count at once. */
INTERNAL void run_here(struct search *search);
/* After one hang, others are told by a much shorter wait, so that a search still ends soon. */
INTERNAL void shorten_limit(struct search *search);
/* Makes a trial's failure or skip the case's own. */
INTERNAL void report_trial(struct search *search, struct trial *trial);
/* Adds a context line to the case's report. The format is that of `text_format`. */
INTERNAL void report_context(struct search *search, const char *format, ...);
#endif

/* Skips the running case, on a system that has no `fork`. */
INTERNAL void skip_without_fork(void);

#endif
