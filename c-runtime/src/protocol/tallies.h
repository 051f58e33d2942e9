/* The calls that a case's fakes have had. They are counted in the memory of the channel, so a call
 * in a forked child counts too, and the supervisor can tell what was missed by a case that exited.
 */
#ifndef CESTER__PROTOCOL_TALLIES_H
#define CESTER__PROTOCOL_TALLIES_H

#include "../base/config.h"

#define TALLY_LIMIT (PLATFORM_HAS_PROCESSES ? 256 : 1)

/* The calls of one expectation. */
struct tally {
  volatile long calls;
  /* The expectation's site, or null if its calls need not come. */
  const char *site;
  /* Where its `times` lies in `responses`. */
  size_t times_at;
};

struct tallies {
  struct tally each[TALLY_LIMIT];
  /* The fields that the test sets. They are here because it may set `times` and exit straight away.
   */
  char responses[PLATFORM_HAS_PROCESSES ? 96 * TALLY_LIMIT : 1];
  /* How much of those two is in use. Either may pass the end. */
  volatile size_t count, responses_size;
  /* How many of the expectations that found no room here are unmet, and the site of the first. */
  volatile long others_unmet;
  const char *volatile first_other;

  volatile long unexpected_calls;
  /* Set once the first of those has been reported, and when that was. */
  volatile int has_reported;
  volatile double reported_at;
  /* An unexpected call has cut the case short, so only its clean-up is still to run. */
  volatile int has_ended_case;
};

INTERNAL void reset_tallies(struct tallies *tallies);
/* The site of the first expectation that has not had its calls, or null. */
INTERNAL const char *first_unmet_site(const struct tallies *tallies);

#endif
