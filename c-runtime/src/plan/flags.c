/* Reads the command line, and the variables that Bazel gives a test. */
#include "flags.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../protocol/settings.h"

#include <string.h>

#define FLAG_PREFIX "--cester-"

/* Takes digits alone, so that a slip such as `5s` is refused and not half read. */
static int read_count(const char *text, char ender, unsigned long limit, unsigned long *count) {
  const char *end = read_number(text, 10, limit, count);
  return end && *end == ender;
}

/* `strtod` is avoided because it depends on the locale. A board checks the text and has no use for
 * the value. */
static int read_seconds(const char *text, double *seconds) {
  const char *digits = "0123456789", *point = text + span_of(text, digits);
  const char *end = *point == '.' ? point + 1 + span_of(point + 1, digits) : point;
  double scale = 1;
  if (*end || end - text == (*point == '.')) return 0;
  for (*seconds = 0; PLATFORM_HAS_CLOCK && text < end; text++) {
    if (text != point) *seconds = *seconds * 10 + (*text - '0');
    if (text > point) scale *= 10;
  }
  if (PLATFORM_HAS_CLOCK) *seconds /= scale;
  return 1;
}

static int read_shard(struct flags *flags, const char *index, char ender, const char *count) {
  unsigned long shard, shards;
  if (!read_count(index, ender, 100000, &shard) || !read_count(count, '\0', 100000, &shards))
    return 0;
  flags->shard = (unsigned)shard;
  flags->shard_count = (unsigned)shards;
  return shard < shards;
}

static int read_format(const char *name, struct settings *settings, struct text *error) {
  static const char *const names[] = {"text", "junitxml", "tap", "tapV13", "json", "keyvalue"};
  size_t index;
  for (index = 0; index < COUNT_OF(names); index++) {
    if (!equal(name, names[index])) continue;
    settings->value[CESTER__OUTPUT] = (int)index;
    return 1;
  }
  text_format(error, "Invalid cester output format: %s\n%s", name,
              starts_with(name, "tap") ? "Did you mean 'tap' or 'tapV13?'\n" : "");
  return 0;
}

static const char *value_of(const char *flag, const char *name) {
  size_t length = strlen(name);
  return starts_with(flag, name) && flag[length] == '=' ? flag + length + 1 : NULL;
}

static int read_switch(const char *flag, unsigned switches, struct flags *flags,
                       struct settings *settings) {
  static const struct {
    const char *name;
    enum cester__option option;
    int value;
    unsigned removed_by;
  } table[] = {
    {"nocolor", CESTER__COLOR, 0, 0},
    {"minimal", CESTER__LEVEL_OPTION, 0, 0},
    {"verbose", CESTER__LEVEL_OPTION, 10, 0},
    {"verbose", CESTER__PASS_LINES, 1, 0},

#if IS_FULL_BUILD
    {"dontformatname", CESTER__FORMAT_NAMES, 0, 0},
    {"noisolation", CESTER__ISOLATION, ISOLATION_OFF, 0},
    {"nomemtest", CESTER__MEMTEST, 0, CESTER__WITHOUT_MEMTEST},
    {"nostreamcapture", CESTER__CAPTURE, 0, CESTER__WITHOUT_CAPTURE},
    {"printversion", CESTER__PRINT_VERSION, 1, 0},
    {"singleoutput", CESTER__SINGLE_OUTPUT, 1, 0},
    {"skiponfirstcrash", CESTER__STOP_ON_CRASH, 1, 0},
#endif
  };
  int known = 0;
  size_t index;
  for (index = 0; index < COUNT_OF(table); index++) {
    if (!equal(flag, table[index].name)) continue;
    if (switches & table[index].removed_by) return 0;
    settings->value[table[index].option] = table[index].value;
    known = 1;
  }
  if (!IS_FULL_BUILD) return known;
  if (equal(flag, "singleoutput")) return flags->single_output = 1;
  if (equal(flag, "list")) return flags->list = 1;
  if (equal(flag, "failfast")) return flags->fail_fast = 1;
  if (equal(flag, "runskipped")) return flags->run_skipped = 1;
  if (equal(flag, "shuffle")) return flags->shuffle = 1;
  if (equal(flag, "leakstacks")) return flags->leak_stacks = 1;
  if (equal(flag, "keepreport")) return flags->keep_report = 1;
  if (equal(flag, "ifbuilt")) return flags->if_built = 1;
  return known;
}

