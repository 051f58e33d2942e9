/* Chooses the cases of a run: a build system's target, then the user's patterns, then the shard. */

#define EACH_ENTRY(group, entry)                        \
  for (group = groups; group < groups + count; group++) \
    for (entry = group->entries; entry < group->entries + group->entry_count; entry++)

static int is_narrowed(void) {
  return flags.names || flags.filter || flags.only_case || flags.unlisted || flags.shard > 0;
}

/* `*` is any text and `?` any one byte. */
static int glob_matches(const char *pattern, const char *text) {
  const char *star = NULL, *resume = NULL;
  while (*text) {
    if (*pattern == '*') {
      star = ++pattern;
      resume = text;
    } else if (*pattern == '?' || *pattern == *text) {
      pattern++;
      text++;
    } else if (star) {
      pattern = star;
      text = ++resume;
    } else {
      return 0;
    }
  }
  return !pattern[strspn(pattern, "*")];
}

/* A pattern may give the name, the id or the test name, and may stop before a row's label. */
static int pattern_matches(const char *pattern, const struct test_file *file, const char *name) {
  static struct text full;
  const char *suite = this_suite()->name;
  size_t starts[3], length = strlen(pattern), index;
  int is_glob = strpbrk(pattern, "*?") != NULL;
  text_clear(&full);
  text_format(&full, "%s.%s.%s", suite, file->id, name);
  starts[0] = full.size - strlen(name);
  starts[1] = strlen(suite) + 1;
  starts[2] = 0;
  for (index = 0; index < 3; index++) {
    const char *text = full.data + starts[index];
    /* The suite's name has to be spelt out, or `s*` and `*.t*` would match through it. */
    if (index == 2 && strncmp(pattern, text, starts[1]) != 0) break;
    if (is_glob ? glob_matches(pattern, text) : equal(pattern, text)) return 1;
    if (strncmp(text, pattern, length) == 0 && text[length] == '.' &&
        text + length > full.data + starts[0]) {
      return 1;
    }
  }
  return 0;
}

/* A cheap test that spares most cases of a large binary from `pattern_matches`. */
static int may_match(const char *pattern, const char *name) {
  size_t length = strlen(pattern), size = strlen(name);
  return (size <= length && equal(pattern + length - size, name)) || strchr(name, '.');
}

static unsigned edit_distance(const char *a, const char *b) {
  unsigned row[65], across;
  size_t width = strlen(b) < 64 ? strlen(b) : 64, down;
  for (across = 0; across <= width; across++) row[across] = across;
  for (down = 0; a[down]; down++) {
    unsigned diagonal = row[0]++;
    for (across = 1; across <= width; across++) {
      unsigned best = diagonal + (a[down] != b[across - 1]);
      diagonal = row[across];
      if (row[across] + 1 < best) best = row[across] + 1;
      row[across] = row[across - 1] + 1 < best ? row[across - 1] + 1 : best;
    }
  }
  return row[width];
}

static int refuse_selection(struct group *groups, unsigned count, const char *wanted) {
  struct text id = {NULL, 0, 0}, nearest = {NULL, 0, 0};
  unsigned best = (unsigned)-1;
  struct group *group;
  struct entry *entry;
  EACH_ENTRY(group, entry) {
    unsigned distance;
    text_clear(&id);
    text_format(&id, "%s.%s", group->file->id, entry->test->name);
    distance = edit_distance(wanted, strchr(wanted, '.') ? id.data : entry->test->name);
    if (distance >= best || entry->unregistered) continue;
    best = distance;
    text_clear(&nearest);
    text_format(&nearest, "did you mean `%s`? ", id.data);
  }
  print_error("no case matches `%s`\n  help: %s--cester-list shows every case", wanted,
              text_string(&nearest));
  text_free(&id);
  text_free(&nearest);
  return 1;
}

/* Takes one item from a list that is split at commas and colons. Returns the rest, or null. */
static const char *next_item(const char *list, struct text *item) {
  size_t length;
  list += strspn(list, ",: ");
  length = strcspn(list, ",:");
  text_clear(item);
  text_add(item, list, length);
  return length ? list + length : NULL;
}

/* Marks, in `mark`, the entries that `pattern` matches. Returns whether there were any. */
static int mark_matches(struct group *groups, unsigned count, const char *pattern, unsigned rank) {
  int is_glob = strpbrk(pattern, "*?") != NULL, any = 0;
  struct group *group;
  struct entry *entry;
  EACH_ENTRY(group, entry) {
    const char *name = entry->test->name;
    if (entry->unregistered || (!is_glob && !may_match(pattern, name))) continue;
    if (!pattern_matches(pattern, group->file, name)) continue;
    any = 1;
    if (rank == 0) entry->selected = 0;
    if (entry->selected && !entry->mark) entry->selected = rank;
    entry->mark = 1;
  }
  return any;
}

static void narrow(struct group *groups, unsigned count, const char *list, int exclude, int warn) {
  struct text item = {NULL, 0, 0};
  struct group *group;
  struct entry *entry;
  unsigned rank = 0;
  while ((list = next_item(list, &item)) != NULL) {
    char *dash = strchr(item.data, '-');
    if (exclude || dash == item.data) {
      mark_matches(groups, count, item.data + (dash == item.data), 0);
    } else if (mark_matches(groups, count, item.data, ++rank)) {
      continue;
    } else if (dash) {
      /* GoogleTest's form: what follows the dash is left out, to the end of the list. */
      *dash = '\0';
      mark_matches(groups, count, item.data, rank);
      mark_matches(groups, count, dash + 1, 0);
      exclude = 1;
    } else if (warn) {
      run_warning("the test case '%s' was not found! ", item.data);
    }
  }
  EACH_ENTRY(group, entry) {
    if (rank > 0 && !entry->mark) entry->selected = 0;
    entry->mark = 0;
  }
  text_free(&item);
}

