/* What the binary holds, what the command line asks for, and the plan that follows from the two. */

static struct {
  int loaded;
  struct test_file *files;
  unsigned file_count;
  unsigned kinds;
} catalog;

INTERNAL const struct cester__suite *this_suite(void);
INTERNAL void catalog_load(void);
INTERNAL struct test_file *catalog_file(const struct cester__unit *unit);
INTERNAL enum kind kind_named(const char *name);
INTERNAL unsigned count_all_cases(void);
/* The cases called `name`: one, or the rows of a table or range. Returns how many. */
INTERNAL unsigned cases_named(struct test_file *file, const char *name, struct definition ***found);
/* The kinds of block that run, which registration by hand narrows. */
INTERNAL unsigned active_kinds(const struct test_file *file);
INTERNAL int any_file_has(enum kind kind);
/* Whether every test file was built with the switch. */
INTERNAL int all_built_with(enum cester__switch which);

INTERNAL enum mode mode_of(const struct test_file *file, int isolation);
INTERNAL int may_share_state(const struct test_file *file);

/* Returns how many cases it applied to. */
INTERNAL unsigned wish_apply(struct test_file *file, const char *name, enum cester__wish wish,
                             int number, double seconds, const char *reason);

static struct flags {
  const char *program;
  const char *names;
  const char *excluded;
  const char *filter;
  const char *only_case;
  const char *unlisted;
  const char *info;
  const char *junit_path;
  int if_built;
  /* No test file may change the format or the stream, since a tool is reading them. */
  int keep_report;
  int list;
  int single_output;
  int fail_fast;
  int run_skipped;
  int shuffle;
  int skip_status;
  unsigned long seed;
  unsigned repeat;
  unsigned jobs;
  unsigned shard;
  unsigned shard_count;
  double timeout;
} flags;

/* These return -1 to go on, or the status to exit with. */
INTERNAL int flags_read(int argc, char **argv, struct settings *settings);
INTERNAL int plan_make(const struct settings *settings);

/* One of the flags with which a build system says what a test target is. */
INTERNAL int is_target_flag(const char *word);
INTERNAL void put_version(struct text *text);
INTERNAL void print_info(const struct settings *settings);
INTERNAL void print_list(void);

static struct {
  struct group *groups;
  unsigned group_count;
  /* The files in one pass, and the cases in all passes. */
  unsigned file_count;
  unsigned case_count;
  unsigned longest_file;
} plan;

/* Sets `selected` on the entries of one pass over every file. Returns as `plan_make` does. */
INTERNAL int select_entries(struct group *groups, unsigned count);
INTERNAL int is_narrowed(void);
/* Why the entry is passed over, or null if it is to run. */
INTERNAL const char *reason_not_to_run(const struct entry *entry);
