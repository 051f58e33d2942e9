/* Matches the names of cases against the user's patterns. */
#include "patterns.h"

#include "../base/chars.h"
#include "../base/text.h"

#include <string.h>

/* `*` matches any text, and `?` any one byte. */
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
  return !pattern[span_of(pattern, "*")];
}

void read_pattern(struct pattern *pattern, const char *text) {
  memset(pattern, 0, sizeof *pattern);
  pattern->text = text;
  pattern->length = strlen(text);
  pattern->is_glob = IS_FULL_BUILD && text[span_until(text, "*?")];
}

static int matches_whole_name(struct pattern *pattern, const char *suite, const char *file_id,
                              const char *name) {
  const char *wanted = pattern->text;
  struct text *whole = &pattern->scratch;
  size_t starts[3], length = pattern->length, index;
  text_clear(whole);
  text_format(whole, "%s.%s.%s", suite, file_id, name);
  starts[0] = whole->size - strlen(name);
  starts[1] = strlen(suite) + 1;
  starts[2] = 0;
  for (index = 0; index < 3; index++) {
    const char *text = whole->data + starts[index];
    /* The suite's name has to be spelt out, or `s*` and `*.t*` would match through it. */
    if (index == 2 && !(starts_with(wanted, suite) && wanted[starts[1] - 1] == '.')) break;
    if (IS_FULL_BUILD && pattern->is_glob ? glob_matches(wanted, text) : equal(wanted, text))
      return 1;
    if (starts_with(text, wanted) && text[length] == '.' && text + length > whole->data + starts[0])
      return 1;
  }
  return 0;
}

/* A pattern that is not a glob ends in the case's name, unless that has a row's label. This cheap
 * test rules out most cases of a large binary. */
OFTEN_CALLED int pattern_matches(struct pattern *pattern, const char *suite, const char *file_id,
                                 const char *name) {
  if (IS_FULL_BUILD && !pattern->is_glob && !strchr(name, '.')) {
    size_t size = strlen(name), length = pattern->length;
    if (size > length || memcmp(pattern->text + length - size, name, size) != 0) return 0;
  }
  return matches_whole_name(pattern, suite, file_id, name);
}

unsigned edit_distance(const char *a, const char *b) {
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
