/* Decides whether the cases of a file share a process. */
#ifndef CESTER__PLAN_SHARING_H
#define CESTER__PLAN_SHARING_H

#include "../base/config.h"
#include "../protocol/settings.h"
#include "catalog.h"
#include "flags.h"

/* The kinds of block that run. Registration by hand and --cester-singleoutput narrow them. */
INTERNAL unsigned long active_kinds(const struct test_file *file, const struct flags *flags);
/* `isolation` is the file's setting once its options block has run. */
INTERNAL enum mode mode_of(const struct test_file *file, const struct flags *flags, int isolation);
/* The best guess before the options block has run, which is the link step's if there was one.
 * Shards and shuffling use it. If it is wrong, a replay of the earlier cases still gives each case
 * its verdict. */
INTERNAL int may_share_state(const struct test_file *file, const struct flags *flags,
                             const struct cester__suite *suite);

#endif
