/* Matches the names of cases against the user's patterns. */
#ifndef CESTER__PLAN_PATTERNS_H
#define CESTER__PLAN_PATTERNS_H

#include "../base/config.h"
#include "../base/text.h"

/* A pattern may give the case's name, its id `FILE.NAME`, or `SUITE.FILE.NAME`. It may be a glob,
 * and may stop before a row's label. */
struct pattern {
  const char *text;
  size_t length;
  int is_glob;
  /* Holds the whole name of the case that is being matched. The caller frees it. */
  struct text scratch;
};

INTERNAL void read_pattern(struct pattern *pattern, const char *text);
INTERNAL int pattern_matches(struct pattern *pattern, const char *suite, const char *file_id,
                             const char *name);
/* The number of one-byte edits between two strings. Only the first 64 bytes of `b` count. */
INTERNAL unsigned edit_distance(const char *a, const char *b);

#endif
