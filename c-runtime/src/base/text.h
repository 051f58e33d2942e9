/* Growing byte buffers. The bytes are always followed by a NUL, and a zeroed buffer is empty. */
#ifndef CESTER__BASE_TEXT_H
#define CESTER__BASE_TEXT_H

#include "config.h"
#include "chars.h"

#include <stdarg.h>

struct text {
  char *data;
  size_t size;
  size_t capacity;
};
#define EMPTY_TEXT \
  { NULL, 0, 0 }

/* Visits each string of a buffer that holds NUL-terminated strings. */
#define EACH_FIELD(field, text)                                                   \
  for (field = (text)->data; (text)->size && field < (text)->data + (text)->size; \
       field = next_field(field))

INTERNAL void text_add(struct text *text, const char *bytes, size_t size);
INTERNAL void text_put(struct text *text, const char *string);
/* Appends the string and its NUL. */
INTERNAL void text_field(struct text *text, const char *string);
/* Appends the pointer itself, to a buffer that is an array of them. */
INTERNAL void text_pointer_item(struct text *text, const char *pointer);
INTERNAL void text_char(struct text *text, char letter);
INTERNAL void text_unsigned(struct text *text, cester__uwide number);
INTERNAL void text_signed(struct text *text, cester__wide number);
/* Appends at least `digits` hexadecimal digits, with no prefix. */
INTERNAL void text_hex(struct text *text, cester__uwide number, int digits);
INTERNAL void text_seconds(struct text *text, double seconds, int decimals);
/* Knows %s, %u and %d. Unlike printf, it gives the same bytes in every locale. */
INTERNAL void text_format(struct text *text, const char *format, ...);
INTERNAL void text_vformat(struct text *text, const char *format, va_list values);
/* The content as a string, which is never null. */
INTERNAL const char *text_string(const struct text *text);
INTERNAL void text_clear(struct text *text);
INTERNAL void text_free(struct text *text);
/* Appends a word so that a POSIX shell reads it back unchanged. */
INTERNAL void text_shell_word(struct text *text, const char *word);

#endif
