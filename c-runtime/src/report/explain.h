/* Writes the detail lines that explain how a case ended. */
#ifndef CESTER__REPORT_EXPLAIN_H
#define CESTER__REPORT_EXPLAIN_H

#include "../base/config.h"
#include "../base/text.h"
#include "../plan/planned.h"
#include "../protocol/ending.h"

struct outcome {
  const struct planned_case *planned;
  const struct ending *ending;
  struct judgement judgement;
  /* The LINE_STACK of a crash or a timeout. It may be empty. */
  const struct text *stack;
  /* The program had started threads before the case's process was forked. */
  int lost_threads;
  /* The case's time limit, and the verbosity level. */
  double limit;
  int level;
};

/* Appends a phrase such as "was ended by SIGSEGV". */
INTERNAL void describe_ending(struct text *text, const struct ending *ending, double limit);
/* Says how to raise a time limit, and what else may be the cause if `lost_threads` is set. */
INTERNAL void add_timeout_help(struct text *lines, int lost_threads);
/* Appends all the lines of a case: its crash, then `recorded`, then its expectation and its row. */
INTERNAL void explain_outcome(struct text *lines, const struct outcome *outcome,
                              const struct text *recorded);

#define SANITIZER_REPORTED "a sanitizer or valgrind reported an error; its report is on stderr"

#endif
