/* Makes the plan of a run from the catalog and the flags. */
#include "plan.h"

#include "../base/chars.h"
#include "../base/memory.h"
#include "../base/sort.h"
#include "../base/text.h"
#include "../protocol/ending.h"
#include "../protocol/settings.h"
#include "catalog.h"
#include "flags.h"
#include "planned.h"
#include "selection.h"
#include "sharing.h"

#include <string.h>

static void list_absent_case(struct plan *plan, struct planned_file *planned,
                             struct selection selection) {
  static const struct case_option skip = {CESTER__IS_SKIPPED, 0, 0};
  static struct cester__unit unit;
  struct test_file *file = &plan->absent_file;
  struct definition *test = &plan->absent_case;
  const char *target = plan->flags->only_case, *colon = find_last(target, ':');
  const char *split = colon ? colon : target + span_until(target, ".");
  unit.source = unit.compiler = "";
  test->path = memory_copy(target, (size_t)(split - target));
  test->name = *split ? split + 1 : split;
  test->text = "";
  file->unit = &unit;
  file->id = colon ? file_id_of(plan->catalog->suite, test->path) : test->path;
  file->cases = test;
  file->case_count = 1;
  set_case_option(file, test->name, &skip, "not compiled in this configuration");
  list_cases(planned, file, plan->flags);
  selection.files = planned;
  selection.file_count = 1;
  if (plan->flags->filter) select_patterns(&selection, plan->flags->filter, 0);
  if (plan->flags->shard > 0) planned->cases[0].rank = 0;
}

/* This is the same on every platform, so that a printed seed repeats an order anywhere. */
static unsigned random_below(unsigned long *state, unsigned limit) {
  unsigned long mixed = *state = (*state + 0x9E3779B9ul) & 0xFFFFFFFFul;
  mixed = ((mixed ^ mixed >> 16) * 0x21F0AAADul) & 0xFFFFFFFFul;
  mixed = ((mixed ^ mixed >> 15) * 0x735A2D97ul) & 0xFFFFFFFFul;
  return (unsigned)((mixed ^ mixed >> 15) % limit);
}

static void shuffle(unsigned *items, unsigned count, unsigned long *state) {
  for (; count > 1; count--) {
    unsigned other = random_below(state, count), last = items[count - 1];
    items[count - 1] = items[other];
    items[other] = last;
  }
}

struct ranked_position {
  unsigned rank;
  unsigned position;
};

static int by_rank(const void *a, const void *b) {
  const struct ranked_position *left = (const struct ranked_position *)a;
  const struct ranked_position *right = (const struct ranked_position *)b;
  if (left->rank != right->rank) return left->rank < right->rank ? -1 : 1;
  return left->position < right->position ? -1 : 1;
}

/* Cases start in the order of the patterns that chose them. */
static void queue_by_rank(struct planned_file *planned) {
  unsigned count = planned->selected_count, index;
  struct ranked_position *ranked = (struct ranked_position *)memory_zeroed(count, sizeof *ranked);
  for (index = 0; index < count; index++) {
    ranked[index].position = planned->report_order[index];
    ranked[index].rank = planned->cases[ranked[index].position].rank;
  }
  sort_items(ranked, count, sizeof *ranked, by_rank);
  planned->queue = (unsigned *)memory_zeroed(count, sizeof *planned->queue);
  for (index = 0; index < count; index++) planned->queue[index] = ranked[index].position;
  memory_free(ranked);
}

static void order_cases(struct plan *plan, struct planned_file *planned, unsigned long *state) {
  unsigned index, count = 0;
  planned->selected_count = count_selected(planned);
  planned->queue = planned->report_order =
      (unsigned *)memory_zeroed(planned->selected_count, sizeof(unsigned));
  for (index = 0; index < planned->case_count; index++) {
    if (planned->cases[index].rank) planned->report_order[count++] = index;
  }
  if (IS_FULL_BUILD && plan->flags->shuffle &&
      !may_share_state(planned->file, plan->flags, plan->catalog->suite)) {
    shuffle(planned->report_order, count, state);
  } else if (IS_FULL_BUILD && plan->flags->names) {
    queue_by_rank(planned);
  }
  plan->case_count += count;
  if (planned->case_count > plan->longest_file) plan->longest_file = planned->case_count;
}

