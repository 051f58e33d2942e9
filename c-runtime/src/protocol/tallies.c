/* Reads the counts of a case's calls. */
#include "tallies.h"

#include <string.h>

void reset_tallies(struct tallies *tallies) {
  tallies->count = 0;
  tallies->responses_size = 0;
  tallies->others_unmet = 0;
  tallies->unexpected_calls = 0;
  tallies->has_reported = 0;
  tallies->has_ended_case = 0;
  tallies->first_other = NULL;
}

const char *first_unmet_site(const struct tallies *tallies) {
  size_t index;
  for (index = 0; PLATFORM_HAS_PROCESSES && index < tallies->count && index < TALLY_LIMIT;
       index++) {
    const struct tally *tally = &tallies->each[index];
    long times;
    /* A case that went wild may have overwritten the offset. */
    if (!tally->site || tally->times_at + sizeof times > sizeof tallies->responses) continue;
    memcpy(&times, tallies->responses + tally->times_at, sizeof times);
    if (tally->calls != times) return tally->site;
  }
  return tallies->others_unmet > 0 ? tallies->first_other : NULL;
}
