/* Builds and joins detail lines. */
#include "details.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../platform/stack.h"
#include "site.h"

#include <stdarg.h>

void begin_detail(struct text *lines, enum line_kind kind, const char *tag, const char *path,
                  unsigned line, int level) {
  text_char(lines, (char)kind);
  text_format(lines, "%s %s:%u: ", tag, level >= 4 ? path : base_name(path), line);
}

void end_line(struct text *lines) { text_char(lines, '\0'); }

void add_context(struct text *lines, const char *format, ...) {
  va_list values;
  text_char(lines, LINE_CONTEXT);
  va_start(values, format);
  text_vformat(lines, format, values);
  va_end(values);
  end_line(lines);
}

/* Finds what follows `=> ` in a detail line, less its quotes, or else what follows its place. */
static const char *message_of(const char *detail, const char **end) {
  const char *at, *after_place = NULL;
  for (at = detail; *at; at++) {
    if (starts_with(at, "expr => '")) return --*end, at + 9;
    if (starts_with(at, "=> ")) return at + 3;
    if (!after_place && starts_with(at, ": ")) after_place = at + 2;
  }
  return after_place ? after_place : at;
}

void add_link(struct text *lines, const char *path, unsigned line) {
  const char *end = lines->data + lines->size - 1, *message = end;
  struct text copy = EMPTY_TEXT;
  while (message > lines->data && message[-1]) message--;
  message = message_of(message, &end);
  if (end > message && end[-1] == ' ') end--;
  /* The text may move when it grows. */
  text_add(&copy, message, line_length(message, (size_t)(end - message)));
  add_context(lines, "%s:%u: Failure: %s", path, line, text_string(&copy));
  text_free(&copy);
}

void join_lines(struct text *out, const char *lines, size_t size, int with_context) {
  const char *line = lines;
  for (; size && line < lines + size; line = next_field(line)) {
    if (*line && *line != LINE_STACK && (with_context || *line != LINE_CONTEXT))
      text_format(out, "%s\n", line + 1);
  }
}

static struct { size_t from, to; } relocation;

void relocate_stacks(const char *from, const char *to) {
  relocation.from = (size_t)from;
  relocation.to = (size_t)to;
}

/* Returns 0 for an address that is too far from the anchor to be in the program's own file. */
static size_t relocated(const void *frame) {
  const size_t reach = 0x10000000;
  size_t offset = (size_t)frame - relocation.from;
  if (!relocation.to) return (size_t)frame;
  return offset + reach < 2 * reach ? relocation.to + offset : 0;
}

void add_stack(struct text *lines, enum stack_role role, void *const *frames, unsigned depth,
               const char *site) {
  unsigned index;
  if (!PLATFORM_FORKS || depth == 0) return;
  text_char(lines, LINE_STACK);
  text_char(lines, (char)role);
  text_unsigned(lines, site ? site_line(site) : 0);
  for (index = 0; index < depth; index++) {
    if (!relocated(frames[index])) continue;
    text_char(lines, ' ');
    text_hex(lines, relocated(frames[index]), 1);
  }
  text_format(lines, "|%s", site ? site_field(site, SITE_PATH) : "");
  end_line(lines);
}

/* The frame before the entry frame is inside the function that calls the user's code. */
unsigned user_depth(const struct stack *stack, const void *entry_frame) {
  unsigned depth = stack->depth < STACK_LIMIT ? stack->depth : STACK_LIMIT, index;
  for (index = 1; index < depth; index++) {
    if (stack->frames[index] == entry_frame) return index - 1;
  }
  return depth;
}
