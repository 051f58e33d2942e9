/* Turns verdicts and notes into events, in the plan's order however the jobs ran. */
#include "publish.h"

#include "../base/chars.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../platform/environment.h"
#include "../platform/system.h"
#include "../protocol/details.h"
#include "../protocol/ending.h"
#include "../protocol/settings.h"
#include "../report/event.h"
#include "../report/formats.h"
#include "../report/junit.h"
#include "../report/notes.h"
#include "../report/plain.h"
#include "output.h"
#include "../report/rerun.h"
#include "supervisor.h"

#include <stdio.h>

typedef void (*reporter_body)(const cester_event *);

static int has_reporters(const struct supervisor *supervisor) {
  return (supervisor->plan.catalog->kinds & KIND_BIT(KIND_REPORTER)) != 0;
}

static void tell_reporters(const struct supervisor *supervisor, const struct event *event) {
  const struct catalog *catalog = supervisor->plan.catalog;
  const struct test_file *file;
  unsigned index;
  if (!has_reporters(supervisor)) return;
  for (file = catalog->files; file < catalog->files + catalog->file_count; file++) {
    for (index = 0; index < file->block_count; index++) {
      const struct definition *block = &file->blocks[index];
      if (block->kind == KIND_REPORTER) ((reporter_body)block->body)(&event->data);
    }
  }
}

static void write_to_reports(struct supervisor *supervisor, const struct event *event) {
  struct publisher *publisher = &supervisor->publisher;
  if (IS_FULL_BUILD && publisher->wants_junit) {
    publisher->junit.settings = publisher->report.settings;
    write_junit_file(&publisher->junit, event);
    if (publisher->junit.out.size) write_junit_files(supervisor, &publisher->junit.out);
  }
  if (IS_FULL_BUILD) {
    write_event(&publisher->report, event);
  } else {
    publisher->only_format(&publisher->report, event);
  }
}

static void open_report(struct supervisor *supervisor) {
  struct publisher *publisher = &supervisor->publisher;
  const char *term = platform_variable("TERM");
  FILE *stream = report_stream(supervisor);
  struct event event;
  publisher->opened = 1;
  publisher->only_format =
      supervisor->local->named_format ? supervisor->local->named_format : write_text;
  publisher->to_terminal = stream && platform_is_terminal(stream);
  publisher->report.color = publisher->to_terminal &&
                            publisher->report.settings.value[CESTER__COLOR] &&
                            !platform_variable("NO_COLOR") && !(term && equal(term, "dumb"));
  new_event(&event, CESTER_EVENT_RUN_START, &publisher->totals);
  write_to_reports(supervisor, &event);
}

static void publish(struct supervisor *supervisor, const struct event *event) {
  if (!supervisor->publisher.opened) open_report(supervisor);
  write_to_reports(supervisor, event);
  tell_reporters(supervisor, event);
}

void set_report_option(struct supervisor *supervisor, enum cester__option option, int value) {
  struct report *report = &supervisor->publisher.report;
  if (supervisor->publisher.opened && (option == CESTER__OUTPUT || option == CESTER__DESTINATION))
    return;
  /* The file chose a stream in its own process, so one that `main` chose here no longer applies. */
  if (option == CESTER__DESTINATION && !RUNS_IN_PROCESS(supervisor))
    supervisor->local->report_stream = NULL;
  if (option == CESTER__COLOR) report->color = 0;
  report->settings.value[option] = value;
}

void begin_report(struct supervisor *supervisor) {
  struct publisher *publisher = &supervisor->publisher;
  struct event event;
  publisher->report.plan = &supervisor->plan;
  publisher->report.settings = supervisor->settings;
  publisher->report.timed = !(common_switches(supervisor->plan.catalog) & CESTER__WITHOUT_TIME);
  publisher->junit = publisher->report;
  publisher->wants_junit = wants_junit_files(&supervisor->flags);
  publisher->totals.total = supervisor->plan.case_count;
  new_event(&event, CESTER_EVENT_RUN_START, &publisher->totals);
  tell_reporters(supervisor, &event);
}

