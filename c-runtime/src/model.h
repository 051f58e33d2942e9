/* What the binary holds, how a case ends, and the plan of a run. */

#define PRODUCT_VERSION "0.1.0"

enum kind {
  KIND_TEST,
  KIND_SKIP,
  KIND_TODO,
  KIND_ROW,
  KIND_RANGE,
  KIND_TABLE,
  KIND_OPTIONS,
  KIND_BEFORE_ALL,
  KIND_BEFORE_EACH,
  KIND_AFTER_EACH,
  KIND_AFTER_ALL,
  KIND_COMMENT,
  KIND_REPORTER,
  KIND_MOCK,
  KIND_SHARES,
  KIND_INDEPENDENT,
  KIND_COUNT
};
#define KIND_BIT(kind) (1u << (kind))
#define FIXTURE_KINDS                                                                   \
  (KIND_BIT(KIND_BEFORE_ALL) | KIND_BIT(KIND_BEFORE_EACH) | KIND_BIT(KIND_AFTER_EACH) | \
   KIND_BIT(KIND_AFTER_ALL))

/* The dialect's values, whatever switches the test file was built with. */
enum result {
  RESULT_SUCCESS,
  RESULT_FAILURE,
  RESULT_TERMINATED,
  RESULT_SEGFAULT,
  RESULT_UNRELEASED_STREAM,
  RESULT_MEMORY_LEAK,
  RESULT_TIMED_OUT,
  RESULT_UNKNOWN
};

/* What was asked of one case. */
struct wishes {
  /* CESTER__WISH_RESULT, _SIGNAL or _EXIT, and the result, signal or status. */
  enum cester__wish expect;
  int expected;
  double timeout;
  double soft_timeout;
  int send_signal;
  double send_after;
  const char *skip_reason;
};

/* A case, a fixture or any other record. */
struct definition {
  const char *name;
  const char *path;
  /* A row's values, a comment, or the text of a body that the expander did not see. */
  const char *text;
  cester__function body;
  /* Null until something is asked. */
  struct wishes *wishes;
  unsigned line;
  unsigned order;
  /* The value of a case of a range, or the calls to a mock in this case. */
  int value;
  /* The case has a target of its own, so `--cester-unlisted` leaves it out. */
  int listed;
  enum kind kind;
};

struct registration {
  struct definition *test;
  enum kind kind;
  const char *path;
  unsigned line;
};

struct test_file {
  const struct cester__unit *unit;
  const char *id;
  /* Each in source order. */
  struct definition *cases;
  unsigned case_count;
  struct definition *blocks;
  unsigned block_count;
  unsigned kinds;
  struct definition **by_name;
  /* Any registration by hand turns off the automatic cases and fixtures. */
  int manual;
  unsigned registered_kinds;
  struct registration *registered;
  unsigned registered_count;
};

enum isolation { ISOLATION_DEFAULT, ISOLATION_INDEPENDENT, ISOLATION_OFF };
enum destination { TO_STDOUT, TO_STDERR, TO_OWN_STREAM };

/* Indexed by `enum cester__option`. */
struct settings {
  int value[CESTER__OPTION_COUNT];
};

enum how { RETURNED, SIGNALLED, EXITED, TIMED_OUT, STOPPED, INTERRUPTED, NEVER_RAN };

enum fault {
  FAULT_FAILED = 1,
  FAULT_LEAKED = 2,
  FAULT_UNRELEASED = 4,
  FAULT_SKIPPED = 8,
  /* The test or the run is at fault, which no expectation excuses. */
  FAULT_BROKEN = 16,
  FAULT_SANITIZER = 32
};

struct ending {
  enum how how;
  /* The signal or the exit status. */
  int code;
  unsigned faults;
  double seconds;
  unsigned long peak_kilobytes;
  /* The last assertion that passed, as an offset that means the same in every process. */
  ptrdiff_t last_site;
  /* An `enum phase`: where it was when it ended. */
  int phase;
};

struct judgement {
  enum cester_verdict verdict;
  enum result result;
};

/* A row for each result, so that every report agrees. */
struct result_words {
  const char *key;
  const char *junit_type;
  const char *junit_message;
  const char *tap;
  const char *tap13;
  const char *met;
  const char *wanted;
  const char *instead;
};

INTERNAL const struct result_words *words_for(enum result result);
INTERNAL struct judgement judge(const struct wishes *wishes, const struct ending *ending);
INTERNAL int is_crash(const struct judgement *judgement, const struct ending *ending);
INTERNAL const struct wishes *wishes_of(const struct definition *test);
INTERNAL void text_signal(struct text *text, int number);

/* What a case left to be reported. Its detail lines are each a kind, the text and a NUL. */
enum line_kind { LINE_DETAIL = 'd', LINE_CRASH = 'c', LINE_EXTRA = 'x' };
struct transcript {
  struct text details;
  struct text reason;
  struct excerpt out;
  struct excerpt err;
};

/* One case in one pass over its file. */
struct entry {
  struct definition *test;
  const char *path;
  unsigned line;
  enum kind kind;
  /* From 1, the place in `--cester-test` of the name that chose it. 0 if it is not in the run. */
  unsigned selected;
  unsigned char unregistered;
  unsigned char done;
  unsigned char mark;
  struct judgement judgement;
  double seconds;
  unsigned long peak_kilobytes;
  /* Null for the many cases that leave nothing. */
  struct transcript *transcript;
};

enum remark_kind { REMARK_ERROR, REMARK_WARNING, REMARK_OUTPUT, REMARK_COMMENT };

/* A suite error, a warning, or output from outside any case. */
struct remark {
  struct remark *next;
  enum remark_kind kind;
  const char *name;
  /* It came before the file's cases. */
  int early;
  struct text text;
};

enum mode { MODE_UNKNOWN, MODE_ISOLATED, MODE_SHARED, MODE_FORKED };

enum host_state { HOST_UNDECIDED, HOST_NEEDED, HOST_RUNNING, HOST_OVER };

/* One pass over one file. */
struct group {
  struct test_file *file;
  struct entry *entries;
  unsigned entry_count;
  /* The selected entries, in the order they run and in the order they are reported. */
  unsigned *queue;
  unsigned *shown;
  unsigned selected_count;
  unsigned started_count;
  /* Null, or the next place in the queue, in memory that batches share. It may pass the end. */
  volatile unsigned *ticket;
  unsigned done_count;
  struct settings settings;
  enum mode mode;
  enum host_state host;
  int cases_begun;
  unsigned restarts;
  /* The host is to run every case, to learn whether a fault of AFTER_ALL is real. */
  int whole;
  double replay_seconds;
  /* What the options block made of the folder and environment, for isolated cases. */
  char *folder;
  struct text environment;
  /* Temporary folders that last until the file is over. */
  struct text folders;
  struct remark *remarks;
  struct remark *last_remark;
  /* The remaining cases are skipped, for this reason. */
  const char *stopped;
  int failed;
};
