/* The settings of a run or a file, and the options of one case. */
#include "settings.h"

#include "../base/memory.h"

#include <string.h>

void default_settings(struct settings *settings) {
  memset(settings, 0, sizeof *settings);
  settings->value[CESTER__FORMAT_NAMES] = 1;
  settings->value[CESTER__MEMTEST] = 1;
  settings->value[CESTER__CAPTURE] = 1;
  settings->value[CESTER__COLOR] = 1;
}

void apply_case_option(struct case_options *options, const struct case_option *option,
                       const char *reason) {
  switch (option->kind) {
    case CESTER__HAS_TIMEOUT:
      if (PLATFORM_HAS_CLOCK) options->timeout = option->seconds;
      break;
    case CESTER__HAS_SOFT_TIMEOUT:
      options->has_soft_timeout = 1;
      if (PLATFORM_HAS_CLOCK) options->soft_timeout = option->seconds;
      break;
    case CESTER__IS_SKIPPED:
      if (!options->skip_reason) options->skip_reason = memory_copy(reason, strlen(reason));
      break;
    case CESTER__GETS_SIGNAL:
      options->send_signal = option->number;
      if (PLATFORM_HAS_CLOCK) options->send_after = option->seconds;
      break;
    default: options->expect = option->kind; options->expected = option->number;
  }
}

double time_limit(const struct case_options *options, double requested, double by_default) {
  if (!PLATFORM_HAS_CLOCK) return 0;
  if (options && options->timeout > 0) return options->timeout;
  if (requested >= 0) return requested;
  /* A case with a soft limit, or one that waits for a signal, has said that it may take that long.
   */
  return options && by_default > 0 ? by_default + options->soft_timeout + options->send_after
                                   : by_default;
}
