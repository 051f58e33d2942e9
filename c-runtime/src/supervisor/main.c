/* The entry points of the runtime, and the guard on how the program ends. The public header and
 * dispatch.h declare the functions. */
#include "../base/chars.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../heap/allocator.h"
#include "../plan/catalog.h"
#include "../plan/flags.h"
#include "../plan/plan.h"
#include "../platform/console.h"
#include "../platform/exit.h"
#include "../platform/sanitizers.h"
#include "../platform/system.h"
#include "../protocol/settings.h"
#include "../report/notes.h"
#include "../worker/exit_handlers.h"
#include "../worker/failures.h"
#include "../worker/lifecycle.h"
#include "../worker/mocks.h"
#include "../worker/records.h"
#include "../worker/worker.h"
#include "run.h"
#include "supervisor.h"
#include "whole_run.h"

#include <stdio.h>
#include <string.h>

/* The bytes that the runtime allocates out of valgrind's sight. */
#define VALGRIND_REGION 0x800000ul

/* Everything that the exit handler must reach. */
static struct {
  /* The process in which `main` is meant to end. Zero until the handler is installed. */
  long process;
  struct test_file *main_file;
  /* The status of the last run that did not pass. `main` may not turn it into success. */
  int owed_status;
  /* Every case was skipped. That is said last of all, since an exit handler may still fail. */
  int is_skipped;
  struct supervisor supervisor;
} this_program;

/* CTest finds a skip by the last such line. One is printed for any status, so that a case cannot
 * hide its failure by printing the other. */
static void say_whether_skipped(int status) {
  int skip_status = this_program.supervisor.flags.skip_status;
  const char *line = status == skip_status ? "<cester: skipped>\n" : "<cester: not skipped>\n";
  if (IS_FULL_BUILD && skip_status) platform_write(stderr, line, strlen(line));
}

static void exit_with(int status) {
  platform_flush_all();
  if (status != this_program.owed_status || this_program.is_skipped) say_whether_skipped(status);
  end_process(status);
}

/* Whatever `main` or a case does, a run that did not happen or did not finish is not a success. */
static void guard_exit(int status) {
  struct supervisor *supervisor = &this_program.supervisor;
  const struct flags *flags = &supervisor->flags;
  struct worker *worker = this_worker();
  int is_part = flags->only_case || flags->unlisted || flags->shard_count > 1;
  int owed = this_program.owed_status;
  /* Exit checks run with their file's mocks. */
  if (!worker->is_exiting) mocks_enter(NULL);
  if (platform_process_id() != this_program.process || (worker->file && !IS_IN_PROCESS(worker)))
    return;
  worker->is_exiting = 1;
  if (worker->file) exit_with(finish_after_exit(supervisor));
  if (supervisor->jobs || supervisor->run_number == 0) {
    print_error(supervisor->jobs
                    ? "the program exited in the middle of the run"
                    : "`main` ended without calling CESTER_RUN_ALL_TESTS, so no case ran");
    exit_with(1);
  }
  if (print_late_errors(&worker->notes)) exit_with(1);
  if (owed) {
    if (PLATFORM_HAS_PROCESSES && status == 0 && owed != flags->skip_status)
      print_error("the run failed, but `main` did not return the result of CESTER_RUN_ALL_TESTS");
    /* `main` may choose another status for a failure, but a build system must recognise a skip. */
    if (status <= 0 || owed == flags->skip_status) exit_with(owed);
  } else if (PLATFORM_FORKS && status > 0 && is_part && supervisor->main_unit) {
    exit_with(whole_run_passes() ? 0 : status);
  }
}

/* Destructors may have recorded failures since `guard_exit` ran. */
static void guard_end_of_destructors(void) {
  struct worker *worker = this_worker();
  if (!worker->is_exiting) return;
  if (worker->file) exit_with(0);
  if (print_late_errors(&worker->notes)) exit_with(1);
  if (this_program.is_skipped) say_whether_skipped(this_program.supervisor.flags.skip_status);
}

CESTER__API void cester__watch_main(const char *source) {
  const struct catalog *catalog;
  unsigned index;
  if (this_program.process) return;
  this_program.process = platform_process_id();
  platform_at_exit(guard_exit);
  platform_after_destructors(guard_end_of_destructors);
  if (is_under_valgrind())
    memory_use_region(platform_pages(NULL, 0, VALGRIND_REGION), VALGRIND_REGION);
  prepare_allocator();
  catalog = this_catalog();
  for (index = 0; source && index < catalog->file_count; index++) {
    if (equal(catalog->files[index].unit->source, source))
      this_program.main_file = &catalog->files[index];
  }
  mocks_enter(this_program.main_file);
}

static void reset_supervisor(struct supervisor *supervisor, struct worker *worker,
                             const struct cester__unit *unit) {
  unsigned run_number = supervisor->run_number + 1;
  const char *error;
  plan_free(&supervisor->plan);
  memset(supervisor, 0, sizeof *supervisor);
  supervisor->local = worker;
  supervisor->main_unit = unit;
  supervisor->run_number = run_number;
  supervisor->settings = worker->settings;
  if (this_suite()->isolate && !supervisor->settings.value[CESTER__ISOLATION]) {
    supervisor->settings.value[CESTER__ISOLATION] = ISOLATION_INDEPENDENT;
  }
  if (!IS_FULL_BUILD) return;
  EACH_FIELD(error, &this_catalog()->errors) add_run_error(&worker->notes, "%s", error);
}

CESTER__API int cester__run_all(const struct cester__unit *unit, int argc, char **argv) {
  struct supervisor *supervisor = &this_program.supervisor;
  struct worker *worker = this_worker();
  int status, was_worker = 0;
  cester__watch_main(NULL);
  if (worker->file) {
    if (IS_FULL_BUILD)
      record_misuse(worker, CESTER__HERE("CESTER_RUN_ALL_TESTS"),
                    "it belongs in main, not in a case or fixture");
    return 1;
  }
  mocks_enter(NULL);
  reset_supervisor(supervisor, worker, unit);
  worker->instance.argc = argv && argc > 0 ? (unsigned)argc : 0;
  worker->instance.argv = argv;
  status = supervise(supervisor, &was_worker);
  if (was_worker) this_program.process = platform_process_id();
  if (!platform_write(stdout, "", 0) && status == 0) status = 1;
  this_program.is_skipped =
      PLATFORM_HAS_SANITIZERS && !was_worker && status && status == supervisor->flags.skip_status;
  if (!was_worker && !this_program.is_skipped) say_whether_skipped(status);
  if (status) this_program.owed_status = status;
  mocks_enter(this_program.main_file);
  return status;
}

CESTER__API int cester__main(int argc, char **argv) {
  int status = cester__run_all(NULL, argc, argv);
  this_program.owed_status = 0;
  return status;
}
