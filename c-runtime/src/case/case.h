/* The side of the runtime that runs in a case's process. */

/* Stands in for a channel outside any job, so that an assertion never has to ask. */
static struct channel idle_channel;

static struct {
  struct channel *channel;
  int pass_lines;
  struct settings settings;
  /* Null outside a job. */
  struct test_file *file;
  struct group *group;
  /* Null outside a case. */
  struct entry *entry;
  unsigned index;
  unsigned mark;
  /* The part of the file that owns what is allocated or captured now. */
  enum phase owner;
  /* The job runs in the runner's own process: under a debugger, or on a board. */
  int direct;
  /* The code in hand was cut short by CESTER_REQUIRE, CESTER_SKIP or an exception. */
  int left;
  TestInstance instance;
  unsigned counters[CESTER__COUNTER_COUNT];
  FILE *report_stream;
} live = {&idle_channel,
          0,
          {{0, 0, 1, 1, 0, 1, 0, 0, 0, 0, 1}},
          NULL,
          NULL,
          NULL,
          0,
          0,
          PHASE_NONE,
          0,
          0,
          {0, NULL, NULL},
          {0},
          NULL};

#define SETTING(option) (live.settings.value[option])

INTERNAL void send_message(enum message_type type, int a, int b, double seconds, const char *text,
                           size_t size);
INTERNAL void use_settings(const struct settings *settings);
INTERNAL const char *phase_name(enum phase phase);

/* Sites and detail lines */

enum site_part { SITE_LINE, SITE_PATH, SITE_MACRO, SITE_A, SITE_B, SITE_C, SITE_CONTENT };

INTERNAL const char *site_field(const char *site, enum site_part part);
INTERNAL unsigned site_line(const char *site);
/* The assertion as it was written. */
INTERNAL void text_call(struct text *text, const char *site);
/* Starts a line with `TAG FILE:LINE: `. */
INTERNAL void begin_detail(struct text *lines, enum line_kind kind, const char *tag,
                           const char *path, unsigned line, int level);
/* Adds a whole line that no parser of the dialect looks for. */
INTERNAL void add_extra(struct text *lines, const char *format, ...);
/* The line that IDEs turn into a link. */
INTERNAL void add_link(struct text *lines, const char *path, unsigned line);
/* Starts a line with `TAG FILE:LINE: in 'CASE'`. */
INTERNAL void begin_case_detail(struct text *lines, const char *tag, const char *site,
                                const char *name);
/* Gives the lines to the running case, and frees them. */
INTERNAL void send_detail(unsigned faults, struct text *lines);
/* Fails the case, whatever is expected of it. */
INTERNAL void misuse(const char *site, const char *format, ...);
INTERNAL void site_warning(const char *site, const char *format, ...);
INTERNAL void details_begin_case(void);
INTERNAL void details_end_case(void);

/* Notes an assertion, and returns whether it needs a line. If so, its `*_said` function must
 * follow. */
INTERNAL int needs_line(int passed, const char *site);
INTERNAL int note_pass(const char *site);
#define QUIET_PASS(passed, site) ((passed) && !live.pass_lines && note_pass(site))
/* These free `text` and `extras`. `extras` holds more lines for a failure, or is null. */
INTERNAL void evaluation_said(int passed, const char *site, struct text *text, struct text *extras);
INTERNAL void assertion_said(int passed, const char *site, int expecting, const char *a,
                             const char *b, struct text *extras);

/* `type` is 'i', 'u', 'f' or 'p'. */
INTERNAL void text_values(struct text *a_text, struct text *b_text, int type, size_t size,
                          const void *a, const void *b);
INTERNAL long double real_at(const void *value, size_t size);
INTERNAL void text_pointer(struct text *text, const volatile void *pointer);

/* The allocation table */

struct block {
  void *address;
  /* Null for a block of the code under test. */
  const char *site;
  size_t size;
  unsigned next;
  enum phase owner;
};

INTERNAL void blocks_add(const struct block *block);
/* Removes a block. Returns 0 if it was not there. */
INTERNAL int blocks_take(const void *address, struct block *taken);
/* Removes an owner's blocks, and shows each to `visit` unless that is null. */
INTERNAL void blocks_drain(enum phase owner, void (*visit)(const struct block *));
INTERNAL void blocks_unlock(void);

/* Each part's share in the life of a case */

INTERNAL void leaks_begin_case(void);
INTERNAL void leaks_check(enum phase owner, int report);
INTERNAL void captures_release(enum phase owner, int report);
INTERNAL void control_end_case(void);
INTERNAL void control_end_file(void);
/* Points every slot at the file's mocks, or at the real functions if `file` is null. */
INTERNAL void mocks_enter(struct test_file *file);
INTERNAL void mocks_begin_case(void);

INTERNAL void sanitizer_watch(void);
/* While on, what is allocated is no case's leak. */
INTERNAL void sanitizer_exempt(int on);
INTERNAL void sanitizer_ignore(const void *block);
/* The size of a block of ours if it is to be retired in place of being freed, and else 0. */
INTERNAL size_t sanitizer_keeps(const void *block);
INTERNAL void sanitizer_retire(void *block, size_t size);
INTERNAL int sanitizer_found_leaks(void);

/* Runs the file's blocks of one kind, which `phase` gives, and returns a signal that cut them
 * short. */
INTERNAL int run_phase(enum phase phase);
/* Runs one case with its EACH fixtures. Returns 0 if the process is unfit for another. */
INTERNAL int run_case(struct entry *entry, unsigned index, unsigned mark);
INTERNAL void run_alone(struct entry *entry);
INTERNAL void fork_case(unsigned position, unsigned index, struct ending *ending);
INTERNAL void run_batch(int position);
/* Waits until the runner has given all output so far to the part of the file that printed it. */
INTERNAL void settle_output(void);
/* A process that is not `fit` for another case asks to be replaced. */
INTERNAL void send_ending(const struct ending *ending, int fit);
INTERNAL void reset_coverage(void);
INTERNAL void end_process(int status);
/* Does the job in the channel. It returns only in the runner's process, or to go back to `main`. */
INTERNAL int work(struct channel *channel);
