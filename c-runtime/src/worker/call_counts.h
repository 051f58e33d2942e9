/* Counts the calls of each expectation. Any thread, signal handler or forked child may make them.
 */
#ifndef CESTER__WORKER_CALL_COUNTS_H
#define CESTER__WORKER_CALL_COUNTS_H

#include "../base/config.h"
#include "expectation.h"

/* Gives a new expectation its counter. Returns zeroed memory for a response of `size` bytes that
 * the supervisor can read, or null if there is none. */
INTERNAL struct response *start_counting(struct cester__expectation *expectation, size_t size);
/* Gives an expectation of the file a counter for the running case, which starts from its own. */
INTERNAL void count_for_case(struct cester__expectation *expectation);
/* Moves its count into the expectation itself, so that it can outlast its case or file. */
INTERNAL void count_alone(struct cester__expectation *expectation);
/* Gives back the counters of a case or of a file, once no expectation uses them. */
INTERNAL void free_counters(int of_file);

INTERNAL int has_room(const struct cester__expectation *expectation);
INTERNAL int is_unmet(const struct cester__expectation *expectation);
/* Counts a call. Returns 0 if there was no room for it after all. */
INTERNAL int claim_call(struct cester__expectation *expectation);

#endif
