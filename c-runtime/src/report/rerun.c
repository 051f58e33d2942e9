/* Makes the command that runs one case again. */
#include "rerun.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../platform/environment.h"

#include <string.h>

/* The user's own arguments are kept, and so are the flags that can change a verdict. */
static int affects_verdict(const char *word) {
  const char *prefix = "--cester-", *flag;
  if (!starts_with(word, prefix)) return 1;
  flag = word + strlen(prefix);
  return has_word("timeout runskipped noisolation nomemtest nostreamcapture seed examples", flag,
                  span_until(flag, "="));
}

void put_rerun_command(struct text *command, const TestInstance *instance) {
  /* `cester run` sets the first, because its binary is in a cache. Bazel sets the second. */
  const char *launcher = platform_variable("CESTER_RERUN"),
             *target = platform_variable("TEST_TARGET");
  unsigned index;
  if (!PLATFORM_HAS_PROCESSES) return;
  if (target && !launcher) {
    text_put(command, "bazel test ");
    text_shell_word(command, target);
    text_put(command, " --test_filter=");
    return;
  }
  if (launcher) {
    text_put(command, launcher);
  } else if (instance->argc > 0 && instance->argv[0]) {
    text_shell_word(command, instance->argv[0]);
  } else {
    return;
  }
  for (index = 1; index < instance->argc; index++) {
    if (!instance->argv[index] || !affects_verdict(instance->argv[index])) continue;
    text_char(command, ' ');
    text_shell_word(command, instance->argv[index]);
  }
  text_put(command, " --cester-test=");
}

const char *rerun_flag_prefix(void) {
  return platform_variable("TEST_TARGET") && !platform_variable("CESTER_RERUN") ? "--test_arg="
                                                                                : "";
}
