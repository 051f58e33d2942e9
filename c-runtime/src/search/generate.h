/* Gives each draw of a run its value. It uses nothing but its arguments, so that a seed gives the
 * same examples on every machine. */
#ifndef CESTER__SEARCH_GENERATE_H
#define CESTER__SEARCH_GENERATE_H

#include "../base/config.h"
#include "example.h"

#if PLATFORM_FORKS
enum source_kind { SOURCE_RANDOM, SOURCE_EXAMPLE, SOURCE_FUZZER };

struct source {
  enum source_kind kind;
  /* The state of the random numbers. */
  cester__uwide state;
  /* The values to repeat. A draw that they do not fit gets the nearest or the simplest value. */
  const struct example *example;
  int has_misfit;
  /* The fuzzer's input that is left. */
  const unsigned char *bytes;
  size_t size;
};

/* Gives the source of the example with this number. The first is the simplest of all. */
INTERNAL struct source random_source(cester__uwide seed, unsigned long number);
INTERNAL struct source example_source(const struct example *example);
/* Adds a draw with the kind, the bounds and the site of `wanted`. Returns null if the example is
 * full. */
INTERNAL const struct draw *add_draw(struct example *example, const struct draw *wanted,
                                     struct source *source);
#endif

#endif
