/* Writes numbers and pointers as text. */
#include "scalars.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../platform/stack.h"
#include "../protocol/site.h"
#include "decimal.h"

#include <stdio.h>
#include <string.h>

void text_integer(struct text *text, cester__wide value, char style) {
  unsigned char letter = (unsigned char)value;
  if (NEEDS_UWIDE(style)) {
    text_unsigned(text, (cester__uwide)value);
  } else if (!IS_CHARACTER(style)) {
    text_signed(text, value);
  } else if (letter >= ' ' && letter < 0x7F) {
    text_char(text, (char)letter);
  } else {
    text_put(text, "\\x");
    text_hex(text, letter, 2);
  }
}

enum order order_of_reals(long double a, long double b) {
  if (is_not_a_number(a) || is_not_a_number(b)) return ORDER_NONE;
  return a < b ? ORDER_LESS : a > b ? ORDER_GREATER : ORDER_EQUAL;
}

/* The dialect's form is used unless it would hide a difference or the size of a number. */
void text_reals(struct text *a_text, struct text *b_text, long double a, long double b,
                char style) {
  size_t a_start = a_text->size, b_start = b_text->size;
  int digits = 6, too_wide = a > 1e20 || a < -1e20 || b > 1e20 || b < -1e20;
  char conversion = style == 'L' || too_wide ? 'e' : 'f';
  do {
    a_text->size = a_start;
    b_text->size = b_start;
    text_decimal(a_text, a, conversion, digits);
    text_decimal(b_text, b, conversion, digits);
    conversion = 'g';
    digits = digits < 9 ? 9 : digits < 17 ? 17 : digits + 4;
  } while ((a < b || a > b) && equal(a_text->data + a_start, b_text->data + b_start) &&
           digits < 44);
}

/* Suites compare this text with what their own `%p` gives. A board is spared the cost of
 * `snprintf`. */
void text_address(struct text *text, const volatile void *pointer) {
#if PLATFORM_HAS_PROCESSES
  char shown[40];
  snprintf(shown, sizeof shown, "%p", (void *)pointer);
  text_put(text, shown);
#else
  text_put(text, "0x");
  text_hex(text, (size_t)pointer, 1);
#endif
}

void text_pointer(struct text *text, const volatile void *pointer) {
  text_address(text, pointer);
  if (pointer) platform_name_address(text, (const void *)pointer);
}

long double real_at(const void *value, size_t size) {
  if (size == sizeof(float)) return *(const float *)value;
  return size == sizeof(double) ? *(const double *)value : *(const long double *)value;
}

static cester__wide integer_at(const void *value, size_t size, int type) {
  short half;
  int whole;
  cester__wide wide;
  if (size == 1) return type == 'u' ? *(const unsigned char *)value : *(const signed char *)value;
  if (size == sizeof half) {
    memcpy(&half, value, size);
    return type == 'u' ? (cester__wide)(unsigned short)half : half;
  }
  if (size == sizeof whole) {
    memcpy(&whole, value, size);
    return type == 'u' ? (cester__wide)(unsigned)whole : whole;
  }
  memcpy(&wide, value, sizeof wide);
  return wide;
}

void text_whole_values(struct text *a_text, struct text *b_text, int type, size_t size,
                       const void *a, const void *b) {
  if (type == 'p') {
    text_pointer(a_text, *(void *const *)a);
    text_pointer(b_text, *(void *const *)b);
  } else if (type && size <= sizeof(cester__wide)) {
    text_integer(a_text, integer_at(a, size, type), (char)type);
    text_integer(b_text, integer_at(b, size, type), (char)type);
  }
}

void text_values(struct text *a_text, struct text *b_text, int type, size_t size, const void *a,
                 const void *b) {
  if (type == 'f') {
    text_reals(a_text, b_text, real_at(a, size), real_at(b, size), 'd');
  } else {
    text_whole_values(a_text, b_text, type, size, a, b);
  }
}
