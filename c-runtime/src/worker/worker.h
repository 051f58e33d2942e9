/* The state of the process that runs cases. The macros have no argument to carry it, so each public
 * function gets it from `this_worker` and passes it on. */
#ifndef CESTER__WORKER_WORKER_H
#define CESTER__WORKER_WORKER_H

#include "../base/config.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/plan.h"
#include "../plan/planned.h"
#include "../protocol/channel.h"
#include "../protocol/ending.h"
#include "../protocol/messages.h"
#include "../protocol/progress.h"
#include "../protocol/settings.h"
#include "../report/event.h"
#include "../report/notes.h"
#include "allocations.h"

#include <stdio.h>

struct worker;
struct capture;

/* Takes the place of the ring when the supervisor runs a job in its own process. */
typedef void (*message_handler)(void *context, const struct message *message, const char *text);

/* How the body of a case ended. */
enum body_end { BODY_COMPLETED, BODY_LEFT_EARLY, BODY_CRASHED };

/* Code that runs around each case. Any of the functions may be null. */
struct case_hook {
  /* Runs before BEFORE_EACH. */
  void (*begin)(struct worker *worker);
  /* Runs after AFTER_EACH and before the leak check. A failure that it records is the case's. */
  void (*end)(struct worker *worker, enum body_end how);
  /* Runs after AFTER_ALL, in a worker that ran the whole file. */
  void (*end_file)(struct worker *worker);
  struct case_hook *next;
};

/* Gives back what a part of the file still holds when it ends. With `report`, that is a fault. */
typedef void (*release_function)(struct worker *worker, enum phase owner, int report);

/* What CESTER_TEMP_DIR and CESTER_RUN_PROGRAM returned, which must stay valid for a while. */
struct lent_strings {
  struct text folder;
  /* An array of `char *`. */
  struct text others;
};

struct worker {
  /* The same as `progress` while a passing assertion needs no line, and otherwise null. */
  struct progress *quiet_progress;
  /* Never null. Outside a job it points to `idle_progress`. */
  struct progress *progress;
  struct settings settings;

  /* The job. These are null outside one. */
  struct channel *channel;
  const struct plan *plan;
  const struct planned_file *planned;
  struct test_file *file;
  enum mode mode;
  /* Set if the job runs in the supervisor's process: under a debugger, or on a board. */
  message_handler receive;
  void *receive_context;
  /* Set in a trial of a sweep or a property. It returns 1 for a message that it has taken. */
  int (*divert)(const struct message *message, const char *text);

  /* The running case, or null. Then its number in the file, and its `enum case_flag` bits. */
  const struct planned_case *current;
  unsigned case_number;
  unsigned case_flags;
  /* The part of the file that owns what is allocated or captured now. */
  enum phase owner;
  /* The case or fixture that is running, or null. */
  const struct definition *running;
  /* The kinds of fixture that are on the stack. */
  unsigned long running_kinds;
  /* The running code was cut short by CESTER_REQUIRE, CESTER_SKIP or an exception. */
  int left_early;
  volatile unsigned failure_count;
  volatile unsigned pass_line_count;
  /* Counts down to the allocation that is to fail. */
  volatile long allocations_to_failure;
  const char *failure_site;
  /* While the body of a sweep runs, this is asked at each place that could fail. `what` is the name
   * of a function, or null for an allocation. */
  int (*reach_fault)(const char *what, const void *caller);

  /* The file whose cases last ran in this process. It stays set after the job. */
  const struct test_file *last_file;
  /* The program's exit handlers and destructors are running. */
  int is_exiting;

  TestInstance instance;
  unsigned counters[CESTER__COUNTER_COUNT];
  FILE *report_stream;
  /* The format that a CESTER_OUTPUT_ macro named last, or null. */
  format_function named_format;
  struct case_hook *hooks;
  struct allocations allocations;
  struct capture *captures;
  char *capture_folder;
  /* These two are set on first use, so a suite that never allocates or captures links neither. */
  release_function release_allocations;
  release_function release_captures;
  /* CESTER_FAIL_ALLOCATION sets this. If `report` is set, it says so when no allocation failed. */
  void (*end_failing)(struct worker *worker, int report);
  /* CESTER_DEFER sets the first. It gives the next deferred call as a fixture, or null. */
  const struct definition *(*take_deferred)(struct worker *worker);
  /* The deferred call that is running, or null. */
  const struct definition *deferred;
  struct lent_strings lent_to_case;
  struct lent_strings lent_to_file;
  /* What is to be reported of the run as a whole, including what `main` records outside any job. */
  struct notes notes;
  struct progress idle_progress;
};

#define SETTING(worker, option) ((worker)->settings.value[option])
/* Whether the job runs in the supervisor's process. On a board this is constant. */
#define IS_IN_PROCESS(worker) (!PLATFORM_HAS_PROCESSES || (worker)->receive)

INTERNAL struct worker *this_worker(void);
/* The fast path of every assertion. Returns 1 if it passed and nothing more needs doing. */
INTERNAL int is_quiet_pass(int passed, const char *site);
INTERNAL int shows_passes(const struct worker *worker);
/* Call this after changing `settings` or `progress`. */
INTERNAL void refresh_worker(struct worker *worker);
/* Adds a hook for this case and all later ones. The hook must be static. Adding it again does
 * nothing. */
INTERNAL void add_case_hook(struct worker *worker, struct case_hook *hook);

/* Sends a message to the supervisor. Outside a job, only details and warnings have an effect. */
INTERNAL void send_message(struct worker *worker, const struct message *message, const char *text);
/* Sends a message that has a text and no struct. */
INTERNAL void send_text(struct worker *worker, enum message_type type, const char *text,
                        size_t size);
/* Ends the running case or fixture at once. Aborts if this thread is not the one that runs it. */
INTERNAL void abandon_case(struct worker *worker);

#endif
