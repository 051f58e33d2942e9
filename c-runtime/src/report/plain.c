/* The text format. */
#include "plain.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../protocol/details.h"
#include "escape.h"
#include "event.h"
#include "notes.h"
#include "wording.h"

#include <string.h>

#define GREEN "\033[32m"
#define RED "\033[31m"
#define YELLOW "\033[33m"

static void put_colored(const struct report *report, struct text *out, const char *color,
                        const char *text, size_t size) {
  if (PLATFORM_HAS_PROCESSES && report->color) text_put(out, color);
  text_add(out, text, size);
  if (PLATFORM_HAS_PROCESSES && report->color) text_put(out, "\033[0m");
}

/* Output is shown as it was printed, but a line that could pass for one of ours gets a prefix. */
static void put_output(struct text *out, const struct text *output) {
  static const char *const ours[] = {"Synthesis:",      "Ran ", "Run the first failure",
                                     "  \342\234\223 ", "  X ", "  o ",
                                     "  + (",           "  - ("};
  size_t at = 0, index;
  while (at < output->size) {
    const char *line = output->data + at;
    size_t size = line_length(line, output->size - at);
    for (index = 0; PLATFORM_HAS_PROCESSES && index < COUNT_OF(ours); index++) {
      if (starts_with(line, ours[index])) text_put(out, "| ");
    }
    text_add(out, line, size);
    text_char(out, '\n');
    at += size + 1;
  }
}

/* The size of a detail line's text without its message, which `add_link` has repeated on the next
 * line. A message of several lines stays, because the link has only the first. */
static size_t size_without_message(const char *text) {
  size_t size = strlen(text), at;
  if (line_length(text, size) < size) return size;
  for (at = 0; at < size; at++) {
    if (starts_with(text + at, "' => ") || starts_with(text + at, "' expr => ")) return at + 1;
  }
  return size;
}

static int is_link(const char *line) {
  const char *at;
  for (at = line; *line == LINE_CONTEXT && *at; at++) {
    if (starts_with(at, ": Failure: ")) return 1;
  }
  return 0;
}

/* Below level 2 a failure's message is told once, and the dialect's own line ends at the case. */
static void put_details(const struct report *report, struct text *out, const struct text *lines,
                        int failed, int level) {
  const char *line;
  EACH_FIELD(line, lines) {
    const char *next = next_field(line);
    int is_repeated = failed && level < 2 && next < lines->data + lines->size && is_link(next);
    size_t tag;
    if (!*line || (*line == LINE_CONTEXT && !failed)) continue;
    tag = *line == LINE_CONTEXT ? 0 : span_until(line + 1, " ");
    if (tag) put_colored(report, out, starts_with(line + 1, "Passed") ? GREEN : RED, line + 1, tag);
    text_add(out, line + 1 + tag,
             (is_repeated ? size_without_message(line + 1) : strlen(line + 1)) - tag);
    text_char(out, '\n');
  }
}

static void begin_list(struct report *report) {
  if (!report->list_begun++) text_char(&report->out, '\n');
}

/* The small build keeps the reason on one line by cutting it, which needs no code for escapes. */
static void put_reason(struct text *out, const struct text *reason) {
  if (IS_FULL_BUILD) {
    put_escaped(out, reason->data, reason->size, ESCAPE_LINE);
  } else {
    text_add(out, reason->data, line_length(reason->data, reason->size));
  }
}

static void put_result_line(struct report *report, const struct event *event) {
  struct text *out = &report->out;
  int plain = event->file->unit->switches & CESTER__PLAIN_MARKS;
  enum cester_verdict verdict = event->data.verdict;
  const char *symbol = verdict == CESTER_VERDICT_PASS   ? (plain ? "+" : "\342\234\223")
                       : verdict == CESTER_VERDICT_FAIL ? (plain ? "-" : "X")
                                                        : "o";
  begin_list(report);
  if (report->plan->files_per_pass > 1 && event->is_first_of_file)
    text_format(out, "%s\n", event->data.file_id);
  text_add(out, "  ", 2);
  put_colored(report, out,
              verdict == CESTER_VERDICT_PASS   ? GREEN
              : verdict == CESTER_VERDICT_FAIL ? RED
                                               : YELLOW,
              symbol, strlen(symbol));
  text_char(out, ' ');
  if (SHOWS_TIME(report)) {
    text_char(out, '(');
    put_duration(out, event->data.seconds, "s) ", "m) ");
  }
  put_case_name(out, event);
  if (verdict >= CESTER_VERDICT_SKIP) {
    text_put(out, verdict == CESTER_VERDICT_SKIP ? " SKIP " : " TODO ");
    put_reason(out, &event->transcript->reason);
  }
  text_char(out, '\n');
}

