/* Turns finished entries and remarks into events, in report order however the jobs ran. */

typedef void (*reporter_body)(const cester_event *);

static int wants_files;

static void tell_reporters(const struct event *event) {
  const struct test_file *file;
  unsigned index;
  if (!any_file_has(KIND_REPORTER)) return;
  for (file = catalog.files; file < catalog.files + catalog.file_count; file++) {
    for (index = 0; index < file->block_count; index++) {
      const struct definition *block = &file->blocks[index];
      if (block->kind == KIND_REPORTER) ((reporter_body)block->body)(&event->told);
    }
  }
}

static void new_event(struct event *event, enum cester_event_kind kind, const struct group *group) {
  static struct transcript empty;
  memset(event, 0, sizeof *event);
  event->told = report.totals;
  event->told.kind = kind;
  event->told.name = event->told.message = "";
  event->told.file_id = group ? group->file->id : "";
  event->told.path = group ? group->file->unit->source : "";
  event->group = group;
  event->transcript = &empty;
}

static void write_event(const struct event *event) {
  static void (*const writers[])(const struct event *) = {write_text, write_junit, write_tap,
                                                          write_tap,  write_json,  write_keyvalue};
  if (wants_files) write_junit_file(event);
  writers[REPORT(CESTER__OUTPUT)](event);
}

static void open_report(void) {
  const char *no_color = variable("NO_COLOR"), *term = variable("TERM");
  FILE *stream = report_destination();
  struct event event;
  report.opened = 1;
  report.to_terminal = stream && platform_is_terminal(stream);
  report.color =
      report.to_terminal && REPORT(CESTER__COLOR) && !no_color && !(term && equal(term, "dumb"));
  new_event(&event, CESTER_EVENT_RUN_START, NULL);
  write_event(&event);
}

static void publish(const struct event *event) {
  if (!report.opened) open_report();
  write_event(event);
  tell_reporters(event);
}

static void report_set(enum cester__option option, int value) {
  if (report.opened && (option == CESTER__OUTPUT || option == CESTER__DESTINATION)) return;
  if (option == CESTER__DESTINATION && !live.direct) live.report_stream = NULL;
  if (option == CESTER__COLOR) report.color = 0;
  REPORT(option) = value;
}

static void report_begin(void) {
  struct event event;
  text_free(&report.pending);
  memset(&report, 0, sizeof report);
  report.settings = run.settings;
  report.timed = PLATFORM_HAS_CLOCK && !all_built_with(CESTER__WITHOUT_TIME);
  report.totals.total = plan.case_count;
  wants_files = output_wants_files();
  new_event(&event, CESTER_EVENT_RUN_START, NULL);
  tell_reporters(&event);
}

static struct remark *take_remark(struct group *group) {
  struct remark *remark = group->remarks;
  group->remarks = remark->next;
  return remark;
}

static void free_remark(struct remark *remark) {
  text_free(&remark->text);
  free_own(remark);
}

static void publish_remarks(struct group *group, int early_only) {
  while (group->remarks && (group->remarks->early || !early_only)) {
    struct remark *remark = take_remark(group);
    struct text message = {NULL, 0, 0};
    struct event event;
    int is_error = remark->kind == REMARK_ERROR;
    report.totals.errors += (unsigned)is_error;
    new_event(&event, is_error ? CESTER_EVENT_ERROR : CESTER_EVENT_NOTE,
              group->file ? group : NULL);
    if (is_error) join_lines(&message, remark->text.data, remark->text.size, 1);
    event.remark = remark;
    event.told.name = remark->name;
    event.told.message = text_string(is_error ? &message : &remark->text);
    publish(&event);
    text_free(&message);
    free_remark(remark);
  }
}

static void new_case_event(struct event *event, enum cester_event_kind kind,
                           const struct group *group, const struct entry *entry) {
  new_event(event, kind, group);
  event->entry = entry;
  event->told.name = entry->test->name;
  event->told.path = entry->path;
  event->told.line = entry->line;
}

