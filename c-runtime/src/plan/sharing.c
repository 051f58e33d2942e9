/* Decides whether the cases of a file share a process. */
#include "sharing.h"

#include "../base/chars.h"
#include "../protocol/settings.h"
#include "catalog.h"
#include "flags.h"

#include <string.h>

unsigned long active_kinds(const struct test_file *file, const struct flags *flags) {
  unsigned long kinds = file->kinds;
  if (file->manual) kinds &= file->registered_kinds | ~FIXTURE_KINDS;
  if (flags->single_output) {
    kinds &= ~(KIND_BIT(KIND_OPTIONS) | KIND_BIT(KIND_COMMENT) | KIND_BIT(KIND_BEFORE_ALL) |
               KIND_BIT(KIND_AFTER_ALL));
  }
  return kinds;
}

/* `text` is the name of a case's instance, a space, and a body that the expander has not seen. */
static int assigns_arg(const char *text) {
  size_t length = span_until(text, " ");
  const char *at;
  for (at = text + length; *at; at++) {
    const char *after, *before = at - 1;
    if (strncmp(at, text, length) != 0 || is_name_char(*before)) continue;
    after = after_spaces(at + length);
    if (!starts_with(after, "->") || !starts_with(after = after_spaces(after + 2), "arg")) continue;
    if (is_name_char(after[3])) continue;
    after = after_spaces(after + 3);
    while (before > text + length && *before == ' ') before--;
    if (*before == '&' && before[-1] != '&') return 1;
    if (after[0] == '=' && after[1] != '=') return 1;
  }
  return 0;
}

static int any_assigns_arg(const struct definition *all, unsigned count) {
  unsigned index;
  /* On a board the header keeps no text of a body. */
  for (index = 0; PLATFORM_HAS_PROCESSES && index < count; index++) {
    enum kind kind = all[index].kind;
    int has_body = kind == KIND_TEST || kind == KIND_RANGE || kind == KIND_TABLE;
    if (has_body && *all[index].text && assigns_arg(all[index].text)) return 1;
  }
  return 0;
}

enum mode mode_of(const struct test_file *file, const struct flags *flags, int isolation) {
  int has_fixture = (active_kinds(file, flags) & FIXTURE_KINDS) != 0;
  if (isolation == ISOLATION_OFF) return MODE_SHARED;
  if (isolation == ISOLATION_INDEPENDENT) return has_fixture ? MODE_FORKED : MODE_ISOLATED;
  return has_fixture || (file->kinds & KIND_BIT(KIND_SHARES)) ||
                 any_assigns_arg(file->cases, file->case_count) ||
                 any_assigns_arg(file->blocks, file->block_count)
             ? MODE_SHARED
             : MODE_ISOLATED;
}

int may_share_state(const struct test_file *file, const struct flags *flags,
                    const struct cester__suite *suite) {
  const struct cester__file_id *known = HAS_LINK_STEP ? suite->ids : NULL;
  for (; known && known->source; known++) {
    if (known->id == file->id) return known->may_share_state;
  }
  return mode_of(file, flags, suite->isolate ? ISOLATION_INDEPENDENT : ISOLATION_DEFAULT) ==
         MODE_SHARED;
}
