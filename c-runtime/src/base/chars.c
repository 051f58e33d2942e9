/* Reading C strings. */
#include "chars.h"

#include <string.h>

static int compare_by_loop(const char *a, const char *b) {
  for (; *a && *a == *b; a++) b++;
  return (unsigned char)*a - (unsigned char)*b;
}

/* On a board, a loop is several hundred bytes smaller than the C library's tuned comparison. */
OFTEN_CALLED int compare_strings(const char *a, const char *b) {
  return PLATFORM_HAS_PROCESSES ? strcmp(a, b) : compare_by_loop(a, b);
}

OFTEN_CALLED int equal(const char *a, const char *b) { return compare_strings(a, b) == 0; }

int starts_with(const char *text, const char *prefix) {
  for (; *prefix && *prefix == *text; prefix++) text++;
  return !*prefix;
}

OFTEN_CALLED static size_t span(const char *text, const char *set, int in_set) {
  const char *at = text;
  for (; *at; at++) {
    const char *member = set;
    while (*member && *member != *at) member++;
    if ((*member != '\0') != in_set) break;
  }
  return (size_t)(at - text);
}

size_t span_of(const char *text, const char *set) { return span(text, set, 1); }

size_t span_until(const char *text, const char *set) { return span(text, set, 0); }

size_t line_length(const char *bytes, size_t size) {
  size_t length = 0;
  while (length < size && bytes[length] != '\n') length++;
  return length;
}

const char *find_last(const char *text, char letter) {
  const char *found = NULL;
  for (; *text; text++) {
    if (*text == letter) found = text;
  }
  return found;
}

const char *after_spaces(const char *text) { return text + span_of(text, " "); }

OFTEN_CALLED const char *next_field(const char *field) { return field + strlen(field) + 1; }

const char *base_name(const char *path) {
  const char *base = path;
  for (; *path; path++) {
    if (*path == '/' || (PLATFORM_HAS_BACKSLASH_PATHS && *path == '\\')) base = path + 1;
  }
  return base;
}

int is_digit(char letter) { return letter >= '0' && letter <= '9'; }

int is_lower_case(char letter) { return letter >= 'a' && letter <= 'z'; }

int is_letter(char letter) { return is_lower_case(letter) || (letter >= 'A' && letter <= 'Z'); }

int is_name_char(char letter) { return is_letter(letter) || is_digit(letter) || letter == '_'; }

static unsigned digit_value(char letter) {
  if (is_digit(letter)) return (unsigned)(letter - '0');
  return is_letter(letter) ? (unsigned)((letter | ' ') - 'a' + 10) : 99u;
}

const char *read_number(const char *text, unsigned base, unsigned long limit,
                        unsigned long *number) {
  const char *at = text;
  unsigned digit;
  for (*number = 0; (digit = digit_value(*at)) < base; at++) {
    if (digit > limit || *number > (limit - digit) / base) return NULL;
    *number = *number * base + digit;
  }
  return at == text ? NULL : at;
}

OFTEN_CALLED unsigned field_number(const char *field) {
  unsigned number = 0;
  for (; *field; field++) number = number * 10 + (unsigned)(*field - '0');
  return number;
}

size_t utf8_length(const char *bytes, size_t size) {
  const unsigned char *at = (const unsigned char *)bytes;
  size_t length = at[0] < 0x80 ? 1 : at[0] < 0xC2 ? 0 : at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
  unsigned long point = at[0] & (0xFFu >> (length + 1));
  size_t index;
  if (length < 2) return length;
  if (length > size || at[0] > 0xF4) return 0;
  for (index = 1; index < length; index++) {
    if ((at[index] & 0xC0) != 0x80) return 0;
    point = point << 6 | (at[index] & 0x3F);
  }
  if (length == 3 && (point < 0x800 || (point >= 0xD800 && point < 0xE000) || point >= 0xFFFE)) {
    return 0;
  }
  return length == 4 && (point < 0x10000 || point > 0x10FFFF) ? 0 : length;
}

int has_word(const char *list, const char *word, size_t length) {
  while (*list) {
    size_t size = span_until(list, " ");
    if (size == length && memcmp(list, word, length) == 0) return 1;
    list = after_spaces(list + size);
  }
  return 0;
}
