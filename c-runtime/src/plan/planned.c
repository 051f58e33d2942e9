/* Lists the cases of one file. */
#include "planned.h"

#include "../base/memory.h"
#include "catalog.h"
#include "flags.h"

#include <string.h>

static struct planned_case *add_case(struct planned_file *planned, struct definition *test,
                                     enum kind kind) {
  struct planned_case *added = &planned->cases[planned->case_count++];
  added->test = test;
  added->kind = kind == KIND_SKIP || kind == KIND_TODO ? kind : KIND_TEST;
  added->path = test->path;
  added->line = test->line;
  added->rank = 1;
  return added;
}

/* A case that `main` did not register still has a target, which must say why it ran nothing. */
static void add_unregistered(struct planned_file *planned) {
  struct test_file *file = planned->file;
  char *registered = (char *)memory_zeroed(file->case_count, 1);
  unsigned index;
  for (index = 0; index < file->registered_count; index++) {
    registered[file->registered[index].test - file->cases] = 1;
  }
  for (index = 0; index < file->case_count; index++) {
    if (registered[index]) continue;
    add_case(planned, &file->cases[index], KIND_SKIP)->unregistered = 1;
  }
  memory_free(registered);
}

void list_cases(struct planned_file *planned, struct test_file *file, const struct flags *flags) {
  unsigned index;
  read_cases(file);
  memset(planned, 0, sizeof *planned);
  planned->file = file;
  planned->cases = (struct planned_case *)memory_zeroed(file->case_count + file->registered_count,
                                                        sizeof *planned->cases);
  for (index = 0; !file->manual && index < file->case_count; index++) {
    add_case(planned, &file->cases[index], file->cases[index].kind);
  }
  for (index = 0; index < file->registered_count; index++) {
    const struct registration *registration = &file->registered[index];
    struct planned_case *added = add_case(planned, registration->test, registration->kind);
    added->path = registration->path;
    added->line = registration->line;
  }
  if (IS_FULL_BUILD && file->manual && flags->only_case) add_unregistered(planned);
}

OFTEN_CALLED unsigned count_selected(const struct planned_file *planned) {
  unsigned index, total = 0;
  for (index = 0; index < planned->case_count; index++) total += planned->cases[index].rank != 0;
  return total;
}

OFTEN_CALLED const char *reason_not_to_run(const struct planned_case *planned,
                                           const struct flags *flags) {
  if (IS_FULL_BUILD && planned->unregistered) return "not registered by main";
  if (planned->kind == KIND_TODO ||
      (planned->kind == KIND_SKIP && !(IS_FULL_BUILD && flags->run_skipped)))
    return "";
  return options_of(planned->test)->skip_reason;
}
