/* The expectations of the running file and of its running case, and the search for the one that
 * takes a call. */
#ifndef CESTER__WORKER_EXPECTATION_SET_H
#define CESTER__WORKER_EXPECTATION_SET_H

#include "../base/config.h"
#include "expectation.h"
#include "matchers.h"

/* What becomes of a call. */
struct answer {
  /* The expectation that takes it, or null. The rest then says why not, if there is a reason. */
  struct cester__expectation *taken;
  /* The `cester_forbid`, or the `cester_allow` that is used up, which refuses the call. */
  struct cester__expectation *refusing;
  /* An ordered expectation that matches, and the one that had to be met before it. */
  struct cester__expectation *early, *due;
};

/* Visits every expectation in the order written, starting with those of the file. */
#define EACH_EXPECTATION(each) \
  for (each = expectation_after(NULL); each; each = expectation_after(each))
INTERNAL struct cester__expectation *expectation_after(const struct cester__expectation *before);

/* Only one thread may add at a time. Any thread or signal handler may search meanwhile. */
INTERNAL void add_expectation(struct cester__expectation *expectation, int of_file);
/* Empties the file's set or the case's, and gives its first expectation. `next` leads to the rest.
 */
INTERNAL struct cester__expectation *take_expectations(int of_file);
/* The call is not counted yet, so `claim_call` must follow. */
INTERNAL struct answer find_answer(const struct fake_call *call);

#endif
