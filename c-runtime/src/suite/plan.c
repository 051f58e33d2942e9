/* Lays out a run: a group for each pass over each chosen file, and the order of its cases. */

static const char *reason_not_to_run(const struct entry *entry) {
  if (entry->unregistered) return "not registered by main";
  if (entry->kind == KIND_TODO || (entry->kind == KIND_SKIP && !flags.run_skipped)) return "";
  return wishes_of(entry->test)->skip_reason;
}

static void add_entry(struct group *group, struct definition *test, enum kind kind) {
  struct entry *entry = &group->entries[group->entry_count++];
  entry->test = test;
  entry->kind = kind == KIND_SKIP || kind == KIND_TODO ? kind : KIND_TEST;
  entry->path = test->path;
  entry->line = test->line;
  entry->selected = 1;
}

/* A case that `main` left out has a target all the same, which has to say why it ran nothing. */
static void add_unregistered(struct group *group) {
  struct test_file *file = group->file;
  char *registered = (char *)must_zero(file->case_count, 1);
  unsigned index;
  for (index = 0; index < file->registered_count; index++) {
    registered[file->registered[index].test - file->cases] = 1;
  }
  for (index = 0; index < file->case_count; index++) {
    if (registered[index]) continue;
    add_entry(group, &file->cases[index], KIND_SKIP);
    group->entries[group->entry_count - 1].unregistered = 1;
  }
  free_own(registered);
}

static void fill_group(struct group *group, struct test_file *file,
                       const struct settings *settings) {
  unsigned index;
  group->file = file;
  group->settings = *settings;
  group->entries =
      (struct entry *)must_zero(file->case_count + file->registered_count, sizeof(struct entry));
  for (index = 0; !file->manual && index < file->case_count; index++) {
    add_entry(group, &file->cases[index], file->cases[index].kind);
  }
  for (index = 0; index < file->registered_count; index++) {
    add_entry(group, file->registered[index].test, file->registered[index].kind);
    group->entries[index].path = file->registered[index].path;
    group->entries[index].line = file->registered[index].line;
  }
  if (file->manual && flags.only_case) add_unregistered(group);
}

/* Stands in for a target whose case the preprocessor left out. */
static void fill_absent_group(struct group *group, const struct settings *settings) {
  static const struct cester__unit unit = {"", "", "", 0, NULL};
  static struct test_file file;
  static struct definition test;
  const char *colon = strrchr(flags.only_case, ':'), *dot = strchr(flags.only_case, '.');
  const char *split = colon ? colon : dot ? dot : flags.only_case + strlen(flags.only_case);
  test.path = must_copy(flags.only_case, (size_t)(split - flags.only_case));
  test.name = *split ? split + 1 : split;
  test.text = "";
  file.unit = &unit;
  file.id = colon ? id_of(test.path) : test.path;
  file.cases = &test;
  file.case_count = 1;
  wish_apply(&file, test.name, CESTER__WISH_SKIP, 0, 0, "not compiled in this configuration");
  fill_group(group, &file, settings);
  if (flags.filter) narrow(group, 1, flags.filter, 0, 0);
  if (flags.shard > 0) group->entries[0].selected = 0;
}

/* The same on every platform, so that a printed seed repeats an order anywhere. */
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

static const struct entry *ranked_entries;

static int by_rank(const void *a, const void *b) {
  unsigned left = *(const unsigned *)a, right = *(const unsigned *)b;
  unsigned left_rank = ranked_entries[left].selected, right_rank = ranked_entries[right].selected;
  if (left_rank != right_rank) return left_rank < right_rank ? -1 : 1;
  return left < right ? -1 : 1;
}

static void order_group(struct group *group, unsigned long *state) {
  unsigned index, count = 0;
  group->selected_count = count_selected(group);
  group->queue = group->shown = (unsigned *)must_zero(group->selected_count, sizeof(unsigned));
  for (index = 0; index < group->entry_count; index++) {
    if (group->entries[index].selected) group->shown[count++] = index;
  }
  if (flags.shuffle && !may_share_state(group->file)) {
    shuffle(group->shown, count, state);
  } else if (flags.names) {
    group->queue = (unsigned *)must_copy((const char *)group->shown, count * sizeof(unsigned));
    ranked_entries = group->entries;
    qsort(group->queue, count, sizeof(unsigned), by_rank);
  }
  plan.case_count += count;
  if (group->entry_count > plan.longest_file) plan.longest_file = group->entry_count;
}

static void repeat_groups(struct group *chosen, unsigned count) {
  unsigned *order = (unsigned *)must_zero(count, sizeof *order);
  unsigned long state = flags.seed;
  unsigned pass, index;
  plan.file_count = count;
  plan.groups = (struct group *)must_zero((size_t)count * flags.repeat, sizeof *plan.groups);
  for (index = 0; index < count; index++) order[index] = index;
  for (pass = 0; pass < flags.repeat; pass++) {
    if (flags.shuffle) shuffle(order, count, &state);
    for (index = 0; index < count; index++) {
      struct group *group = &plan.groups[plan.group_count++];
      *group = chosen[order[index]];
      if (pass > 0) {
        group->entries = (struct entry *)must_copy((const char *)group->entries,
                                                   group->entry_count * sizeof(struct entry));
      }
      order_group(group, &state);
    }
  }
  free_own(order);
}

static void plan_free(void) {
  while (plan.group_count > 0) {
    struct group *group = &plan.groups[--plan.group_count];
    if (group->queue != group->shown) free_own(group->queue);
    free_own(group->shown);
    free_own(group->entries);
    free_own(group->folder);
    text_free(&group->environment);
  }
  free_own(plan.groups);
  memset(&plan, 0, sizeof plan);
}

static int plan_make(const struct settings *settings) {
  struct group *groups = (struct group *)must_zero(catalog.file_count + 1, sizeof *groups);
  unsigned count = catalog.file_count, kept = 0, index;
  int status, absent;
  plan_free();
  for (index = 0; index < count; index++)
    fill_group(&groups[index], &catalog.files[index], settings);
  absent = flags.only_case && flags.if_built && !select_target(groups, count);
  status = select_entries(groups, count);
  if (absent) fill_absent_group(&groups[count++], settings);
  for (index = 0; index < count; index++) {
    /* The ALL fixtures of a file with no cases run too, when the run is of everything. */
    int whole_of_none = groups[index].entry_count == 0 && !is_narrowed();
    if (status == GO_ON && (count_selected(&groups[index]) > 0 || whole_of_none)) {
      groups[kept++] = groups[index];
    } else {
      free_own(groups[index].entries);
    }
  }
  repeat_groups(groups, kept);
  free_own(groups);
  return status;
}