/* `file` may be null. */
static void new_file_event(const struct supervisor *supervisor, struct event *event,
                           enum cester_event_kind kind, const struct file_run *file) {
  new_event(event, kind, &supervisor->publisher.totals);
  if (!file) return;
  event->file = file->planned->file;
  event->settings = &file->settings;
  event->data.file_id = event->file->id;
  event->data.path = event->file->unit->source;
}

/* Publishes the notes of a file, or those of the whole run if `file` is null. */
static void publish_notes(struct supervisor *supervisor, struct file_run *file, int with_late) {
  struct notes *notes = file ? &file->notes : &supervisor->local->notes;
  while (notes->first && (with_late || !notes->first->is_late)) {
    const struct note *note = notes->first;
    struct text message = EMPTY_TEXT;
    struct event event;
    int is_error = note->kind == NOTE_ERROR;
    supervisor->publisher.totals.errors += (unsigned)is_error;
    new_file_event(supervisor, &event, is_error ? CESTER_EVENT_ERROR : CESTER_EVENT_NOTE, file);
    if (is_error) join_lines(&message, note->text.data, note->text.size, 1);
    event.note = note;
    event.data.name = note->name;
    event.data.message = text_string(is_error ? &message : &note->text);
    publish(supervisor, &event);
    text_free(&message);
    drop_note(notes);
  }
}

static void new_case_event(const struct supervisor *supervisor, struct event *event,
                           enum cester_event_kind kind, const struct file_run *file,
                           const struct case_run *run) {
  new_file_event(supervisor, event, kind, file);
  event->data.name = run->planned->test->name;
  event->data.path = run->planned->path;
  event->data.line = run->planned->line;
}

static void add_to_totals(struct publisher *publisher, const struct judgement *judgement) {
  switch (judgement->verdict) {
    case CESTER_VERDICT_SKIP: publisher->totals.skipped++; break;
    case CESTER_VERDICT_TODO: publisher->totals.todo++; break;
    case CESTER_VERDICT_PASS:
      publisher->totals.passed++;
      publisher->last_result = RESULT_SUCCESS;
      break;
    default: publisher->totals.failed++; publisher->last_result = judgement->result;
  }
}

static void free_transcript(struct case_run *run) {
  text_free(&run->transcript->details);
  text_free(&run->transcript->reason);
  text_free(&run->transcript->out.head);
  text_free(&run->transcript->err.head);
  memory_free(run->transcript);
  run->transcript = NULL;
}

static void publish_case(struct supervisor *supervisor, const struct file_run *file,
                         struct case_run *run) {
  struct publisher *publisher = &supervisor->publisher;
  const struct transcript *transcript = run->transcript;
  const cester_event *totals = &publisher->totals;
  enum cester_verdict verdict = run->judgement.verdict;
  struct text message = EMPTY_TEXT;
  struct event event;
  add_to_totals(publisher, &run->judgement);
  new_case_event(supervisor, &event, CESTER_EVENT_CASE_END, file, run);
  event.data.verdict = verdict;
  if (PLATFORM_HAS_CLOCK) event.data.seconds = run->seconds;
  event.result = run->judgement.result;
  event.peak_kilobytes = run->peak_kilobytes;
  event.number = totals->passed + totals->failed + totals->skipped + totals->todo;
  event.pass = publisher->file_index / supervisor->plan.files_per_pass;
  event.is_first_of_file = publisher->place == 0;
  event.shares_state = file->mode == MODE_SHARED;
  if (transcript) {
    join_lines(&message, transcript->details.data, transcript->details.size,
               verdict == CESTER_VERDICT_FAIL);
    event.transcript = transcript;
    event.data.message =
        text_string(verdict == CESTER_VERDICT_SKIP ? &transcript->reason : &message);
  }
  publish(supervisor, &event);
  text_free(&message);
  if (transcript) free_transcript(run);
}

