/* What the supervisor makes of a worker's messages and output. */
#include "inbox.h"

#include "../base/chars.h"
#include "../base/excerpt.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../platform/console.h"
#include "../platform/process.h"
#include "../protocol/channel.h"
#include "../protocol/details.h"
#include "../protocol/ending.h"
#include "../protocol/messages.h"
#include "../protocol/settings.h"
#include "../report/event.h"
#include "../report/notes.h"
#include "publish.h"
#include "supervisor.h"
#include "symbols.h"
#include "verdicts.h"

#include <stdio.h>
#include <string.h>

/* A new worker goes through the options block, BEFORE_ALL and earlier cases again. What they print
 * and record has been reported already. */
static int is_replaying(const struct running_job *job) {
  if (job->current) return !job->is_wanted;
  return PLATFORM_HAS_PROCESSES && job->file->restarts > 0 &&
         (job->phase == PHASE_OPTIONS || job->phase == PHASE_BEFORE_ALL);
}

static void echo_stderr(const struct transcript *transcript, size_t from) {
  const struct text *err = &transcript->err.head;
  if (err->size > from) platform_write(stderr, err->data + from, err->size - from);
}

void receive_output(struct running_job *job, int output, const char *bytes, size_t size) {
  struct transcript *transcript;
  size_t before;
  if (size == 0 || is_replaying(job)) return;
  transcript = job->current ? transcript_of(job->current) : &job->loose;
  before = transcript->err.head.size;
  excerpt_add(output == OUTPUT_STDOUT ? &transcript->out : &transcript->err, bytes, size);
  /* Standard error is shown as it comes, up to the point where the excerpt may be cut. */
  echo_stderr(transcript, before);
}

static void close_output(struct transcript *transcript) {
  size_t shown = transcript->err.head.size;
  if (!PLATFORM_HAS_PROCESSES) return;
  excerpt_close(&transcript->out);
  excerpt_close(&transcript->err);
  echo_stderr(transcript, shown);
}

void flush_loose_output(struct running_job *job) {
  struct text *out = &job->loose.out.head;
  if (!PLATFORM_HAS_PROCESSES || (!out->data && !job->loose.err.head.data)) return;
  close_output(&job->loose);
  if (out->size) add_note(&job->file->notes, NOTE_OUTPUT, "", out->data, out->size);
  text_free(out);
  text_free(&job->loose.err.head);
}

void begin_job_case(struct running_job *job, struct case_run *run, double now) {
  flush_loose_output(job);
  job->file->notes.is_late = 1;
  job->current = run;
  job->is_wanted = needs_verdict(run);
  job->faults = 0;
  if (!PLATFORM_HAS_CLOCK) return;
  job->began = now;
  job->crashed = job->overran = 0;
  job->signal_sent = job->was_sent_kill = 0;
}

static void add_timing(struct running_job *job, struct ending *ending, double limit, double now) {
  if (ending->how != RETURNED || ending->seconds < 0) ending->seconds = now - job->began;
  /* A case that blocks signals may go on to its end after the limit. It has timed out all the same.
   */
  if (job->overran && !job->crashed && (ending->how != RETURNED || ending->seconds > limit))
    ending->how = TIMED_OUT;
  if (!job->is_wanted) job->file->replay_seconds += now - job->began;
  job->began = now;
  job->crashed = job->overran = 0;
}

void end_job_case(struct supervisor *supervisor, struct running_job *job, struct ending *ending,
                  const struct text *stack, double now) {
  struct case_run *run = job->current;
  ending->faults |= job->faults;
  if (PLATFORM_HAS_CLOCK) add_timing(job, ending, limit_of(supervisor, run), now);
  if (judge(options_of(run->planned->test), ending).verdict == CESTER_VERDICT_PASS &&
      !(run->flags & CASE_WITHOUT_BODY)) {
    run->flags |= CASE_PASSED;
  }
  if (job->is_wanted) {
    if (run->transcript) close_output(run->transcript);
    give_verdict(supervisor, job->file, run, ending, stack);
  }
  remove_folders(&job->case_folders);
  job->current = NULL;
}

static void receive_error(struct supervisor *supervisor, struct running_job *job, enum phase phase,
                          unsigned faults, const char *text, size_t size) {
  struct text *lines;
  if (is_replaying(job)) return;
  if (job->partial != NOT_PARTIAL) {
    job->partial = PARTIAL_AND_FAILED;
    return;
  }
  if ((faults & FAULT_LEAKED) && phase != PHASE_BEFORE_EACH) supervisor->fixture_leaked = 1;
  lines = add_note(&job->file->notes, NOTE_ERROR,
                   phase == PHASE_NONE ? "a thread" : phase_name(phase), text, size);
  resolve_stacks(lines, 1, &supervisor->plan, &supervisor->known_stacks);
}

static void receive_details(struct supervisor *supervisor, struct running_job *job, unsigned faults,
                            const char *text, size_t size) {
  if (job->current) {
    struct text *details = job->is_wanted ? &transcript_of(job->current)->details : NULL;
    job->faults |= faults;
    /* The worker limits a case's lines. This limit is for the processes that the case forks. */
    if (details && details->size < 64 * MESSAGE_LIMIT) text_add(details, text, size);
    if (details && details->size && details->data[details->size - 1]) end_line(details);
  } else if (faults) {
    receive_error(supervisor, job, job->phase, faults, text, size);
  } else if (!is_replaying(job)) {
    add_pass_lines(&job->file->notes, text, size);
  }
}