static int read_text_flag(const char *flag, unsigned switches, struct flags *flags) {
  const char *value;
  if ((value = value_of(flag, "test")) != NULL) {
    flags->names = value[span_of(value, ",")] ? value : NULL;
  } else if (!IS_FULL_BUILD) {
    return 0;
  } else if (PLATFORM_HAS_PROCESSES && (value = value_of(flag, "fuzz")) != NULL) {
    flags->names = value;
    flags->fuzzes = 1;
  } else if ((value = value_of(flag, "exclude")) != NULL) {
    flags->excluded = value;
  } else if ((value = value_of(flag, "case")) != NULL) {
    flags->only_case = value;
  } else if ((value = value_of(flag, "unlisted")) != NULL) {
    flags->unlisted = value;
  } else if ((value = value_of(flag, "junit")) != NULL) {
    flags->junit_path = value;
  } else if (!(switches & CESTER__WITHOUT_INFO) && (value = value_of(flag, "info")) != NULL) {
    flags->info = value;
  }
  return value != NULL;
}

/* A level that is negative or too high is the highest, and a level that is no number is 0. */
static void read_level(const char *text, struct settings *settings) {
  int negative = *text == '-';
  unsigned long level = 0;
  if (negative || *text == '+') text++;
  if (is_digit(*text) && (!read_number(text, 10, 10, &level) || (negative && level > 0)))
    level = 10;
  settings->value[CESTER__LEVEL_OPTION] = (int)level;
  if (level == 10) settings->value[CESTER__PASS_LINES] = 1;
}

/* Returns null for a flag that is not one of these, "" if it was read, or else what it takes. */
static const char *read_number_flag(const char *flag, struct flags *flags,
                                    struct settings *settings) {
  const char *value;
  unsigned long count;
  if ((value = value_of(flag, "verbose-level")) != NULL) {
    read_level(value, settings);
  } else if (!IS_FULL_BUILD) {
    return NULL;
  } else if ((value = value_of(flag, "timeout")) != NULL) {
    if (!read_seconds(value, &flags->timeout))
      return "seconds, such as 5 or 0.5, or 0 for no limit";
  } else if ((value = value_of(flag, "jobs")) != NULL) {
    count = 0;
    if (!equal(value, "auto") && (!read_count(value, '\0', 1024, &count) || count == 0)) {
      return "auto, or a number from 1 to 1024";
    }
    flags->jobs = (unsigned)count;
  } else if ((value = value_of(flag, "repeat")) != NULL) {
    if (!read_count(value, '\0', 1000000, &count) || count == 0)
      return "a number from 1 to 1000000";
    flags->repeat = (unsigned)count;
  } else if ((value = value_of(flag, "shuffle")) != NULL) {
    if (!read_count(value, '\0', 0xFFFFFFFFul, &flags->seed)) return "a seed from 0 to 4294967295";
    flags->shuffle = 1;
  } else if ((value = value_of(flag, "shard")) != NULL) {
    const char *slash = strchr(value, '/');
    if (!slash || !read_shard(flags, value, '/', slash + 1))
      return "I/N with I below N, such as 0/4";
  } else if ((value = value_of(flag, "skipstatus")) != NULL) {
    if (!read_count(value, '\0', 255, &count)) return "a status from 0 to 255";
    flags->skip_status = (int)count;
  } else if (!PLATFORM_HAS_PROCESSES) {
    return NULL;
  } else if ((value = value_of(flag, "fault")) != NULL) {
    if (!read_count(value, '\0', 1000000, &flags->fault) || flags->fault == 0)
      return "a number from 1 to 1000000";
  } else if ((value = value_of(flag, "examples")) != NULL) {
    if (!read_count(value, '\0', 1000000, &flags->examples)) return "a number from 0 to 1000000";
  } else if ((value = value_of(flag, "seed")) != NULL) {
    if (!read_count(value, '\0', 0xFFFFFFFFul, &flags->example_seed))
      return "a seed from 0 to 4294967295";
  }
  return value ? "" : NULL;
}

