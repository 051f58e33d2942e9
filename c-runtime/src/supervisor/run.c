/* One run, from the command line to the exit status. */
#include "run.h"

#include "../base/atomic.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/flags.h"
#include "../plan/plan.h"
#include "../platform/child.h"
#include "../platform/console.h"
#include "../platform/environment.h"
#include "../platform/errors.h"
#include "../platform/exit.h"
#include "../platform/files.h"
#include "../platform/process.h"
#include "../platform/sanitizers.h"
#include "../platform/signal_names.h"
#include "../platform/signals.h"
#include "../platform/system.h"
#include "../protocol/channel.h"
#include "../protocol/ending.h"
#include "../protocol/settings.h"
#include "../report/explain.h"
#include "../report/listing.h"
#include "../report/notes.h"
#include "../report/wording.h"
#include "../worker/job.h"
#include "../worker/lifecycle.h"
#include "../worker/records.h"
#include "../worker/worker.h"
#include "final_worker.h"
#include "job_end.h"
#include "output.h"
#include "publish.h"
#include "schedule.h"
#include "spawning.h"
#include "supervisor.h"

#include <stdio.h>
#include <string.h>

/* Bazel takes a test that leaves this file behind for one that exited too early. */
#define PREMATURE_EXIT_VARIABLE "TEST_PREMATURE_EXIT_FILE"

static void touch_file_named_by(struct supervisor *supervisor, const char *variable) {
  const char *path = platform_variable(variable);
  if (path && !platform_write_file(path, "", 0)) {
    add_run_error(&supervisor->local->notes, "cannot write %s: %s", path, platform_last_error());
  }
}

static int print_and_free(struct text *text, int status) {
  int written = platform_write(stdout, text_string(text), text->size);
  text_free(text);
  return written ? status : 1;
}

static int finish_run(struct supervisor *supervisor) {
  const char *premature = platform_variable(PREMATURE_EXIT_VARIABLE);
  const struct running_job *final_worker = PLATFORM_HAS_PROCESSES ? supervisor->final_worker : NULL;
  unsigned index;
  int status;
  if (platform_interruption()) {
    struct text name = EMPTY_TEXT;
    text_signal(&name, platform_interruption());
    add_run_error(&supervisor->local->notes, "the run was ended by %s", name.data);
    text_free(&name);
    supervisor->broken = 1;
  }
  status = end_report(supervisor);
  if (premature) platform_discard_file(premature);
  if (final_worker) status = release_final_worker(supervisor, status);
  platform_end_orphans();
  for (index = 0; index < supervisor->plan.file_count; index++)
    remove_folders(&supervisor->files[index].folders);
  /* The final worker has run the rest of `main` and the exit handlers, so they must not run here.
   */
  if (final_worker && final_worker->channel->job.returns_to_main) end_process(status);
  close_supervisor(supervisor);
  return status;
}

int finish_after_exit(struct supervisor *supervisor) {
  struct ending ending;
  memset(&ending, 0, sizeof ending);
  ending.how = EXITED;
  ending.code = EXIT_STATUS_UNKNOWN;
  supervisor->local->file = NULL;
  supervisor->local->progress = &supervisor->local->idle_progress;
  refresh_worker(supervisor->local);
  supervisor->stopped = "an earlier case ended the process";
  supervisor->broken = 1;
  end_job(supervisor, supervisor->jobs, &ending);
  run_plan(supervisor);
  return finish_run(supervisor);
}

/* Only the final worker returns from its job. */
static int become_worker_process(struct supervisor *supervisor, struct channel *channel,
                                 const struct case_environment *environment) {
  int status = run_job(supervisor->local, channel, &supervisor->plan, environment);
  platform_end_run();
  supervisor->jobs = NULL;
  return status;
}

static void on_sanitizer_report(void) {
  ATOMIC_OR(&this_worker()->progress->faults, FAULT_SANITIZER);
}

static int start_run(struct supervisor *supervisor, int *was_worker) {
  const struct running_job *forked;
  int status;
  supervisor->in_process =
      !PLATFORM_HAS_PROCESSES || (supervisor->plan.case_count == 1 && platform_is_debugged());
  if (supervisor->in_process) supervisor->flags.jobs = 1;
  supervisor->spawns = !RUNS_IN_PROCESS(supervisor) && platform_choose_spawning();
  if (supervisor->flags.jobs == 0) supervisor->flags.jobs = platform_cores();
  open_supervisor(supervisor);
  supervisor->began = platform_now();
  touch_file_named_by(supervisor, PREMATURE_EXIT_VARIABLE);
  /* What a case prints must leave its process before a crash or a timeout ends it. */
  platform_flush_all();
  platform_unbuffer_stdout();
  sanitizer_watch(on_sanitizer_report);
  if (sanitizer_report_count() > 0)
    add_run_error(&supervisor->local->notes, "before any case ran, " SANITIZER_REPORTED);
  if (count_all_cases(supervisor->plan.catalog) == 0 && !supervisor->flags.if_built)
    add_run_error(&supervisor->local->notes, "this suite has no cases");
  platform_begin_run();
  begin_report(supervisor);
  forked = run_plan(supervisor);
  if (PLATFORM_FORKS && forked) {
    *was_worker = 1;
    return become_worker_process(supervisor, forked->channel, &forked->file->environment);
  }
  status = finish_run(supervisor);
  platform_end_run();
  return status;
}