static void publish_case(struct group *group, struct entry *entry) {
  struct transcript *transcript = entry->transcript;
  enum cester_verdict verdict = entry->judgement.verdict;
  cester_event *totals = &report.totals;
  struct text message = {NULL, 0, 0};
  struct event event;
  ++*(verdict == CESTER_VERDICT_PASS   ? &totals->passed
      : verdict == CESTER_VERDICT_SKIP ? &totals->skipped
      : verdict == CESTER_VERDICT_TODO ? &totals->todo
                                       : &totals->failed);
  if (verdict == CESTER_VERDICT_PASS) report.last_result = RESULT_SUCCESS;
  if (verdict == CESTER_VERDICT_FAIL) report.last_result = entry->judgement.result;
  new_case_event(&event, CESTER_EVENT_CASE_END, group, entry);
  event.number = totals->passed + totals->failed + totals->skipped + totals->todo;
  event.told.verdict = verdict;
  event.told.seconds = entry->seconds;
  if (transcript) {
    join_lines(&message, transcript->details.data, transcript->details.size,
               verdict == CESTER_VERDICT_FAIL);
    event.transcript = transcript;
    event.told.message =
        text_string(verdict == CESTER_VERDICT_SKIP ? &transcript->reason : &message);
  }
  publish(&event);
  if (!transcript) return;
  text_free(&message);
  text_free(&transcript->details);
  text_free(&transcript->reason);
  text_free(&transcript->out.head);
  text_free(&transcript->err.head);
  free_own(transcript);
  entry->transcript = NULL;
}

static void publish_ready(void) {
  for (; report.group < plan.group_count; report.group++, report.position = 0) {
    struct group *group = &plan.groups[report.group];
    for (; report.position < group->selected_count; report.position++, report.announced = 0) {
      struct entry *entry = &group->entries[group->shown[report.position]];
      struct event event;
      if (!group->cases_begun && group->host != HOST_OVER) return;
      if (any_file_has(KIND_REPORTER) && !report.announced++) {
        new_case_event(&event, CESTER_EVENT_CASE_START, group, entry);
        tell_reporters(&event);
      }
      if (!entry->done) return;
      publish_remarks(&ungrouped, 1);
      publish_remarks(group, 1);
      publish_case(group, entry);
    }
    if (group->host != HOST_OVER) return;
    publish_remarks(group, 0);
  }
}

static void report_progress(void) {
  publish_ready();
  output_flush(0);
}

/* CESTER_REPORT_*_REGARDLESS speaks for its own file, or for all of them if `main` calls it. */
static int has_failed(void) {
  int forced = run.settings.value[CESTER__REGARDLESS];
  int failed = plan.group_count == 0 && forced < 0;
  unsigned index;
  for (index = 0; index < plan.group_count; index++) {
    forced = plan.groups[index].settings.value[CESTER__REGARDLESS];
    failed |= forced ? forced < 0 : plan.groups[index].failed;
    if (forced) REPORT(CESTER__REGARDLESS) = forced;
  }
  return failed || run.broken || (ungrouped.failed && run.settings.value[CESTER__REGARDLESS] <= 0);
}

static int report_end(void) {
  const cester_event *totals = &report.totals;
  struct event event;
  int failed;
  publish_ready();
  publish_remarks(&ungrouped, 0);
  failed = has_failed();
  new_event(&event, CESTER_EVENT_RUN_END, NULL);
  event.told.verdict = failed ? CESTER_VERDICT_FAIL : CESTER_VERDICT_PASS;
  event.told.seconds = platform_now() - run.began;
  publish(&event);
  output_flush(1);
  ungrouped.failed = 0;
  live.counters[CESTER__COUNT_RAN] = totals->passed + totals->failed;
  live.counters[CESTER__COUNT_PASSED] = totals->passed;
  live.counters[CESTER__COUNT_FAILED] = totals->failed;
  live.counters[CESTER__COUNT_SKIPPED] = totals->skipped;
  live.counters[CESTER__COUNT_TODO] = totals->todo;
  live.counters[CESTER__COUNT_ERRORS] = totals->errors;
  if (run.broken) return 1;
  if (!failed)
    return totals->total > 0 && totals->passed + totals->failed == 0 ? flags.skip_status : 0;
  if (run.fixture_leaked) return RESULT_MEMORY_LEAK;
  return report.last_result != RESULT_SUCCESS ? (int)report.last_result : 1;
}

static int report_late_errors(void) {
  struct text lines = {NULL, 0, 0};
  int any;
  while (ungrouped.remarks) {
    struct remark *remark = take_remark(&ungrouped);
    if (remark->kind == REMARK_ERROR) join_lines(&lines, remark->text.data, remark->text.size, 1);
    free_remark(remark);
  }
  any = lines.size > 0;
  fputs(text_string(&lines), stderr);
  text_free(&lines);
  return any;
}

/* For a process that is not the one to report what `main` left. */
static void report_drop_remarks(void) {
  while (ungrouped.remarks) free_remark(take_remark(&ungrouped));
  ungrouped.failed = 0;
}