static void put_count(struct text *out, const char *label, unsigned count) {
  if (count) text_format(out, " | %s: %u", label, count);
}

static void put_summary(struct report *report, const cester_event *data) {
  struct text *out = &report->out;
  int failed = data->verdict == CESTER_VERDICT_FAIL;
  text_format(out, "\nRan %u test(s)", data->total);
  if (SHOWS_TIME(report)) {
    text_put(out, " in ");
    put_duration(out, data->seconds, " Seconds", " Minutes");
  }
  text_put(out, "\nSynthesis: ");
  put_colored(report, out, failed ? RED : GREEN, failed ? "FAILURE" : "SUCCESS", strlen("SUCCESS"));
  text_format(out, " Tests: %u | Passing: %u | Failing: %u", data->total, data->passed,
              data->failed);
  put_count(out, "Errors", data->errors);
  put_count(out, "Skipped", data->skipped);
  put_count(out, "Todo", data->todo);
  text_char(out, '\n');
  if (report->settings.value[CESTER__REGARDLESS]) {
    text_put(out,
             "Avoid using the CESTER_REPORT_*_REGARDLESS macros: they hide what the cases found\n");
  }
}

static void put_rerun_line(struct report *report) {
  if (!PLATFORM_HAS_PROCESSES || !report->first_failure.size || !report->rerun_command.size) return;
  text_format(&report->out, "Run the first failure alone: %s", report->rerun_command.data);
  text_shell_word(&report->out, report->first_failure.data);
  text_char(&report->out, '\n');
}

void write_text(struct report *report, const struct event *event) {
  struct text *out = &report->out;
  const struct note *note = event->note;
  int single = report->settings.value[CESTER__SINGLE_OUTPUT];
  switch (event->data.kind) {
    case CESTER_EVENT_RUN_START:
      if (IS_FULL_BUILD && report->settings.value[CESTER__PRINT_VERSION]) {
        put_version(out);
        text_char(out, '\n');
      }
      put_seed(out, report->plan, "");
      break;
    case CESTER_EVENT_CASE_END:
      if (!single) put_result_line(report, event);
      if (PLATFORM_HAS_PROCESSES && event->data.verdict == CESTER_VERDICT_FAIL &&
          !report->first_failure.size)
        text_format(&report->first_failure, "%s.%s", event->data.file_id, event->data.name);
      if (single && !event->shares_state) break;
      put_output(single ? out : &report->held, &event->transcript->out.head);
      put_details(report, single ? out : &report->held, &event->transcript->details,
                  event->data.verdict == CESTER_VERDICT_FAIL,
                  event->settings->value[CESTER__LEVEL_OPTION]);
      break;
    case CESTER_EVENT_ERROR:
      put_details(report, single ? out : &report->held_notes, &note->text, 1,
                  report->settings.value[CESTER__LEVEL_OPTION]);
      break;
    case CESTER_EVENT_NOTE:
      if (note->kind == NOTE_COMMENT) text_format(out, "\n%s\n", event->data.message);
      if (note->kind == NOTE_WARNING) put_warning(&report->held, event->data.message);
      if (note->kind == NOTE_OUTPUT)
        put_output(!note->is_late || single ? out : &report->held, &note->text);
      break;
    case CESTER_EVENT_RUN_END:
      if (!single) {
        begin_list(report);
        text_char(out, '\n');
        text_add(out, report->held.data, report->held.size);
        text_add(out, report->held_notes.data, report->held_notes.size);
        put_summary(report, &event->data);
        if (event->data.verdict == CESTER_VERDICT_FAIL) put_rerun_line(report);
      }
      break;
    default: break;
  }
}