static void receive_setting(struct supervisor *supervisor, struct running_job *job,
                            const struct setting_message *setting) {
  static const char *const macros[] = {"CESTER_OUTPUT_*", NULL, "CESTER_PRINT_VERSION",
                                       "CESTER_SINGLE_OUPUT_ONLY", "CESTER_CHANGE_STREAM"};
  struct file_run *file = job->file;
  enum cester__option option = setting->option;
  /* What an isolated case sets ends with that case. */
  if ((unsigned)option >= CESTER__OPTION_COUNT || (job->current && file->mode != MODE_SHARED))
    return;
  file->settings.value[option] = setting->value;
  if (supervisor->plan.files_per_pass == 1 || option == CESTER__COLOR) {
    set_report_option(supervisor, option, setting->value);
  } else if (IS_FULL_BUILD && option >= CESTER__OUTPUT &&
             setting->value != supervisor->settings.value[option] && !is_replaying(job)) {
    text_format(add_note(&file->notes, NOTE_WARNING, "", NULL, 0),
                "%s: %s is ignored, since the run has other files; use the flag",
                file->planned->file->unit->source, macros[option - CESTER__OUTPUT]);
  }
}

static void receive_case_option(struct running_job *job, const struct message *message,
                                const char *name) {
  const char *reason = strlen(name) < message->text_size ? next_field(name) : "";
  /* An isolated case may set only its own options. */
  if (job->current && job->file->mode != MODE_SHARED &&
      !equal(name, job->current->planned->test->name))
    return;
  set_case_option(job->file->planned->file, name, &message->as.case_option, reason);
}

static void receive_phase(struct supervisor *supervisor, struct running_job *job,
                          const struct phase_message *phase) {
  flush_loose_output(job);
  job->phase = phase->phase;
  if (phase->is_partial) job->partial = PARTIAL;
  if (PLATFORM_HAS_CLOCK) {
    job->began = phase->time;
    job->crashed = 0;
  }
  if (job->phase == PHASE_AFTER_ALL) job->file->notes.is_late = 1;
  if (job->phase != PHASE_OPTIONS) skip_waiting_cases(supervisor, job->file, NULL);
}

static void receive_skip(struct supervisor *supervisor, struct running_job *job,
                         const char *reason) {
  if (!job->current) {
    skip_waiting_cases(supervisor, job->file, reason);
  } else if (job->is_wanted) {
    text_put(&transcript_of(job->current)->reason, reason);
  }
}

static void receive_case_end(struct supervisor *supervisor, struct running_job *job,
                             const struct case_end_message *end, const char *stack_line) {
  struct text stack = EMPTY_TEXT;
  struct ending ending = end->ending;
  struct case_run *run = job->current;
  if (!run) return;
  if (end->needs_new_worker || (PLATFORM_HAS_CLOCK && job->overran)) job->stage = STAGE_RETIRING;
  /* The first replay tries the case with LeakSanitizer off. If that does not help, it is left out.
   */
  if (end->needs_new_worker) run->flags |= run->flags & CASE_LEAKS ? CASE_LEFT_OUT : CASE_LEAKS;
  if (*stack_line) text_field(&stack, stack_line);
  end_job_case(supervisor, job, &ending, &stack, end->time);
  text_free(&stack);
}

void receive_message(struct supervisor *supervisor, struct running_job *job,
                     const struct message *message, const char *text) {
  struct file_run *file = job->file;
  size_t size = message->text_size;
  switch (message->type) {
    case MESSAGE_SETTING: receive_setting(supervisor, job, &message->as.setting); break;
    case MESSAGE_CASE_OPTION:
      /* A job in this process has already changed the one catalog. */
      if (!RUNS_IN_PROCESS(supervisor)) receive_case_option(job, message, text);
      break;
    case MESSAGE_FOLDER:
      if (PLATFORM_HAS_PROCESSES) file->environment.folder = memory_copy(text, size);
      break;
    case MESSAGE_VARIABLE:
      if (PLATFORM_HAS_PROCESSES) text_field(&file->environment.variables, text);
      break;
    case MESSAGE_OPTIONS_DONE:
      file->mode = message->as.options_done.mode;
      skip_waiting_cases(supervisor, file, NULL);
      break;
    case MESSAGE_PHASE: receive_phase(supervisor, job, &message->as.phase); break;
    case MESSAGE_CASE_START:
      if (message->as.case_start.position >= file->planned->case_count) break;
      begin_job_case(job, &file->cases[message->as.case_start.position],
                     message->as.case_start.time);
      break;
    case MESSAGE_DETAILS:
      receive_details(supervisor, job, message->as.details.faults, text, size);
      break;
    case MESSAGE_FIXTURE_ERROR:
      receive_error(supervisor, job, message->as.fixture_error.phase,
                    message->as.fixture_error.faults, text, size);
      break;
    case MESSAGE_WARNING:
      if (!is_replaying(job)) add_note(&file->notes, NOTE_WARNING, "", text, size);
      break;
    case MESSAGE_SKIP: receive_skip(supervisor, job, text); break;
    case MESSAGE_TEMP_FOLDER:
      if (PLATFORM_HAS_PROCESSES)
        text_field(job->current ? &job->case_folders : &file->folders, text);
      break;
    case MESSAGE_CRASH:
      if (PLATFORM_HAS_CLOCK) job->crashed = message->as.crash.time;
      break;
    case MESSAGE_CASE_END: receive_case_end(supervisor, job, &message->as.case_end, text); break;
    case MESSAGE_SETUP_FAILED:
      fail_waiting_cases(supervisor, file, "the file's set-up failed");
      break;
    case MESSAGE_FILE_DONE:
      job->stage = message->as.file_done.has_reported_errors ? STAGE_DONE_WITH_REPORTS : STAGE_DONE;
      if (message->as.file_done.is_final) supervisor->final_worker = job;
      job->channel->reversed = message->as.file_done.is_final;
      break;
    default: break;
  }
}
