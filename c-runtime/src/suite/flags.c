/* The command line, and the environment that Bazel gives a test. */

#define FLAG_PREFIX "--cester-"
#define GO_ON (-1)

static void put_version(struct text *text) {
  text_put(text, "cester v" CESTER_VERSION " by " CESTER_AUTHOR ". (cester-build " PRODUCT_VERSION
                 ", libcester dialect " CESTER_VERSION ")\n");
}

static int print_and_exit(int status, const char *format, ...) {
  struct text text = {NULL, 0, 0};
  va_list values;
  va_start(values, format);
  text_vformat(&text, format, values);
  va_end(values);
  fputs(text_string(&text), stdout);
  text_free(&text);
  return status;
}

static int print_version(int with_help) {
  static const char *const help[] = {
      "\nChoosing cases:\n"
      "  --cester-test=A,B         run these: names, ids or globs; -NAME leaves one out\n"
      "  --cester-exclude=A,B      leave these out\n"
      "  --cester-shard=I/N        run share I of N, counting from 0\n"
      "  --cester-runskipped       run CESTER_SKIP_TEST cases too\n"
      "  --cester-list             print the chosen ids and run nothing\n"
      "  --cester-info=SECTIONS    print what the files define and run nothing\n",
      "\nRunning:\n"
      "  --cester-timeout=SECONDS  the limit for each case\n"
      "  --cester-jobs=N|auto      run N cases or files side by side\n"
      "  --cester-repeat=N         run everything N times\n"
      "  --cester-shuffle[=SEED]   run in a random order\n"
      "  --cester-failfast         stop at the first failure\n"
      "  --cester-skiponfirstcrash stop at the first crash\n",
      "  --cester-noisolation      run each file's cases in one process\n"
      "  --cester-nomemtest        do not check for leaks\n"
      "  --cester-nostreamcapture  do not capture streams\n",
      "\nReporting:\n"
      "  --cester-output=FORMAT    text, junitxml, tap, tapV13, json or keyvalue\n"
      "  --cester-junit=PATH       also write JUnit XML to this file\n"
      "  --cester-verbose          level 10, with a line for each assertion that passes\n"
      "  --cester-verbose-level=N  1 TAP details, 2 values of passes, 3 operands, 4 whole paths\n"
      "  --cester-minimal          level 0\n",
      "  --cester-nocolor          no escape sequences\n"
      "  --cester-dontformatname   keep underscores in names\n"
      "  --cester-singleoutput     no list and no summary\n"
      "  --cester-printversion     start with the version\n"
      "  --cester-version          print the version\n"
      "  --cester-help             print this\n",
      "\nSections: all, or any of options, comments, before_all, before_each, before*,\n"
      "after_all, after_each, after*,\n"
      "test, test_skip, test_todo and test*\n"};
  struct text text = {NULL, 0, 0};
  size_t index;
  put_version(&text);
  if (with_help) {
    text_format(&text, CESTER_LICENSE "\n\nUsage: ./%s [--FLAGS] [ARGS...]\n", flags.program);
    for (index = 0; index < COUNT_OF(help); index++) text_put(&text, help[index]);
  }
  fputs(text.data, stdout);
  text_free(&text);
  return 0;
}

/* Digits alone, so that a slip such as `5s` is refused rather than half read. */
static int read_count(const char *text, char ender, unsigned long limit, unsigned long *count) {
  char *end;
  if (!isdigit((unsigned char)*text)) return 0;
  errno = 0;
  *count = strtoul(text, &end, 10);
  return *end == ender && errno == 0 && *count <= limit;
}

/* Not strtod, which depends on the locale. */
static int read_seconds(const char *text, double *seconds) {
  double scale = 0;
  int digits = 0;
  for (*seconds = 0; *text; text++) {
    if (*text == '.' && scale == 0) {
      scale = 1;
      continue;
    }
    if (!isdigit((unsigned char)*text)) return 0;
    *seconds = *seconds * 10 + (*text - '0');
    scale *= 10;
    digits = 1;
  }
  if (scale > 0) *seconds /= scale;
  return digits;
}

static int read_shard(const char *index, char ender, const char *count) {
  unsigned long shard, shards;
  if (!read_count(index, ender, 100000, &shard) || !read_count(count, '\0', 100000, &shards))
    return 0;
  flags.shard = (unsigned)shard;
  flags.shard_count = (unsigned)shards;
  return shard < shards;
}

