/* Chooses the cases of a run: by a build system's target, then the user's patterns, then the shard.
 */
#ifndef CESTER__PLAN_SELECTION_H
#define CESTER__PLAN_SELECTION_H

#include "../base/config.h"
#include "../base/text.h"
#include "catalog.h"
#include "flags.h"
#include "planned.h"

struct selection {
  const struct cester__suite *suite;
  const struct flags *flags;
  struct planned_file *files;
  unsigned file_count;
  /* Why nothing can run, and a NUL-terminated message for each warning. */
  struct text *error;
  struct text *warnings;
};

/* Returns the one file that has the case which --cester-case names, if no pattern has to be matched
 * against the other files. Otherwise it returns null. */
INTERNAL struct test_file *file_of_lone_target(const struct catalog *catalog,
                                               const struct flags *flags);
/* Keeps only the case that --cester-case names. Returns whether there is one. */
INTERNAL int select_target(const struct selection *selection);
/* Keeps what a list of patterns matches. With `warn`, a pattern that matches nothing is a warning.
 */
INTERNAL void select_patterns(const struct selection *selection, const char *list, int warn);
/* Applies all the flags but --cester-case. `listed` is the content of the --cester-unlisted file.
 * Returns 0 if the flags are refused. */
INTERNAL int select_cases(const struct selection *selection, const char *listed);
/* Says that nothing matches `wanted`, with the nearest id. Returns 0. */
INTERNAL int refuse_selection(const struct selection *selection, const char *wanted);

#endif
