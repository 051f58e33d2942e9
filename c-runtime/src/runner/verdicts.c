/* Gives each entry its one verdict, with the lines that explain it. */

static struct transcript *transcript_of(struct entry *entry) {
  if (!entry->transcript)
    entry->transcript = (struct transcript *)must_zero(1, sizeof(struct transcript));
  return entry->transcript;
}

static double limit_of(const struct entry *entry) {
  return entry && wishes_of(entry->test)->timeout > 0 ? wishes_of(entry->test)->timeout
                                                      : flags.timeout;
}

static int calls_for_stop(const struct settings *settings, const struct judgement *judgement,
                          const struct ending *ending) {
  return (flags.fail_fast && judgement->verdict == CESTER_VERDICT_FAIL) ||
         (settings->value[CESTER__STOP_ON_CRASH] && is_crash(judgement, ending));
}

static void describe_ending(struct text *text, const struct ending *ending, double limit) {
  switch (ending->how) {
    case RETURNED: text_put(text, "returned"); return;
    case TIMED_OUT: text_format(text, "timed out at the limit of %t seconds", limit); return;
    case NEVER_RAN: text_format(text, "could not be started: %s", strerror(ending->code)); return;
    case EXITED:
      text_format(text,
                  ending->faults & FAULT_SANITIZER
                      ? "was failed by a sanitizer or checker, with status %d; see stderr"
                  : ending->code < 0 ? "called exit before its end"
                                     : "exited with status %d before its end",
                  ending->code);
      return;
    case SIGNALLED: text_put(text, "was ended by "); break;
    case STOPPED: text_put(text, "was stopped, and never continued, by "); break;
    case INTERRUPTED: text_put(text, "was running when the run was ended by "); break;
  }
  text_signal(text, ending->code);
}

static void add_crash_lines(struct text *lines, const struct entry *entry,
                            const struct ending *ending, int level) {
  struct text text = {NULL, 0, 0};
  const char *site = site_at(ending->last_site), *tag = "CrashError", *what = "Crash";
  switch (entry->judgement.result) {
    case RESULT_SEGFAULT: tag = "SegfaultError", what = "Segmentation fault"; break;
    case RESULT_TERMINATED: tag = "PrematureTermination", what = "Premature Termination"; break;
    case RESULT_TIMED_OUT: tag = "TimeoutError", what = "Timeout"; break;
    case RESULT_UNKNOWN: tag = "RunError", what = "No process"; break;
    default: break;
  }
  begin_detail(lines, LINE_CRASH, tag, entry->path, entry->line, level);
  text_format(lines, "%s in '%s' ", what, entry->test->name);
  text_char(lines, '\0');
  add_link(lines, entry->path, entry->line);
  describe_ending(&text, ending, limit_of(entry));
  add_extra(lines, "  %s %s",
            phase_name(ending->phase == PHASE_BEFORE_EACH || ending->phase == PHASE_AFTER_EACH
                           ? (enum phase)ending->phase
                           : PHASE_BODY),
            text.data);
  text_clear(&text);
  if (site) {
    text_call(&text, site);
    add_extra(lines, "  last assertion passed: %s:%u: %s", site_field(site, SITE_PATH),
              site_line(site), text_string(&text));
  } else if (ending->how != NEVER_RAN) {
    add_extra(lines, "  no assertion had passed");
  }
  text_free(&text);
}

static void add_expectation_line(struct text *lines, const struct entry *entry,
                                 const struct ending *ending, int level) {
  const struct wishes *wishes = wishes_of(entry->test);
  int met = entry->judgement.verdict == CESTER_VERDICT_PASS;
  begin_detail(lines, LINE_DETAIL, met ? "Passed" : "ResultError", entry->path, entry->line, level);
  text_format(lines, "in '%s' => ", entry->test->name);
  if (wishes->expect == CESTER__WISH_RESULT) {
    const struct result_words *words = words_for((enum result)wishes->expected);
    text_format(
        lines, met ? "%s" : "%s but %s", met ? words->met : words->wanted,
        entry->judgement.result == RESULT_SUCCESS ? words->instead : "failed in another way");
  } else {
    if (wishes->expect == CESTER__WISH_EXIT) {
      text_format(lines, "%s with status %d", met ? "Exited" : "Expected to exit",
                  wishes->expected);
    } else {
      text_put(lines, met ? "Ended by " : "Expected to be ended by ");
      text_signal(lines, wishes->expected);
    }
    text_put(lines, met ? " as expected" : ", with no other failure, but it ");
    if (!met) describe_ending(lines, ending, limit_of(entry));
  }
  text_char(lines, '\0');
  if (!met) add_link(lines, entry->path, entry->line);
}

