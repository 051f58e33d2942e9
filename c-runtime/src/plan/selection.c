/* Chooses the cases of a run, by setting the rank of the others to zero. */
#include "selection.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "catalog.h"
#include "flags.h"
#include "patterns.h"
#include "planned.h"
#include "shards.h"

#include <string.h>

#define EACH_FILE(planned) \
  for (planned = selection->files; planned < selection->files + selection->file_count; planned++)
#define EACH_CASE(planned, one) \
  EACH_FILE(planned) for (one = planned->cases; one < planned->cases + planned->case_count; one++)

int refuse_selection(const struct selection *selection, const char *wanted) {
  struct text id = EMPTY_TEXT, nearest = EMPTY_TEXT;
  unsigned best = (unsigned)-1;
  struct planned_file *planned;
  struct planned_case *one;
  text_format(selection->error, "no case matches `%s`", wanted);
  if (!IS_FULL_BUILD) return 0;
  EACH_CASE(planned, one) {
    unsigned distance;
    text_clear(&id);
    text_format(&id, "%s.%s", planned->file->id, one->test->name);
    distance = edit_distance(wanted, strchr(wanted, '.') ? id.data : one->test->name);
    if (distance >= best || one->unregistered) continue;
    best = distance;
    text_clear(&nearest);
    text_format(&nearest, "did you mean `%s`? ", id.data);
  }
  text_format(selection->error, "\n  help: %s--cester-list shows every case",
              text_string(&nearest));
  text_free(&id);
  text_free(&nearest);
  return 0;
}

/* Takes one item from a list that is split at commas and colons. Returns the rest, or null. */
static const char *next_item(const char *list, struct text *item) {
  size_t length;
  list += span_of(list, ",: ");
  length = span_until(list, ",:");
  text_clear(item);
  text_add(item, list, length);
  return length ? list + length : NULL;
}

/* Gives `rank` to the cases that match, where 0 leaves them out. Returns whether there were any. */
OFTEN_CALLED static int rank_matches(const struct selection *selection, const char *text,
                                     unsigned rank) {
  struct pattern pattern;
  struct planned_file *planned;
  struct planned_case *one;
  int any = 0;
  read_pattern(&pattern, text);
  EACH_CASE(planned, one) {
    if (one->unregistered ||
        !pattern_matches(&pattern, selection->suite->name, planned->file->id, one->test->name)) {
      continue;
    }
    any = 1;
    if (rank == 0 || (one->rank && !one->matched)) one->rank = rank;
    one->matched = 1;
  }
  text_free(&pattern.scratch);
  return any;
}

static void apply_patterns(const struct selection *selection, const char *list, int exclude,
                           int warn) {
  struct text item = EMPTY_TEXT;
  struct planned_file *planned;
  struct planned_case *one;
  unsigned rank = 0;
  while ((list = next_item(list, &item)) != NULL) {
    char *dash = item.data + span_until(item.data, "-");
    if (exclude || dash == item.data) {
      rank_matches(selection, item.data + (dash == item.data), 0);
    } else if (rank_matches(selection, item.data, ++rank)) {
      continue;
    } else if (IS_FULL_BUILD && *dash) {
      /* In GoogleTest's form, everything from the dash to the end of the list is left out. */
      *dash = '\0';
      rank_matches(selection, item.data, rank);
      rank_matches(selection, dash + 1, 0);
      exclude = 1;
    } else if (warn) {
      text_format(selection->warnings, "the test case '%s' was not found! ", item.data);
      text_char(selection->warnings, '\0');
    }
  }
  EACH_CASE(planned, one) {
    if (rank > 0 && !one->matched) one->rank = 0;
    one->matched = 0;
  }
  text_free(&item);
}

void select_patterns(const struct selection *selection, const char *list, int warn) {
  apply_patterns(selection, list, 0, warn);
}

/* A target is `<file id>.<name>` or `<source>:<name>`. Returns the name if it is in this file. */
static const char *name_in_target(const char *target, const struct test_file *file) {
  size_t id = strlen(file->id), source = strlen(file->unit->source);
  if (starts_with(target, file->unit->source) && target[source] == ':') return target + source + 1;
  return starts_with(target, file->id) && target[id] == '.' ? target + id + 1 : NULL;
}

static int has_case(struct test_file *file, const char *name) {
  unsigned index = 0;
  read_cases(file);
  while (index < file->case_count && !equal(file->cases[index].name, name)) index++;
  return index < file->case_count;
}

struct test_file *file_of_lone_target(const struct catalog *catalog, const struct flags *flags) {
  struct test_file *file, *holder = NULL;
  if (!flags->only_case || flags->names || flags->excluded || flags->filter) return NULL;
  for (file = catalog->files; file < catalog->files + catalog->file_count; file++) {
    const char *name = name_in_target(flags->only_case, file);
    if (!name || !has_case(file, name)) continue;
    if (holder) return NULL;
    holder = file;
  }
  return holder;
}

int select_target(const struct selection *selection) {
  struct planned_file *planned;
  struct planned_case *one;
  int any = 0;
  EACH_FILE(planned) {
    const char *name = name_in_target(selection->flags->only_case, planned->file);
    for (one = planned->cases; one < planned->cases + planned->case_count; one++) {
      one->rank = name && equal(name, one->test->name);
      any |= (int)one->rank;
    }
  }
  return any;
}

/* `listed` has a target on each line. */
static void drop_listed(const struct selection *selection, const char *listed) {
  struct text line = EMPTY_TEXT;
  struct planned_file *planned;
  struct planned_case *one;
  for (; *listed; listed += line.size + (listed[line.size] == '\n')) {
    text_clear(&line);
    text_add(&line, listed, span_until(listed, "\n"));
    EACH_FILE(planned) {
      const char *name = name_in_target(text_string(&line), planned->file);
      struct definition **found;
      if (name && cases_named(planned->file, name, &found) && equal(found[0]->name, name))
        found[0]->listed = 1;
    }
  }
  EACH_CASE(planned, one) {
    if (one->test->listed) one->rank = 0;
  }
  text_free(&line);
}

int select_cases(const struct selection *selection, const char *listed) {
  const struct flags *flags = selection->flags;
  /* A build system gives the user's patterns to every target, so most targets match nothing. */
  int by_hand = !flags->only_case && !flags->unlisted;
  struct planned_file *planned;
  unsigned total = 0;
  if (IS_FULL_BUILD && flags->unlisted) drop_listed(selection, listed);
  if (flags->names) select_patterns(selection, flags->names, by_hand);
  if (IS_FULL_BUILD && flags->excluded) apply_patterns(selection, flags->excluded, 1, 0);
  EACH_FILE(planned) total += count_selected(planned);
  if (by_hand && total == 0) {
    if (flags->names) return refuse_selection(selection, flags->names);
    if (IS_FULL_BUILD && flags->excluded) {
      text_format(selection->error, "--cester-exclude=%s leaves no case to run", flags->excluded);
      return 0;
    }
  }
  if (PLATFORM_HAS_PROCESSES && flags->filter) select_patterns(selection, flags->filter, by_hand);
  if (IS_FULL_BUILD && flags->shard_count > 1)
    keep_shard(selection->files, selection->file_count, flags, selection->suite);
  return 1;
}