/* A target is `<file id>.<name>` or `<source>:<name>`. Gives the name if it is of this file. */
static const char *name_in_target(const char *target, const struct test_file *file) {
  size_t id = strlen(file->id), source = strlen(file->unit->source);
  if (starts_with(target, file->unit->source) && target[source] == ':') return target + source + 1;
  return starts_with(target, file->id) && target[id] == '.' ? target + id + 1 : NULL;
}

static int select_target(struct group *groups, unsigned count) {
  struct group *group;
  struct entry *entry;
  int any = 0;
  for (group = groups; group < groups + count; group++) {
    const char *name = name_in_target(flags.only_case, group->file);
    for (entry = group->entries; entry < group->entries + group->entry_count; entry++) {
      entry->selected = name && equal(name, entry->test->name);
      any |= (int)entry->selected;
    }
  }
  return any;
}

static int drop_listed(struct group *groups, unsigned count) {
  struct text line = {NULL, 0, 0};
  struct group *group;
  struct entry *entry;
  FILE *list = fopen(flags.unlisted, "r");
  int letter;
  if (!list) return 0;
  do {
    if ((letter = getc(list)) != '\n' && letter != EOF) {
      text_char(&line, (char)letter);
      continue;
    }
    for (group = groups; line.size && group < groups + count; group++) {
      const char *name = name_in_target(line.data, group->file);
      struct definition **found;
      if (name && cases_named(group->file, name, &found) && equal(found[0]->name, name)) {
        found[0]->listed = 1;
      }
    }
    text_clear(&line);
  } while (letter != EOF);
  EACH_ENTRY(group, entry) {
    if (entry->test->listed) entry->selected = 0;
  }
  text_free(&line);
  fclose(list);
  return 1;
}

static unsigned count_selected(const struct group *group) {
  unsigned index, total = 0;
  for (index = 0; index < group->entry_count; index++) total += group->entries[index].selected != 0;
  return total;
}

static unsigned give_to_lightest(unsigned *loads, unsigned weight) {
  unsigned lightest = 0, index;
  for (index = 1; index < flags.shard_count; index++) {
    if (loads[index] < loads[lightest]) lightest = index;
  }
  loads[lightest] += weight;
  return lightest;
}

struct bundle {
  struct group *group;
  unsigned weight;
};

static int heaviest_first(const void *a, const void *b) {
  const struct bundle *left = (const struct bundle *)a, *right = (const struct bundle *)b;
  if (left->weight != right->weight) return left->weight > right->weight ? -1 : 1;
  return left->group < right->group ? -1 : 1;
}

/* Files that share state go first, whole and heaviest first. Single cases then level the shards. */
static void keep_shard(struct group *groups, unsigned count) {
  unsigned *loads = (unsigned *)must_zero(flags.shard_count, sizeof *loads);
  struct bundle *bundles = (struct bundle *)must_zero(count, sizeof *bundles);
  unsigned index;
  for (index = 0; index < count; index++) {
    bundles[index].group = &groups[index];
    if (may_share_state(groups[index].file)) bundles[index].weight = count_selected(&groups[index]);
  }
  qsort(bundles, count, sizeof *bundles, heaviest_first);
  for (index = 0; index < count; index++) {
    const struct bundle *bundle = &bundles[index];
    struct entry *entry = bundle->group->entries;
    unsigned shard = give_to_lightest(loads, bundle->weight);
    for (; entry < bundle->group->entries + bundle->group->entry_count; entry++) {
      if (entry->selected && !bundle->weight) shard = give_to_lightest(loads, 1);
      if (shard != flags.shard) entry->selected = 0;
    }
  }
  free_own(bundles);
  free_own(loads);
}

static int select_entries(struct group *groups, unsigned count) {
  /* A build system gives the user's patterns to every target, so most will have nothing to run. */
  int by_hand = !flags.only_case && !flags.unlisted;
  unsigned index, total = 0;
  if (flags.only_case && !select_target(groups, count) && !flags.if_built) {
    return refuse_selection(groups, count, flags.only_case);
  }
  if (flags.unlisted && !drop_listed(groups, count)) {
    print_error("cannot read %s: %s", flags.unlisted, strerror(errno));
    return 1;
  }
  if (flags.names) narrow(groups, count, flags.names, 0, by_hand);
  if (flags.excluded) narrow(groups, count, flags.excluded, 1, 0);
  for (index = 0; index < count; index++) total += count_selected(&groups[index]);
  if (by_hand && total == 0 && flags.names) return refuse_selection(groups, count, flags.names);
  if (by_hand && total == 0 && flags.excluded) {
    print_error("--cester-exclude=%s leaves no case to run", flags.excluded);
    return 1;
  }
  if (by_hand && total == 0) run_warning("this binary has no test cases");
  if (flags.filter) narrow(groups, count, flags.filter, 0, by_hand);
  if (flags.shard_count > 1) keep_shard(groups, count);
  return GO_ON;
}