static void publish_ready(struct supervisor *supervisor) {
  struct publisher *publisher = &supervisor->publisher;
  for (; publisher->file_index < supervisor->plan.file_count;
       publisher->file_index++, publisher->place = 0) {
    struct file_run *file = &supervisor->files[publisher->file_index];
    for (; publisher->place < file->planned->selected_count;
         publisher->place++, publisher->announced = 0) {
      struct case_run *run = &file->cases[file->planned->report_order[publisher->place]];
      struct event event;
      /* Until its cases begin, the file may still add notes that belong before them. */
      if (!file->notes.is_late && file->file_job != FILE_JOB_OVER) return;
      if (has_reporters(supervisor) && !publisher->announced++) {
        new_case_event(supervisor, &event, CESTER_EVENT_CASE_START, file, run);
        tell_reporters(supervisor, &event);
      }
      if (!run->done) return;
      publish_notes(supervisor, NULL, 1);
      publish_notes(supervisor, file, 0);
      publish_case(supervisor, file, run);
    }
    if (file->file_job != FILE_JOB_OVER) return;
    publish_notes(supervisor, file, 1);
  }
}

void advance_report(struct supervisor *supervisor) {
  publish_ready(supervisor);
  flush_report(supervisor, 0);
}

/* CESTER_REPORT_*_REGARDLESS decides for its own file, or for all files if `main` calls it. */
static int has_run_failed(struct supervisor *supervisor) {
  int forced_by_main = supervisor->settings.value[CESTER__REGARDLESS];
  int failed = supervisor->plan.file_count == 0 && forced_by_main < 0;
  unsigned index;
  for (index = 0; index < supervisor->plan.file_count; index++) {
    const struct file_run *file = &supervisor->files[index];
    int forced = file->settings.value[CESTER__REGARDLESS];
    failed |= forced ? forced < 0 : file->has_failed_case || file->notes.had_error;
    if (forced) supervisor->publisher.report.settings.value[CESTER__REGARDLESS] = forced;
  }
  return failed || supervisor->broken ||
         (supervisor->local->notes.had_error && forced_by_main <= 0);
}

/* After the run, `main` can read the totals. */
static void copy_totals(unsigned *counters, const cester_event *totals) {
  counters[CESTER__COUNT_RAN] = totals->passed + totals->failed;
  counters[CESTER__COUNT_PASSED] = totals->passed;
  counters[CESTER__COUNT_FAILED] = totals->failed;
  counters[CESTER__COUNT_SKIPPED] = totals->skipped;
  counters[CESTER__COUNT_TODO] = totals->todo;
  counters[CESTER__COUNT_ERRORS] = totals->errors;
}

int end_report(struct supervisor *supervisor) {
  const struct publisher *publisher = &supervisor->publisher;
  const cester_event *totals = &publisher->totals;
  struct event event;
  int failed;
  publish_ready(supervisor);
  publish_notes(supervisor, NULL, 1);
  failed = has_run_failed(supervisor);
  if (failed)
    put_rerun_command(&supervisor->publisher.report.rerun_command, &supervisor->local->instance);
  new_event(&event, CESTER_EVENT_RUN_END, totals);
  event.data.verdict = failed ? CESTER_VERDICT_FAIL : CESTER_VERDICT_PASS;
  if (PLATFORM_HAS_CLOCK) event.data.seconds = platform_now() - supervisor->began;
  publish(supervisor, &event);
  flush_report(supervisor, 1);
  supervisor->local->notes.had_error = 0;
  copy_totals(supervisor->local->counters, totals);
  if (supervisor->broken) return 1;
  if (!failed)
    return totals->total > 0 && totals->passed + totals->failed == 0 ? supervisor->flags.skip_status
                                                                     : 0;
  if (supervisor->fixture_leaked) return RESULT_MEMORY_LEAK;
  return publisher->last_result != RESULT_SUCCESS ? (int)publisher->last_result : 1;
}