static void add_passes(struct plan *plan, const struct planned_file *chosen, unsigned count) {
  unsigned *order = (unsigned *)memory_zeroed(count, sizeof *order);
  unsigned long state = plan->flags->seed;
  unsigned pass, index;
  plan->files_per_pass = count;
  plan->files = (struct planned_file *)memory_zeroed((size_t)count * plan->flags->repeat,
                                                     sizeof *plan->files);
  for (index = 0; index < count; index++) order[index] = index;
  for (pass = 0; pass < plan->flags->repeat; pass++) {
    if (IS_FULL_BUILD && plan->flags->shuffle) shuffle(order, count, &state);
    for (index = 0; index < count; index++) {
      struct planned_file *planned = &plan->files[plan->file_count++];
      *planned = chosen[order[index]];
      order_cases(plan, planned, &state);
    }
  }
  memory_free(order);
}

int plan_make(struct plan *plan, const struct catalog *catalog, const struct flags *flags,
              const char *listed) {
  /* A build system runs each case on its own, so that must not take longer in a large suite. */
  struct test_file *lone = IS_FULL_BUILD ? file_of_lone_target(catalog, flags) : NULL;
  struct test_file *candidates = lone ? lone : catalog->files;
  unsigned count = lone ? 1 : catalog->file_count, kept = 0, index;
  struct planned_file *files = (struct planned_file *)memory_zeroed(count + 1, sizeof *files);
  struct selection selection;
  int accepted, absent;
  memset(plan, 0, sizeof *plan);
  plan->catalog = catalog;
  plan->flags = flags;
  selection.suite = catalog->suite;
  selection.flags = flags;
  selection.files = files;
  selection.file_count = count;
  selection.error = &plan->error;
  selection.warnings = &plan->warnings;
  for (index = 0; index < count; index++) list_cases(&files[index], &candidates[index], flags);
  absent = IS_FULL_BUILD && flags->only_case && !select_target(&selection);
  accepted = absent && !flags->if_built ? refuse_selection(&selection, flags->only_case)
                                        : select_cases(&selection, listed);
  if (accepted && absent) list_absent_case(plan, &files[count++], selection);
  for (index = 0; index < count; index++) {
    /* A run of everything also runs the ALL fixtures of a file that has no cases. */
    int has_only_fixtures = files[index].case_count == 0 && !is_narrowed(flags);
    if (accepted && (count_selected(&files[index]) > 0 || has_only_fixtures)) {
      files[kept++] = files[index];
    } else {
      memory_free(files[index].cases);
    }
  }
  add_passes(plan, files, kept);
  memory_free(files);
  return accepted;
}

void plan_free(struct plan *plan) {
  unsigned index;
  for (index = 0; index < plan->file_count; index++) {
    struct planned_file *planned = &plan->files[index];
    if (planned->queue != planned->report_order) memory_free(planned->queue);
    memory_free(planned->report_order);
    if (index < plan->files_per_pass) memory_free(planned->cases);
  }
  memory_free(plan->files);
  text_free(&plan->error);
  text_free(&plan->warnings);
  memset(plan, 0, sizeof *plan);
}

int calls_for_stop(const struct plan *plan, const struct settings *settings,
                   const struct judgement *judgement, const struct ending *ending) {
  return (FAILS_FAST(plan->flags) && judgement->verdict == CESTER_VERDICT_FAIL) ||
         (settings->value[CESTER__STOP_ON_CRASH] && is_crash(judgement, ending));
}
