/* Looks for the simplest example that still fails. It edits the values and knows nothing of what
 * they mean, as Hypothesis does, so no type needs a shrinker of its own. */
#ifndef CESTER__SEARCH_SHRINK_H
#define CESTER__SEARCH_SHRINK_H

#include "../base/config.h"
#include "example.h"

#if PLATFORM_FORKS
struct shrinker {
  /* The simplest failing example so far, and room for an edited copy. */
  struct example *best;
  struct example *candidate;
  /* Runs the property on the candidate's values. If it fails in the same way, this gives the values
   * that were really drawn, and otherwise null. It may set `runs_left` to 0. */
  const struct example *(*run)(struct shrinker *shrinker);
  /* If set, this is told when the last run has become the best. */
  void (*on_better)(struct shrinker *shrinker);
  unsigned runs_left;
};

INTERNAL void shrink(struct shrinker *shrinker);
#endif

#endif
