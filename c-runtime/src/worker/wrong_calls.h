/* Fails a case for a call that was not expected, or that never came. */
#ifndef CESTER__WORKER_WRONG_CALLS_H
#define CESTER__WORKER_WRONG_CALLS_H

#include "../base/config.h"
#include "expectation.h"
#include "expectation_set.h"
#include "matchers.h"
#include "worker.h"

INTERNAL void record_missed(struct worker *worker, const struct cester__expectation *expectation);
/* Records nothing if the case has had an unexpected call already. */
INTERNAL void record_unexpected(struct worker *worker, const struct fake_call *call,
                                struct answer answer);
/* Ends the case after a wrong call has been recorded. Where it cannot, or where the case is only
 * cleaning up, it may return if `can_return` is set. */
INTERNAL void end_for_wrong_call(struct worker *worker, int can_return);

#endif
