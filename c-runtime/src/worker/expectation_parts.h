/* Makes and frees the parts of an expectation. The public header declares the functions that make
 * them. */
#ifndef CESTER__WORKER_EXPECTATION_PARTS_H
#define CESTER__WORKER_EXPECTATION_PARTS_H

#include "../base/config.h"
#include "expectation.h"

/* Wipes it too, so that no stale copy of an argument can hide a leak. */
INTERNAL void free_expectation(struct cester__expectation *expectation);
/* Makes it independent of the memory and the variables of its case. */
INTERNAL void detach_from_case(struct cester__expectation *expectation);
/* Hides the pointers that it holds from the leak check. It is unusable until the next such call. */
INTERNAL void toggle_disguise(struct cester__expectation *expectation);

#endif
