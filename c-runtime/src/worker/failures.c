/* Turns assertions and failures into detail lines, and sends them. */
#include "failures.h"

#include "../assert/description.h"
#include "../base/atomic.h"
#include "../base/chars.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../platform/stack.h"
#include "../protocol/details.h"
#include "../protocol/ending.h"
#include "../protocol/messages.h"
#include "../protocol/site.h"
#include "records.h"
#include "worker.h"

#include <stdarg.h>
#include <string.h>

/* Past this many, a case's lines are counted and not kept, so that a loop cannot exhaust memory. */
#define LINE_LIMIT 1000
/* Only a case's first failures get their callers, because naming those takes another process. */
#define CALLERS_LIMIT 10

struct assertion_counts *thread_assertions(void) {
  static THREAD_LOCAL struct assertion_counts counts;
  return &counts;
}

void text_current_site(const struct worker *worker, struct text *site) {
  if (worker->current) {
    text_site(site, worker->current->path, worker->current->line);
  } else {
    text_site(site, worker->file ? worker->file->unit->source : "", 1);
  }
}

void begin_case_detail(struct worker *worker, struct text *lines, const char *tag, const char *site,
                       const char *name) {
  if (!name)
    name = worker->current ? worker->current->test->name : phase_name(worker->progress->phase);
  begin_detail(lines, LINE_DETAIL, tag, site_field(site, SITE_PATH), site_line(site),
               SETTING(worker, CESTER__LEVEL_OPTION));
  text_format(lines, "in '%s'", name);
}

/* Adds faults to the case, and returns them as they count in the running phase. */
static unsigned add_faults(struct worker *worker, unsigned faults) {
  if ((faults & FAULT_FAILED) && is_around_body(worker->progress->phase))
    faults ^= FAULT_FAILED | FAULT_FIXTURE_FAILED;
  ATOMIC_OR(&worker->progress->faults, faults);
  return faults;
}

void send_details(struct worker *worker, unsigned faults, struct text *lines) {
  struct message message;
  faults = add_faults(worker, faults);
  if (faults && !worker->current && worker->file) worker->counters[CESTER__COUNT_ERRORS]++;
  new_message(&message, MESSAGE_DETAILS, lines->size);
  message.as.details.faults = faults;
  send_message(worker, &message, lines->data);
  text_free(lines);
}

int count_failure(struct worker *worker, unsigned faults) {
  add_faults(worker, faults);
  ATOMIC_ADD(&worker->failure_count, 1);
  return worker->failure_count <= LINE_LIMIT;
}

/* Every process runs the destructors of all files, but has the state of only the one that ran in
 * it. */
static int is_exit_check_of_other_file(const struct worker *worker, const char *site) {
  const struct catalog *catalog = this_catalog();
  const struct test_file *file;
  unsigned index;
  for (file = catalog->files; site && file < catalog->files + catalog->file_count; file++) {
    for (index = 0; !checks_cases_of(file, worker->last_file) && index < file->block_count;
         index++) {
      const struct definition *block = &file->blocks[index];
      if (block->kind == KIND_EXIT_CHECKS && equal(block->path, site_field(site, SITE_PATH)))
        return 1;
    }
  }
  return 0;
}

RARELY_CALLED int count_assertion(int passed, const char *site, const void *caller) {
  struct worker *worker = this_worker();
  if (PLATFORM_HAS_PROCESSES && worker->is_exiting && is_exit_check_of_other_file(worker, site))
    return 0;
  thread_assertions()->made++;
  thread_assertions()->caller = caller;
  if (!passed) {
    thread_assertions()->failed++;
    return count_failure(worker, FAULT_FAILED);
  }
  worker->progress->last_site = site;
  if (!shows_passes(worker)) return 0;
  ATOMIC_ADD(&worker->pass_line_count, 1);
  return worker->pass_line_count <= LINE_LIMIT;
}

/* Whether the assertion is written in the running case or fixture, and so has no callers to show. A
 * helper that was inlined has no frame, but it stands above the case or in another file. */
static int is_in_running_body(const struct worker *worker, const char *site, unsigned depth) {
  const struct definition *running = worker->running;
  if (!running || !site) return 0;
  if (running->kind == KIND_ROW) return depth <= 2;
  return depth <= 1 && site_line(site) >= running->line &&
         equal(site_field(site, SITE_PATH), running->path);
}

/* `site` is null for a failure that is no assertion. */
static void add_callers(struct worker *worker, struct text *lines, const char *site) {
  struct stack stack;
  unsigned depth;
  if (!worker->file || IS_IN_PROCESS(worker) || worker->failure_count > CALLERS_LIMIT) return;
  /* After the body and its fixtures, no code of the user's is on the stack. */
  if (!worker->running && !worker->is_exiting) return;
  platform_capture_stack(&stack, thread_assertions()->caller);
  depth = user_depth(&stack, worker->progress->entry_frame);
  if (!is_in_running_body(worker, site, depth))
    add_stack(lines, STACK_OF_FAILURE, stack.frames, depth, site);
}