static void explain(struct group *group, struct entry *entry, const struct ending *ending) {
  const struct wishes *wishes = wishes_of(entry->test);
  struct text lines = {NULL, 0, 0};
  int level = group->settings.value[CESTER__LEVEL_OPTION];
  int expects = wishes->expect != CESTER__WISH_RESULT || wishes->expected != RESULT_SUCCESS;
  if (ending->how != RETURNED) add_crash_lines(&lines, entry, ending, level);
  if (entry->transcript) {
    text_add(&lines, entry->transcript->details.data, entry->transcript->details.size);
  }
  if (ending->how == RETURNED && wishes->soft_timeout > 0 &&
      ending->seconds > wishes->soft_timeout) {
    begin_detail(&lines, LINE_DETAIL, "TimeoutError", entry->path, entry->line, level);
    text_format(&lines, "in '%s' => took ", entry->test->name);
    text_seconds(&lines, ending->seconds, 3);
    text_put(&lines, " seconds, over the soft limit of ");
    text_seconds(&lines, wishes->soft_timeout, 3);
    text_char(&lines, '\0');
    add_link(&lines, entry->path, entry->line);
  }
  if (expects && entry->judgement.verdict != CESTER_VERDICT_SKIP) {
    add_expectation_line(&lines, entry, ending, level);
  }
  if (entry->judgement.verdict == CESTER_VERDICT_FAIL && entry->test->kind == KIND_ROW) {
    add_extra(&lines, "  in the row at %s:%u: %s", entry->test->path, entry->test->line,
              entry->test->text);
  } else if (entry->judgement.verdict == CESTER_VERDICT_FAIL && entry->test->kind == KIND_RANGE) {
    add_extra(&lines, "  with the value %d", entry->test->value);
  }
  if (!lines.size) return;
  text_free(&transcript_of(entry)->details);
  entry->transcript->details = lines;
}

static void close_entry(struct group *group, struct entry *entry) {
  entry->done = 1;
  group->done_count++;
  if (entry->judgement.verdict == CESTER_VERDICT_FAIL) group->failed = 1;
}

static void give_verdict(struct group *group, struct entry *entry, const struct ending *ending) {
  const char *why =
      flags.fail_fast ? "the run stopped at the first failure" : "stopped at the first crash";
  entry->judgement = judge(wishes_of(entry->test), ending);
  entry->seconds = ending->seconds;
  entry->peak_kilobytes = ending->peak_kilobytes;
  explain(group, entry, ending);
  close_entry(group, entry);
  if (calls_for_stop(&group->settings, &entry->judgement, ending)) group->stopped = why;
  if (!run.stopped && calls_for_stop(&run.settings, &entry->judgement, ending)) run.stopped = why;
}

static void skip_entry(struct group *group, struct entry *entry, const char *reason) {
  entry->judgement.verdict = entry->kind == KIND_TODO ? CESTER_VERDICT_TODO : CESTER_VERDICT_SKIP;
  if (*reason) text_put(&transcript_of(entry)->reason, reason);
  close_entry(group, entry);
}

static void pass_over(struct group *group, const char *reason) {
  unsigned index;
  for (index = group->started_count; index < group->selected_count; index++) {
    struct entry *entry = &group->entries[group->queue[index]];
    const char *own = reason_not_to_run(entry);
    if (!entry->done && (own || reason)) skip_entry(group, entry, own ? own : reason);
  }
}

static void fail_entry(struct group *group, struct entry *entry, const char *what,
                       const char *cause) {
  struct text *lines = &transcript_of(entry)->details;
  begin_detail(lines, LINE_DETAIL, "RunError", entry->path, entry->line,
               group->settings.value[CESTER__LEVEL_OPTION]);
  text_format(lines, "in '%s' => %s, because %s", entry->test->name, what, cause);
  text_char(lines, '\0');
  entry->judgement.verdict = CESTER_VERDICT_FAIL;
  entry->judgement.result = RESULT_UNKNOWN;
  close_entry(group, entry);
  if (flags.fail_fast) run.stopped = "the run stopped at the first failure";
}

static void abandon(struct group *group, const char *cause) {
  unsigned index;
  pass_over(group, group->stopped ? group->stopped : run.stopped);
  for (index = group->started_count; index < group->selected_count; index++) {
    struct entry *entry = &group->entries[group->queue[index]];
    if (!entry->done) fail_entry(group, entry, "it did not run", cause);
  }
}
