/* One stream of events, in report order, feeds every format and the user's reporters. */

struct event {
  cester_event told;
  /* Null at the start and the end of the run. */
  const struct group *group;
  const struct entry *entry;
  const struct remark *remark;
  /* Never null. */
  const struct transcript *transcript;
  /* The number of this case in the report, from 1. */
  unsigned number;
};

static struct report {
  struct settings settings;
  int color;
  int timed;
  int to_terminal;
  struct text pending;
  double flushed;
  int lost;
  /* The format is settled only when the first case ends, since the file may choose it until then.
   */
  int opened;
  int started;
  unsigned group;
  unsigned position;
  int announced;
  cester_event totals;
  enum result last_result;
  /* What each format keeps until the end. */
  struct text held;
  struct text held_notes;
  struct text file_cases;
  struct text file_notes;
} report;

#define REPORT(option) (report.settings.value[option])

INTERNAL void report_remove_old_files(void);
INTERNAL void report_begin(void);
INTERNAL void report_set(enum cester__option option, int value);
INTERNAL void report_progress(void);
/* Returns the exit status. */
INTERNAL int report_end(void);
/* Prints errors that came after the report, and returns whether there were any. */
INTERNAL int report_late_errors(void);
INTERNAL void report_drop_remarks(void);

/* Null when the stream belongs to a host. */
INTERNAL FILE *report_destination(void);
INTERNAL void output_flush(int now);
INTERNAL void output_write_files(const struct text *xml);
INTERNAL int output_wants_files(void);
/* What is left for a host to write to its own stream. */
INTERNAL const struct text *report_unwritten(void);

enum escape { ESCAPE_XML, ESCAPE_XML_ATTRIBUTE, ESCAPE_QUOTED, ESCAPE_LINE };
#define XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\" ?>\n"

/* Whatever the bytes, what comes out is valid UTF-8 and valid in its place. */
INTERNAL void put_escaped(struct text *out, const char *bytes, size_t size, enum escape escape);
INTERNAL void put_quoted(struct text *out, const char *bytes, size_t size);
INTERNAL void put_xml_attribute(struct text *out, const char *name, const char *value);
INTERNAL void put_dialect_name(struct text *out, const char *attribute,
                               const struct test_file *file);
/* Appends detail lines, each with a newline. */
INTERNAL void join_lines(struct text *out, const char *lines, size_t size, int with_extras);
INTERNAL void put_case_name(struct text *out, const struct event *event);
INTERNAL void put_duration(struct text *out, double seconds, const char *short_unit,
                           const char *long_unit);
INTERNAL const struct result_words *shown_words(const struct event *event);
INTERNAL const char *relative_path(const char *path);
INTERNAL const char *suite_name(void);

INTERNAL void write_text(const struct event *event);
INTERNAL void write_tap(const struct event *event);
INTERNAL void write_junit(const struct event *event);
INTERNAL void write_junit_file(const struct event *event);
INTERNAL void write_json(const struct event *event);
INTERNAL void write_keyvalue(const struct event *event);
