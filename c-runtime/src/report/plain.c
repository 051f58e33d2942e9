/* The text format: a line for each case as it ends, then the details, then the summary. */

#define GREEN "\033[32m"
#define RED "\033[31m"
#define YELLOW "\033[33m"

static void put_colored(struct text *out, const char *color, const char *text, size_t size) {
  if (report.color) text_put(out, color);
  text_add(out, text, size);
  if (report.color) text_put(out, "\033[0m");
}

/* Output is shown as it was printed, but a line that would pass for one of ours is set apart. */
static void put_output(struct text *out, const struct text *output) {
  static const char *const ours[] = {"Synthesis:", "Ran ", "  \342\234\223 ", "  X ", "  o ",
                                     "  + (",      "  - ("};
  size_t at = 0, index;
  while (at < output->size) {
    const char *line = output->data + at,
               *end = (const char *)memchr(line, '\n', output->size - at);
    size_t size = end ? (size_t)(end - line) : output->size - at;
    for (index = 0; index < COUNT_OF(ours); index++) {
      if (starts_with(line, ours[index])) text_put(out, "| ");
    }
    text_add(out, line, size);
    text_char(out, '\n');
    at += size + 1;
  }
}

static void put_details(struct text *out, const struct text *lines, int failed) {
  const char *line = lines->data;
  for (; lines->size && line < lines->data + lines->size; line = next_field(line)) {
    size_t tag;
    if (!*line || (*line == LINE_EXTRA && !failed)) continue;
    tag = *line == LINE_EXTRA ? 0 : strcspn(line + 1, " ");
    if (tag) put_colored(out, starts_with(line + 1, "Passed") ? GREEN : RED, line + 1, tag);
    text_format(out, "%s\n", line + 1 + tag);
  }
}

static void begin_list(void) {
  if (!report.started++) text_char(&report.pending, '\n');
}

static void put_result_line(struct text *out, const struct event *event) {
  int plain = event->group->file->unit->switches & CESTER__PLAIN_MARKS;
  enum cester_verdict verdict = event->told.verdict;
  const char *mark = verdict == CESTER_VERDICT_PASS   ? (plain ? "+" : "\342\234\223")
                     : verdict == CESTER_VERDICT_FAIL ? (plain ? "-" : "X")
                                                      : "o";
  begin_list();
  if (plan.file_count > 1 && report.position == 0) text_format(out, "%s\n", event->told.file_id);
  text_add(out, "  ", 2);
  put_colored(out,
              verdict == CESTER_VERDICT_PASS   ? GREEN
              : verdict == CESTER_VERDICT_FAIL ? RED
                                               : YELLOW,
              mark, strlen(mark));
  text_char(out, ' ');
  if (report.timed) {
    text_char(out, '(');
    put_duration(out, event->told.seconds, "s) ", "m) ");
  }
  put_case_name(out, event);
  if (verdict >= CESTER_VERDICT_SKIP) {
    text_put(out, verdict == CESTER_VERDICT_SKIP ? " SKIP " : " TODO ");
    put_escaped(out, event->transcript->reason.data, event->transcript->reason.size, ESCAPE_LINE);
  }
  text_char(out, '\n');
}

static void put_count(struct text *out, const char *label, unsigned count) {
  if (count) text_format(out, " | %s: %u", label, count);
}

static void put_summary(struct text *out, const cester_event *told) {
  int failed = told->verdict == CESTER_VERDICT_FAIL;
  text_format(out, "\nRan %u test(s)", told->total);
  if (report.timed) {
    text_put(out, " in ");
    put_duration(out, told->seconds, " Seconds", " Minutes");
  }
  text_put(out, "\nSynthesis: ");
  put_colored(out, failed ? RED : GREEN, failed ? "FAILURE" : "SUCCESS", strlen("SUCCESS"));
  text_format(out, " Tests: %u | Passing: %u | Failing: %u", count_all_cases() * flags.repeat,
              told->passed, told->failed);
  put_count(out, "Errors", told->errors);
  put_count(out, "Skipped", told->skipped);
  put_count(out, "Todo", told->todo);
  text_char(out, '\n');
  if (REPORT(CESTER__REGARDLESS)) {
    text_put(out,
             "Avoid using the CESTER_REPORT_*_REGARDLESS macros: they hide what the cases found\n");
  }
}

static void write_text(const struct event *event) {
  struct text *out = &report.pending;
  const struct remark *remark = event->remark;
  int single = REPORT(CESTER__SINGLE_OUTPUT);
  switch (event->told.kind) {
    case CESTER_EVENT_RUN_START:
      if (REPORT(CESTER__PRINT_VERSION)) {
        put_version(out);
        text_char(out, '\n');
      }
      if (flags.shuffle)
        text_format(out, "Shuffled with --cester-shuffle=%u\n", (unsigned)flags.seed);
      break;
    case CESTER_EVENT_CASE_END:
      if (!single) put_result_line(out, event);
      if (!event->entry->transcript || (single && event->group->mode != MODE_SHARED)) break;
      put_output(single ? out : &report.held, &event->transcript->out.head);
      put_details(single ? out : &report.held, &event->transcript->details,
                  event->told.verdict == CESTER_VERDICT_FAIL);
      break;
    case CESTER_EVENT_ERROR:
      put_details(single ? out : &report.held_notes, &remark->text, 1);
      break;
    case CESTER_EVENT_NOTE:
      if (remark->kind == REMARK_COMMENT) text_format(out, "\n%s\n", event->told.message);
      if (remark->kind == REMARK_WARNING)
        text_format(&report.held, "Warning: %s\n", event->told.message);
      if (remark->kind == REMARK_OUTPUT)
        put_output(remark->early || single ? out : &report.held, &remark->text);
      break;
    case CESTER_EVENT_RUN_END:
      if (!single) {
        begin_list();
        text_char(out, '\n');
        text_add(out, report.held.data, report.held.size);
        text_add(out, report.held_notes.data, report.held_notes.size);
        put_summary(out, &event->told);
      }
      text_free(&report.held);
      text_free(&report.held_notes);
      break;
    default: break;
  }
}
