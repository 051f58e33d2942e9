/* Reads the command line, and the variables that Bazel gives a test. */
#ifndef CESTER__PLAN_FLAGS_H
#define CESTER__PLAN_FLAGS_H

#include "../base/config.h"
#include "../base/text.h"
#include "../protocol/settings.h"

enum action { ACTION_RUN, ACTION_SHOW_VERSION, ACTION_SHOW_HELP };

struct flags {
  enum action action;
  const char *program;
  /* The values of --cester-test and --cester-exclude, and Bazel's --test_filter. */
  const char *names;
  const char *excluded;
  const char *filter;
  /* A build system's target is one case, or all the cases that a file does not list. */
  const char *only_case;
  const char *unlisted;
  /* `only_case` is skipped, and not refused, if the preprocessor left it out. */
  int if_built;
  const char *info;
  const char *junit_path;
  /* No test file may change the format or the stream, because a tool is reading them. */
  int keep_report;
  int list;
  int single_output;
  int fail_fast;
  int run_skipped;
  int shuffle;
  int leak_stacks;
  /* The exit status of a run in which every case was skipped. */
  int skip_status;
  unsigned long seed;
  /* The only place that a sweep is to fail, or 0. */
  unsigned long fault;
  /* How many new examples a property tries, and what is added to its own seed. */
  unsigned long examples;
  unsigned long example_seed;
  int fuzzes;
  unsigned repeat;
  /* Zero means one for each core. */
  unsigned jobs;
  unsigned shard;
  unsigned shard_count;
  /* Zero means no limit, and a negative number asks for the default. */
  double timeout;
};

/* The small build has no such flag, so there this is constant. */
#define FAILS_FAST(flags) (IS_FULL_BUILD && (flags)->fail_fast)

/* Everything that the flags are read from. A variable that is not set is null. */
struct invocation {
  int argc;
  char **argv;
  /* The words that the process really started with. A custom `main` may keep them out of `argv`,
   * and a build system's target must be obeyed all the same. */
  struct text process_words;
  const char *total_shards;
  const char *shard_index;
  const char *fail_fast;
  const char *random_seed;
  const char *test_filter;
  unsigned long default_seed;
  double default_timeout;
  /* A flag is unknown if every test file was built with the switch that removes its feature. */
  unsigned switches;
};

/* Returns 0, with a message in `error`, if a flag or a variable is invalid. */
INTERNAL int flags_read(const struct invocation *invocation, struct flags *flags,
                        struct settings *settings, struct text *error);
/* Whether this is one of the flags with which a build system says what a test target is. */
INTERNAL int is_target_flag(const char *word);
/* Whether the flags leave out some cases by name, target or shard. */
INTERNAL int is_narrowed(const struct flags *flags);

#endif
