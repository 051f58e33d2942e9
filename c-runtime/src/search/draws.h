/* The draws that a property's body makes, and how a report shows them. */
#ifndef CESTER__SEARCH_DRAWS_H
#define CESTER__SEARCH_DRAWS_H

#include "../base/config.h"
#include "../base/text.h"
#include "example.h"
#include "generate.h"

#if PLATFORM_FORKS
/* A trial leaves this for its search. */
struct drawn {
  struct source source;
  int is_discarded;
  struct example example;
};

/* From now on, draws take their values from `source` and go to `drawn`. Null ends that. */
INTERNAL void begin_draws(struct drawn *drawn, const struct source *source);
/* Adds a context line for each value. */
INTERNAL void add_drawn_values(struct text *lines, const struct example *example);
#endif

#endif
