/* The settings of a run or a file, and the options of one case. */
#ifndef CESTER__PROTOCOL_SETTINGS_H
#define CESTER__PROTOCOL_SETTINGS_H

#include "../base/config.h"

enum isolation { ISOLATION_DEFAULT, ISOLATION_INDEPENDENT, ISOLATION_OFF };
enum destination { TO_STDOUT, TO_STDERR, TO_OWN_STREAM };

/* How the cases of a file get their processes. */
enum mode {
  MODE_UNKNOWN,
  /* Each case starts from the program's first memory. */
  MODE_ISOLATED,
  /* All cases run in one process, in order. */
  MODE_SHARED,
  /* Each case runs in a fork of the process that ran BEFORE_ALL. */
  MODE_FORKED
};

/* The index is an `enum cester__option`. */
struct settings {
  int value[CESTER__OPTION_COUNT];
};

/* What one macro such as CESTER_TEST_TIMEOUT says about a case. */
struct case_option {
  enum cester__case_option kind;
  int number;
  double seconds;
};

/* What all of them have said. A zeroed struct expects the case to pass. */
struct case_options {
  /* CESTER__EXPECTS_RESULT, _SIGNAL or _EXIT, and then that result, signal or status. */
  enum cester__case_option expect;
  int expected;
  double timeout;
  int has_soft_timeout;
  double soft_timeout;
  int send_signal;
  double send_after;
  const char *skip_reason;
};

INTERNAL void default_settings(struct settings *settings);
/* `reason` is used only by CESTER__IS_SKIPPED, and is copied. */
INTERNAL void apply_case_option(struct case_options *options, const struct case_option *option,
                                const char *reason);
/* The seconds that a case may take, or 0 for no limit. `options` may be null, and `requested` is
 * negative if neither a flag nor the build has set a limit. */
INTERNAL double time_limit(const struct case_options *options, double requested, double by_default);

#endif