/* Ends the first line of a failure, adds its context, and sends it all. */
static void send_failure(struct worker *worker, struct text *lines, const char *site,
                         const struct description *description, int is_assertion) {
  end_line(lines);
  add_link(lines, site_field(site, SITE_PATH), site_line(site));
  if (*site_field(site, SITE_MACRO) && !description->has_sources) {
    text_char(lines, LINE_CONTEXT);
    text_put(lines, "  ");
    text_call(lines, site);
    end_line(lines);
  }
  text_add(lines, description->context.data, description->context.size);
  if (PLATFORM_FORKS && !worker->left_early) add_callers(worker, lines, is_assertion ? site : NULL);
  send_details(worker, FAULT_FAILED, lines);
}

void record_assertion(int passed, const char *site, struct description *description) {
  struct worker *worker = this_worker();
  struct text lines = EMPTY_TEXT;
  const char *summary = text_string(&description->summary);
  const char *tag = description->quotes_operands ? "AssertionError" : "EvaluationError";
  int shows_summary = !passed || SETTING(worker, CESTER__LEVEL_OPTION) >= 2;
  begin_case_detail(worker, &lines, passed ? "Passed" : tag, site, NULL);
  if (shows_summary && description->quotes_operands) {
    text_format(&lines, " => %s", summary);
  } else if (shows_summary) {
    text_put(&lines, " expr => '");
    put_value(&lines, summary);
    text_char(&lines, '\'');
  }
  if (passed) {
    end_line(&lines);
    send_details(worker, 0, &lines);
  } else {
    send_failure(worker, &lines, site, description, 1);
  }
  free_description(description);
}

void record_failure(struct worker *worker, const char *tag, const char *site,
                    struct description *description) {
  struct text lines = EMPTY_TEXT;
  if (count_assertion(0, site, RETURN_ADDRESS())) {
    begin_case_detail(worker, &lines, tag, site, NULL);
    text_put(&lines, " => ");
    put_value(&lines, text_string(&description->summary));
    send_failure(worker, &lines, site, description, 0);
  }
  free_description(description);
}

void record_misuse(struct worker *worker, const char *site, const char *format, ...) {
  struct text lines = EMPTY_TEXT;
  va_list values;
  thread_assertions()->made++;
  thread_assertions()->failed++;
  begin_case_detail(worker, &lines, "UsageError", site, NULL);
  text_put(&lines, " => ");
  text_call(&lines, site);
  if (*site_field(site, SITE_MACRO)) text_put(&lines, ": ");
  va_start(values, format);
  text_vformat(&lines, format, values);
  va_end(values);
  end_line(&lines);
  add_link(&lines, site_field(site, SITE_PATH), site_line(site));
  send_details(worker, FAULT_FAILED | FAULT_BROKEN, &lines);
}

void record_case_misuse(struct worker *worker, const char *why) {
  struct text site = EMPTY_TEXT;
  text_current_site(worker, &site);
  record_misuse(worker, site.data, "%s", why);
  text_free(&site);
}

int begin_leak(struct worker *worker, struct text *lines, enum phase owner, const char *site,
               size_t size) {
  struct text here = EMPTY_TEXT;
  int of_case = owner == PHASE_BODY;
  if (!count_failure(worker, of_case ? FAULT_LEAKED : 0) && of_case) return 0;
  if (!site) text_current_site(worker, &here);
  begin_case_detail(worker, lines, "MemoryLeakError", site ? site : here.data,
                    of_case ? NULL : phase_name(owner));
  if (site) {
    text_format(lines, " => Memory allocated in line '%u' not freed. Leaking '", site_line(site));
  } else {
    text_put(lines, " => Memory allocated by the code under test not freed. Leaking '");
    site = here.data;
  }
  text_unsigned(lines, size);
  text_field(lines, "' Bytes ");
  add_link(lines, site_field(site, SITE_PATH), site_line(site));
  text_free(&here);
  return 1;
}

void send_leak(struct worker *worker, struct text *lines, enum phase owner) {
  struct message message;
  if (owner == PHASE_BODY) {
    send_details(worker, FAULT_LEAKED, lines);
    return;
  }
  worker->counters[CESTER__COUNT_ERRORS]++;
  new_message(&message, MESSAGE_FIXTURE_ERROR, lines->size);
  message.as.fixture_error.phase = owner;
  message.as.fixture_error.faults = FAULT_LEAKED;
  send_message(worker, &message, lines->data);
  text_free(lines);
}

void record_skip(struct worker *worker, const char *reason) {
  ATOMIC_OR(&worker->progress->faults, FAULT_SKIPPED);
  send_text(worker, MESSAGE_SKIP, reason, reason ? strlen(reason) : 0);
}

void record_warning(struct worker *worker, const char *site, const char *format, ...) {
  struct text text = EMPTY_TEXT;
  va_list values;
  text_format(&text, "%s:%u: ", site_field(site, SITE_PATH), site_line(site));
  va_start(values, format);
  text_vformat(&text, format, values);
  va_end(values);
  send_text(worker, MESSAGE_WARNING, text.data, text.size);
  text_free(&text);
}

void record_dropped_lines(struct worker *worker) {
  struct text lines = EMPTY_TEXT;
  if (worker->failure_count > LINE_LIMIT) {
    add_context(&lines, "[... %u more failures not shown ...]", worker->failure_count - LINE_LIMIT);
  }
  if (worker->pass_line_count > LINE_LIMIT) {
    text_char(&lines, LINE_DETAIL);
    text_format(&lines, "[... %u more passes not shown ...]", worker->pass_line_count - LINE_LIMIT);
    end_line(&lines);
  }
  if (lines.size) send_details(worker, 0, &lines);
}