static int read_format(const char *name, struct settings *settings) {
  static const char *const names[] = {"text", "junitxml", "tap", "tapV13", "json", "keyvalue"};
  size_t index;
  for (index = 0; index < COUNT_OF(names); index++) {
    if (!equal(name, names[index])) continue;
    settings->value[CESTER__OUTPUT] = (int)index;
    return GO_ON;
  }
  return print_and_exit(1, "Invalid cester output format: %s\n%s", name,
                        starts_with(name, "tap") ? "Did you mean 'tap' or 'tapV13?'\n" : "");
}

static const char *value_of(const char *flag, const char *name) {
  size_t length = strlen(name);
  return starts_with(flag, name) && flag[length] == '=' ? flag + length + 1 : NULL;
}

static int read_switch(const char *flag, struct settings *settings) {
  static const struct {
    const char *name;
    enum cester__option option;
    int value;
    unsigned gone_with;
  } table[] = {{"nocolor", CESTER__COLOR, 0, 0},
               {"minimal", CESTER__LEVEL_OPTION, 0, 0},
               {"verbose", CESTER__LEVEL_OPTION, 10, 0},
               {"verbose", CESTER__PASS_LINES, 1, 0},
               {"dontformatname", CESTER__FORMAT_NAMES, 0, 0},
               {"noisolation", CESTER__ISOLATION, ISOLATION_OFF, 0},
               {"nomemtest", CESTER__MEMTEST, 0, CESTER__WITHOUT_MEMTEST},
               {"nostreamcapture", CESTER__CAPTURE, 0, CESTER__WITHOUT_CAPTURE},
               {"printversion", CESTER__PRINT_VERSION, 1, 0},
               {"singleoutput", CESTER__SINGLE_OUTPUT, 1, 0},
               {"skiponfirstcrash", CESTER__STOP_ON_CRASH, 1, 0}};
  int known = 0;
  size_t index;
  for (index = 0; index < COUNT_OF(table); index++) {
    if (!equal(flag, table[index].name)) continue;
    if (all_built_with((enum cester__switch)table[index].gone_with)) return 0;
    settings->value[table[index].option] = table[index].value;
    known = 1;
  }
  if (equal(flag, "singleoutput")) return flags.single_output = 1;
  if (equal(flag, "list")) return flags.list = 1;
  if (equal(flag, "failfast")) return flags.fail_fast = 1;
  if (equal(flag, "runskipped")) return flags.run_skipped = 1;
  if (equal(flag, "shuffle")) return flags.shuffle = 1;
  if (equal(flag, "keepreport")) return flags.keep_report = 1;
  if (equal(flag, "ifbuilt")) return flags.if_built = 1;
  return known;
}

static int read_text_flag(const char *flag) {
  const char *value;
  if ((value = value_of(flag, "test")) != NULL) {
    flags.names = value[strspn(value, ",")] ? value : NULL;
  } else if ((value = value_of(flag, "exclude")) != NULL) {
    flags.excluded = value;
  } else if ((value = value_of(flag, "case")) != NULL) {
    flags.only_case = value;
  } else if ((value = value_of(flag, "unlisted")) != NULL) {
    flags.unlisted = value;
  } else if ((value = value_of(flag, "junit")) != NULL) {
    flags.junit_path = value;
  } else if (!all_built_with(CESTER__WITHOUT_INFO) && (value = value_of(flag, "info")) != NULL) {
    flags.info = value;
  }
  return value != NULL;
}

