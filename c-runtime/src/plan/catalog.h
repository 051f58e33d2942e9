/* The catalog lists what the binary holds: its test files, and their cases and other blocks. */
#ifndef CESTER__PLAN_CATALOG_H
#define CESTER__PLAN_CATALOG_H

#include "../base/config.h"
#include "../base/text.h"
#include "../protocol/ending.h"
#include "../protocol/settings.h"

/* The kinds of record that the header's macros leave. */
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
  KIND_SETUP,
  KIND_TEARDOWN,
  KIND_COMMENT,
  KIND_REPORTER,
  KIND_MOCK,
  KIND_SHARES,
  /* The file has an assertion in a destructor or an exit handler. */
  KIND_EXIT_CHECKS,
  KIND_EXAMPLE,
  KIND_COUNT
};
#define KIND_BIT(kind) (1ul << (kind))
/* The dialect's fixtures, which make a file share state. CESTER_SETUP and CESTER_TEARDOWN do not.
 */
#define FIXTURE_KINDS                                                                   \
  (KIND_BIT(KIND_BEFORE_ALL) | KIND_BIT(KIND_BEFORE_EACH) | KIND_BIT(KIND_AFTER_EACH) | \
   KIND_BIT(KIND_AFTER_ALL))

/* A case, a fixture or any other record. */
struct definition {
  const char *name;
  const char *path;
  /* A row's values, a comment, or the text of a body that the expander did not see. */
  const char *text;
  cester__function body;
  /* Null until an option is set. Read it through `options_of`. */
  struct case_options *options;
  unsigned line;
  unsigned order;
  /* The value of a case of a range, or the number of calls to a mock in this case. */
  int value;
  /* The case has a target of its own, so `--cester-unlisted` leaves it out. */
  int listed;
  enum kind kind;
};

/* How a case is written. The header gives the text of each brace form a first character of `{`. */
enum form { FORM_LIBCESTER, FORM_BRACES, FORM_SWEEP, FORM_PROPERTY };

/* One use of CESTER_REGISTER_TEST or its kin. */
struct registration {
  struct definition *test;
  enum kind kind;
  const char *path;
  unsigned line;
};

struct test_file {
  const struct cester__unit *unit;
  const char *id;
  const struct cester__record *records;
  /* Both lists are in source order. `cases` is null until `read_cases` is called, and `blocks`
   * holds every definition that is not a case. */
  struct definition *cases;
  unsigned case_count;
  struct definition *blocks;
  unsigned block_count;
  /* The kinds of all its records but the single cases. */
  unsigned long kinds;
  /* The cases sorted by name, or null until they are first searched. */
  struct definition **by_name;
  /* Any registration by hand turns off the automatic cases and fixtures. */
  int manual;
  unsigned long registered_kinds;
  struct registration *registered;
  unsigned registered_count;
};

struct catalog {
  const struct cester__suite *suite;
  /* Sorted by id, so that the order of a run does not depend on the linker or the build system. */
  struct test_file *files;
  unsigned file_count;
  unsigned long kinds;
  /* A NUL-terminated message for each record that could not be used. */
  struct text errors;
};

/* Fills a zeroed catalog from the records between `first` and `end`, which must stay in place. */
INTERNAL void catalog_load(struct catalog *catalog, const struct cester__suite *suite,
                           const struct cester__record *first, const struct cester__record *end);
INTERNAL void read_cases(struct test_file *file);
/* Returns null for a unit that has no records. */
INTERNAL struct test_file *catalog_file(const struct catalog *catalog,
                                        const struct cester__unit *unit);
INTERNAL const char *file_id_of(const struct cester__suite *suite, const char *source);
/* Returns KIND_COUNT for an unknown name. */
INTERNAL enum kind kind_named(const char *name);
INTERNAL enum kind kind_of_phase(enum phase phase);
INTERNAL unsigned count_all_cases(const struct catalog *catalog);
/* Whether the assertions that `checker` makes at exit are about the cases of `file`, which may be
 * null. Those of a helper, which has no cases, are about the cases of every file. */
INTERNAL int checks_cases_of(const struct test_file *checker, const struct test_file *file);
/* The `enum cester__switch` bits with which every test file was built. */
INTERNAL unsigned common_switches(const struct catalog *catalog);
/* Finds the cases called `name`: one, or the rows of a table or range. Returns how many. */
INTERNAL unsigned cases_named(struct test_file *file, const char *name, struct definition ***found);
INTERNAL enum form form_of(const struct test_file *file, const struct definition *test);
INTERNAL const struct case_options *options_of(const struct definition *test);
/* Sets an option of the cases called `name`, and returns how many there are. */
INTERNAL unsigned set_case_option(struct test_file *file, const char *name,
                                  const struct case_option *option, const char *reason);

#endif
