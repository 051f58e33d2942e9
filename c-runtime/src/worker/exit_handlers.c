/* Exit handlers run last first. So a worker registers one of its own that ends the process, and
 * then `exit` runs exactly those that came after it. */
#include "exit_handlers.h"

#include "../base/text.h"
#include "../plan/catalog.h"
#include "../platform/console.h"
#include "../platform/exit.h"
#include "../protocol/details.h"
#include "../protocol/ending.h"
#include "../report/notes.h"
#include "heap_checks.h"
#include "lifecycle.h"
#include "records.h"
#include "worker.h"

#include <stdio.h>

/* Until this is set, our handler lets `exit` go on, as when a case calls it. */
static struct {
  int is_requested;
  int status;
} early_end;

int print_late_errors(struct notes *notes) {
  struct text lines = EMPTY_TEXT;
  int any;
  for (; notes->first; drop_note(notes)) {
    if (notes->first->kind == NOTE_ERROR)
      join_lines(&lines, notes->first->text.data, notes->first->text.size, 1);
  }
  any = lines.size > 0;
  if (any) platform_write(stderr, lines.data, lines.size);
  text_free(&lines);
  return any;
}

static void end_if_requested(void) {
  struct worker *worker = this_worker();
  /* A case that calls `exit` comes here too, and what it did to the heap still counts. */
  end_heap_checks(worker, 0, 0);
  if (!early_end.is_requested) return;
  platform_flush_all();
  /* The final worker has left its job by now, so its failures have not reached the supervisor. */
  end_process(!worker->file && print_late_errors(&worker->notes) ? 1 : early_end.status);
}

void begin_exit_handlers(void) {
  if (PLATFORM_HAS_PROCESSES) platform_add_exit_handler(end_if_requested);
}

static int has_exit_checks(const struct test_file *file) {
  const struct catalog *catalog = this_catalog();
  unsigned index;
  for (index = 0; (catalog->kinds & KIND_BIT(KIND_EXIT_CHECKS)) && index < catalog->file_count;
       index++) {
    const struct test_file *checker = &catalog->files[index];
    if ((checker->kinds & KIND_BIT(KIND_EXIT_CHECKS)) && checks_cases_of(checker, file)) return 1;
  }
  return 0;
}

void end_after_exit_handlers(struct worker *worker, enum exit_scope scope, int status) {
  if (worker->progress->signal || (worker->progress->faults & FAULT_SKIPPED)) end_process(status);
  early_end.is_requested = scope == OWN_HANDLERS || !has_exit_checks(worker->last_file);
  early_end.status = status;
  worker->is_exiting = 1;
  worker->progress->phase = PHASE_EXIT;
  resume_heap_checks();
  platform_exit_in_full(status);
}