/* Returns null for a flag that is not one of these, "" if it was read, or else what it takes. */
static const char *read_number_flag(const char *flag, struct settings *settings) {
  const char *value;
  unsigned long count;
  if ((value = value_of(flag, "verbose-level")) != NULL) {
    long level = strtol(value, NULL, 10);
    settings->value[CESTER__LEVEL_OPTION] = level < 0 || level > 10 ? 10 : (int)level;
    if (level < 0 || level >= 10) settings->value[CESTER__PASS_LINES] = 1;
  } else if ((value = value_of(flag, "timeout")) != NULL) {
    if (!read_seconds(value, &flags.timeout)) return "seconds, such as 5 or 0.5, or 0 for no limit";
  } else if ((value = value_of(flag, "jobs")) != NULL) {
    count = platform_cores();
    if (!equal(value, "auto") && (!read_count(value, '\0', 1024, &count) || count == 0)) {
      return "auto, or a number from 1 to 1024";
    }
    flags.jobs = (unsigned)count;
  } else if ((value = value_of(flag, "repeat")) != NULL) {
    if (!read_count(value, '\0', 1000000, &count) || count == 0)
      return "a number from 1 to 1000000";
    flags.repeat = (unsigned)count;
  } else if ((value = value_of(flag, "shuffle")) != NULL) {
    if (!read_count(value, '\0', 0xFFFFFFFFul, &flags.seed)) return "a seed from 0 to 4294967295";
    flags.shuffle = 1;
  } else if ((value = value_of(flag, "shard")) != NULL) {
    const char *slash = strchr(value, '/');
    if (!slash || !read_shard(value, '/', slash + 1)) return "I/N with I below N, such as 0/4";
  } else if ((value = value_of(flag, "skipstatus")) != NULL) {
    if (!read_count(value, '\0', 255, &count)) return "a status from 0 to 255";
    flags.skip_status = (int)count;
  }
  return value ? "" : NULL;
}

static int read_flag(const char *word, struct settings *settings) {
  const char *flag = word + strlen(FLAG_PREFIX), *value;
  if (equal(flag, "version") || equal(flag, "help")) return print_version(equal(flag, "help"));
  if (read_switch(flag, settings) || read_text_flag(flag)) return GO_ON;
  if ((value = value_of(flag, "output")) != NULL) return read_format(value, settings);
  if ((value = read_number_flag(flag, settings)) != NULL) {
    return *value ? print_and_exit(1, "Invalid cester option: %s\nIt takes %s.\n", word, value)
                  : GO_ON;
  }
  return flags.single_output ? GO_ON : print_and_exit(1, "Invalid cester option: %s\n", word);
}

static const char *variable(const char *name) {
  const char *value = getenv(name);
  return value && *value ? value : NULL;
}

static int read_environment(void) {
  const char *shards = variable("TEST_TOTAL_SHARDS"), *shard = variable("TEST_SHARD_INDEX");
  const char *fail_fast = variable("TESTBRIDGE_TEST_RUNNER_FAIL_FAST");
  const char *seed = variable("TEST_RANDOM_SEED");
  flags.filter = variable("TESTBRIDGE_TEST_ONLY");
  flags.fail_fast = fail_fast && equal(fail_fast, "1");
  if (!seed || !read_count(seed, '\0', 0xFFFFFFFFul, &flags.seed)) {
    flags.seed = (unsigned long)((cester__uwide)(platform_now() * 1e6) % 1000000);
  }
  if (!shards || equal(shards, "0") || (shard && read_shard(shard, '\0', shards))) return GO_ON;
  return print_and_exit(
      1, "Invalid sharding: TEST_SHARD_INDEX=%s must be below TEST_TOTAL_SHARDS=%s\n",
      shard ? shard : "", shards);
}

static int is_target_flag(const char *word) {
  static const char *const names[] = {
      "case=", "ifbuilt", "unlisted=", "skipstatus=", "shard=", "junit="};
  size_t index;
  for (index = 0; starts_with(word, FLAG_PREFIX) && index < COUNT_OF(names); index++) {
    if (starts_with(word + strlen(FLAG_PREFIX), names[index])) return 1;
  }
  return 0;
}

/* A custom `main` may keep its arguments from us. A build system's target must still be obeyed. */
static int read_target_flags(struct settings *settings) {
  static struct text words;
  const char *word;
  int status = GO_ON;
  if (!words.size) platform_command_line(&words);
  for (word = words.data; word && word < words.data + words.size; word = next_field(word)) {
    if (status == GO_ON && is_target_flag(word)) status = read_flag(word, settings);
  }
  return status;
}

static int flags_read(int argc, char **argv, struct settings *settings) {
  int index, status;
  memset(&flags, 0, sizeof flags);
  flags.program = argc > 0 && argv[0] ? base_name(argv[0]) : "test";
  flags.repeat = flags.jobs = 1;
  flags.timeout = this_suite()->timeout;
  status = read_environment();
  if (status == GO_ON && run.main_unit) status = read_target_flags(settings);
  for (index = 1; status == GO_ON && index < argc; index++) {
    if (argv[index] && starts_with(argv[index], FLAG_PREFIX))
      status = read_flag(argv[index], settings);
  }
  return status;
}
