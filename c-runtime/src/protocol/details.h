/* Detail lines explain a verdict. In a buffer, each line is a kind, its text and a NUL. */
#ifndef CESTER__PROTOCOL_DETAILS_H
#define CESTER__PROTOCOL_DETAILS_H

#include "../base/config.h"
#include "../base/text.h"
#include "../platform/stack.h"

enum line_kind {
  /* A line of the dialect, which starts with a tag such as `AssertionError`. */
  LINE_DETAIL = 'd',
  /* The same, for a case that did not return. */
  LINE_CRASH = 'c',
  /* More about the line before it. Reports show it only if the case failed. */
  LINE_CONTEXT = 'x',
  /* Addresses of code, which the supervisor turns into context lines. The text is an `enum
   * stack_role`, a line number, the addresses in hexadecimal, `|` and a path. */
  LINE_STACK = 's'
};

enum stack_role {
  /* Where a case crashed or was stuck. */
  STACK_OF_ENDING = 'e',
  /* The calls that led to a failure. The path and line are those of its assertion, if it has one.
   */
  STACK_OF_FAILURE = 'f',
  STACK_OF_ALLOCATION = 'a',
  /* The call that freed a block, and a later one that had no right to. */
  STACK_OF_RELEASE = 'r',
  STACK_OF_WRONG_RELEASE = 'w',
  /* The call that a sweep made to fail. */
  STACK_OF_FAULT = 'i'
};

/* Starts a line with `TAG FILE:LINE: `. From verbosity level 4, FILE is the whole path. */
INTERNAL void begin_detail(struct text *lines, enum line_kind kind, const char *tag,
                           const char *path, unsigned line, int level);
INTERNAL void end_line(struct text *lines);
/* Adds a whole context line. The format is that of `text_format`. */
INTERNAL void add_context(struct text *lines, const char *format, ...);
/* Adds the line that IDEs turn into a link. They show nothing but that line, so it repeats the
 * message of the detail line, which must come just before it. */
INTERNAL void add_link(struct text *lines, const char *path, unsigned line);
/* Appends the lines as plain text, each with a newline. */
INTERNAL void join_lines(struct text *out, const char *lines, size_t size, int with_context);
/* From now on, stacks come from a spawned worker in which the supervisor's address `to` is `from`.
 * Their frames in shared libraries are left out, since each of those has moved by its own amount.
 */
INTERNAL void relocate_stacks(const char *from, const char *to);
/* Adds a LINE_STACK of these return addresses. `site` may be null. */
INTERNAL void add_stack(struct text *lines, enum stack_role role, void *const *frames,
                        unsigned depth, const char *site);
/* The number of frames that are the user's, given the progress's `entry_frame`. */
INTERNAL unsigned user_depth(const struct stack *stack, const void *entry_frame);

#endif