/* Returns 0 and fills in `out` if the flags are invalid. */
static int read_invocation(struct supervisor *supervisor, struct text *out) {
  /* The flags point into these words until the program ends. */
  static struct text process_words;
  struct invocation invocation;
  memset(&invocation, 0, sizeof invocation);
  invocation.argc = (int)supervisor->local->instance.argc;
  invocation.argv = supervisor->local->instance.argv;
  if (supervisor->main_unit) {
    if (!process_words.size) platform_command_line(&process_words);
    invocation.process_words = process_words;
  }
  invocation.total_shards = platform_variable("TEST_TOTAL_SHARDS");
  invocation.shard_index = platform_variable("TEST_SHARD_INDEX");
  invocation.fail_fast = platform_variable("TESTBRIDGE_TEST_RUNNER_FAIL_FAST");
  invocation.random_seed = platform_variable("TEST_RANDOM_SEED");
  invocation.test_filter = platform_variable("TESTBRIDGE_TEST_ONLY");
  if (PLATFORM_HAS_CLOCK)
    invocation.default_seed = (unsigned long)((cester__uwide)(platform_now() * 1e6) % 1000000);
  if (PLATFORM_HAS_CLOCK) invocation.default_timeout = this_suite()->timeout;
  invocation.switches = common_switches(this_catalog());
  return flags_read(&invocation, &supervisor->flags, &supervisor->settings, out);
}

/* Returns 0, after printing why, if there is no plan. */
static int make_plan(struct supervisor *supervisor) {
  const char *unlisted = supervisor->flags.unlisted, *warning;
  struct plan *plan = &supervisor->plan;
  struct text listed = EMPTY_TEXT;
  int made;
  if (IS_FULL_BUILD && unlisted && !platform_read_file(unlisted, &listed)) {
    print_error("cannot read %s: %s", unlisted, platform_last_error());
    return 0;
  }
  made = plan_make(plan, this_catalog(), &supervisor->flags, text_string(&listed));
  text_free(&listed);
  EACH_FIELD(warning, &plan->warnings)
  add_note(&supervisor->local->notes, NOTE_WARNING, "", warning, strlen(warning));
  if (!made) print_error("%s", text_string(&plan->error));
  return made;
}

/* Fills in `out` and returns 1 if the flags ask for a text that needs no plan. */
static int answer_without_plan(struct supervisor *supervisor, struct text *out) {
  const struct flags *flags = &supervisor->flags;
  if (flags->action != ACTION_RUN) {
    put_version(out);
    if (flags->action == ACTION_SHOW_HELP) put_help(out, flags->program);
  } else if (flags->info) {
    supervisor->plan.catalog = this_catalog();
    supervisor->plan.flags = flags;
    put_info(out, &supervisor->plan, &supervisor->settings);
  }
  return flags->action != ACTION_RUN || flags->info;
}

static int run_as_spawned_worker(struct supervisor *supervisor, struct channel *channel) {
  static struct case_environment environment;
  supervisor->flags.seed = channel->job.seed;
  if (!make_plan(supervisor) || !read_environment(channel, &supervisor->plan, &environment))
    platform_exit(1);
  return become_worker_process(supervisor, channel, &environment);
}

int supervise(struct supervisor *supervisor, int *was_worker) {
  struct channel *inherited =
      PLATFORM_HAS_PROCESSES ? (struct channel *)platform_inherited_memory() : NULL;
  const struct flags *flags = &supervisor->flags;
  struct text out = EMPTY_TEXT;
  /* A spawned worker passes over the calls that the supervisor has already finished. */
  if (inherited && inherited->job.run_number != supervisor->run_number) return 0;
  if (!read_invocation(supervisor, &out)) return print_and_free(&out, 1);
  if (flags->keep_report) supervisor->settings.value[CESTER__DESTINATION] = TO_STDOUT;
  if (inherited) {
    *was_worker = 1;
    return run_as_spawned_worker(supervisor, inherited);
  }
  if (flags->shard_count) touch_file_named_by(supervisor, "TEST_SHARD_STATUS_FILE");
  if (IS_FULL_BUILD && answer_without_plan(supervisor, &out)) return print_and_free(&out, 0);
  if (IS_FULL_BUILD && !flags->list) discard_old_junit_files(flags);
  if (!make_plan(supervisor)) return 1;
  if (!IS_FULL_BUILD || !flags->list) return start_run(supervisor, was_worker);
  put_list(&out, &supervisor->plan);
  return print_and_free(&out, 0);
}