static int read_flag(const char *word, unsigned switches, struct flags *flags,
                     struct settings *settings, struct text *error) {
  const char *flag = word + strlen(FLAG_PREFIX), *value;
  if (IS_FULL_BUILD && (equal(flag, "version") || equal(flag, "help"))) {
    flags->action = equal(flag, "help") ? ACTION_SHOW_HELP : ACTION_SHOW_VERSION;
    return 1;
  }
  if (read_switch(flag, switches, flags, settings) || read_text_flag(flag, switches, flags))
    return 1;
  if (IS_FULL_BUILD && (value = value_of(flag, "output")) != NULL)
    return read_format(value, settings, error);
  value = read_number_flag(flag, flags, settings);
  if (value ? !*value : flags->single_output) return 1;
  text_format(error, "Invalid cester option: %s\n", word);
  if (IS_FULL_BUILD && value) text_format(error, "It takes %s.\n", value);
  return 0;
}

static int read_variables(const struct invocation *invocation, struct flags *flags,
                          struct text *error) {
  const char *shards = invocation->total_shards, *shard = invocation->shard_index;
  const char *seed = invocation->random_seed;
  flags->filter = invocation->test_filter;
  flags->fail_fast = invocation->fail_fast && equal(invocation->fail_fast, "1");
  if (!seed || !read_count(seed, '\0', 0xFFFFFFFFul, &flags->seed))
    flags->seed = invocation->default_seed;
  if (!shards || equal(shards, "0") || (shard && read_shard(flags, shard, '\0', shards))) return 1;
  text_format(error, "Invalid sharding: TEST_SHARD_INDEX=%s must be below TEST_TOTAL_SHARDS=%s\n",
              shard ? shard : "", shards);
  return 0;
}

int is_target_flag(const char *word) {
  static const char *const names[] = {
      "case=", "ifbuilt", "unlisted=", "skipstatus=", "shard=", "junit="};
  size_t index;
  for (index = 0; starts_with(word, FLAG_PREFIX) && index < COUNT_OF(names); index++) {
    if (starts_with(word + strlen(FLAG_PREFIX), names[index])) return 1;
  }
  return 0;
}

int flags_read(const struct invocation *invocation, struct flags *flags, struct settings *settings,
               struct text *error) {
  const char *word;
  int index;
  memset(flags, 0, sizeof *flags);
  flags->program =
      invocation->argc > 0 && invocation->argv[0] ? base_name(invocation->argv[0]) : "test";
  flags->repeat = flags->jobs = 1;
  flags->examples = 200;
  if (PLATFORM_HAS_CLOCK) flags->timeout = invocation->default_timeout;
  if (PLATFORM_HAS_PROCESSES) {
    if (!read_variables(invocation, flags, error)) return 0;
    EACH_FIELD(word, &invocation->process_words) {
      if (is_target_flag(word) && !read_flag(word, invocation->switches, flags, settings, error))
        return 0;
    }
  }
  for (index = 1; flags->action == ACTION_RUN && index < invocation->argc; index++) {
    word = invocation->argv[index];
    if (!word || !starts_with(word, FLAG_PREFIX)) continue;
    if (!read_flag(word, invocation->switches, flags, settings, error)) return 0;
  }
  return 1;
}

int is_narrowed(const struct flags *flags) {
  return flags->names || flags->filter || flags->only_case || flags->unlisted || flags->shard > 0;
}
