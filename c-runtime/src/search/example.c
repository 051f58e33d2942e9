/* The order of examples, and their stored text. */
#include "example.h"

#include "../base/chars.h"
#include "../base/text.h"

#include <string.h>

#if PLATFORM_FORKS
#define SIGN_BIT ((cester__uwide)1 << 63)
/* Every whole number below this is a double. Those rank first, and then the rest by their size. */
#define WHOLE_RANKS ((cester__uwide)1 << 53)
#define FORMAT_VERSION "v1"

void copy_example(struct example *to, const struct example *from) {
  to->count = from->count;
  to->element_count = from->element_count;
  memcpy(to->draws, from->draws, from->count * sizeof *from->draws);
  memcpy(to->elements, from->elements, from->element_count * sizeof *from->elements);
}

cester__wide simplest_integer(const struct draw *draw) {
  return draw->least.integer > 0  ? draw->least.integer
         : draw->most.integer < 0 ? draw->most.integer
                                  : 0;
}

int is_below_simplest(const struct draw *draw) {
  /* A double's sign is that of its bits. */
  return draw->value.integer < (draw->kind == DRAW_INT ? simplest_integer(draw) : 0);
}

cester__uwide scalar_rank(const struct draw *draw) {
  cester__uwide bits = (cester__uwide)draw->value.integer;
  union scalar size;
  if (draw->kind == DRAW_INT) {
    bits -= (cester__uwide)simplest_integer(draw);
    return is_below_simplest(draw) ? 0 - bits : bits;
  }
  size.integer = (cester__wide)(bits & ~SIGN_BIT);
  if (size.real < (double)WHOLE_RANKS && (double)(cester__uwide)size.real >= size.real)
    return (cester__uwide)size.real;
  return WHOLE_RANKS + (cester__uwide)size.integer;
}

void set_scalar_rank(struct draw *draw, cester__uwide rank, int is_below) {
  if (draw->kind == DRAW_INT) {
    draw->value.integer =
        (cester__wide)((cester__uwide)simplest_integer(draw) + (is_below ? 0 - rank : rank));
    return;
  }
  draw->value.integer = (cester__wide)(rank - WHOLE_RANKS);
  if (rank < WHOLE_RANKS) draw->value.real = (double)rank;
  if (is_below && rank) draw->value.real = -draw->value.real;
}

/* ASCII is turned so that it starts at `a`, which is easier to read than a control character. */
unsigned element_rank(enum draw_kind kind, unsigned element) {
  return kind == DRAW_TEXT && element < 128 ? (element + 128 - 'a') % 128 : element;
}

unsigned element_of_rank(enum draw_kind kind, unsigned rank) {
  return kind == DRAW_TEXT && rank < 128 ? (rank + 'a') % 128 : rank;
}

#define RETURN_IF_DIFFERENT(a, b) \
  if ((a) != (b)) return (a) < (b)

int is_simpler(const struct example *a, const struct example *b) {
  unsigned index, at;
  RETURN_IF_DIFFERENT(a->count, b->count);
  for (index = 0; index < a->count; index++) {
    const struct draw *left = &a->draws[index], *right = &b->draws[index];
    RETURN_IF_DIFFERENT(left->kind, right->kind);
    RETURN_IF_DIFFERENT(left->length, right->length);
    for (at = 0; at < left->length; at++) {
      RETURN_IF_DIFFERENT(element_rank(left->kind, a->elements[left->first + at]),
                          element_rank(left->kind, b->elements[right->first + at]));
    }
    if (IS_SEQUENCE(left)) continue;
    RETURN_IF_DIFFERENT(scalar_rank(left), scalar_rank(right));
    RETURN_IF_DIFFERENT(is_below_simplest(left), is_below_simplest(right));
  }
  return 0;
}

int is_text_character(unsigned character) {
  return character > 0 && character <= 0x10FFFF && (character < 0xD800 || character > 0xDFFF);
}

unsigned encoded_size(enum draw_kind kind, unsigned element) {
  return kind == DRAW_BYTES || element < 0x80 ? 1 : element < 0x800 ? 2 : element < 0x10000 ? 3 : 4;
}

void put_sequence(struct text *out, const struct example *example, const struct draw *draw) {
  static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
  const unsigned *element = example->elements + draw->first, *end = element + draw->length;
  for (; element < end; element++) {
    unsigned more = encoded_size(draw->kind, *element) - 1;
    text_char(out, (char)(leads[more] | *element >> 6 * more));
    while (more-- > 0) text_char(out, (char)(0x80 | (*element >> 6 * more & 0x3F)));
  }
}

static void write_draw(struct text *out, const struct example *example, const struct draw *draw) {
  static const char *const prefixes[] = {" ", " d:", " b:", " t:"};
  const unsigned *element = example->elements + draw->first, *end = element + draw->length;
  text_put(out, prefixes[draw->kind]);
  if (draw->kind == DRAW_INT) text_signed(out, draw->value.integer);
  if (draw->kind == DRAW_DOUBLE) {
    text_hex(out, (size_t)((cester__uwide)draw->value.integer >> 32), 8);
    text_hex(out, (size_t)(draw->value.integer & 0xFFFFFFFFu), 8);
  }
  for (; element < end; element++) {
    if (draw->kind == DRAW_BYTES) {
      text_hex(out, *element, 2);
    } else if (*element < 128 && is_name_char((char)*element)) {
      text_char(out, (char)*element);
    } else {
      text_char(out, '%');
      text_hex(out, *element, 1);
      text_char(out, ';');
    }
  }
}

void write_example(struct text *out, const struct example *example) {
  unsigned index;
  text_put(out, FORMAT_VERSION);
  for (index = 0; index < example->count; index++) write_draw(out, example, &example->draws[index]);
}

/* Each of these gives the rest of the text, or null if it is not what was wanted. */

static const char *read_hex_digits(const char *at, unsigned count, cester__uwide *value) {
  for (*value = 0; count > 0; count--, at++) {
    char digit[2] = {0, 0};
    unsigned long one;
    digit[0] = *at;
    if (!read_number(digit, 16, 15, &one)) return NULL;
    *value = *value << 4 | one;
  }
  return at;
}

static const char *read_stored_integer(const char *at, cester__wide *value) {
  int is_negative = *at == '-';
  cester__uwide size = 0, limit = SIGN_BIT - !is_negative;
  if (!is_digit(*(at += is_negative))) return NULL;
  for (; is_digit(*at); at++) {
    if (size > (limit - (unsigned)(*at - '0')) / 10) return NULL;
    size = size * 10 + (unsigned)(*at - '0');
  }
  *value = (cester__wide)(is_negative ? 0 - size : size);
  return at;
}

static const char *read_element(const char *at, enum draw_kind kind, unsigned *element) {
  cester__uwide byte = 0;
  unsigned long character = (unsigned char)*at;
  if (kind == DRAW_BYTES) {
    at = read_hex_digits(at, 2, &byte);
    *element = (unsigned)byte;
    return at;
  }
  if (*at == '%') {
    at = read_number(at + 1, 16, 0x10FFFF, &character);
    if (!at || *at != ';') return NULL;
  } else if (!is_name_char(*at)) {
    return NULL;
  }
  *element = (unsigned)character;
  return is_text_character(*element) ? at + 1 : NULL;
}

static const char *read_draw(const char *at, struct example *example, struct draw *draw) {
  cester__uwide bits = 0;
  memset(draw, 0, sizeof *draw);
  draw->first = example->element_count;
  draw->kind = starts_with(at, "d:")   ? DRAW_DOUBLE
               : starts_with(at, "b:") ? DRAW_BYTES
               : starts_with(at, "t:") ? DRAW_TEXT
                                       : DRAW_INT;
  if (draw->kind == DRAW_INT) return read_stored_integer(at, &draw->value.integer);
  at += 2;
  if (draw->kind == DRAW_DOUBLE) at = read_hex_digits(at, 16, &bits);
  draw->value.integer = (cester__wide)bits;
  for (; IS_SEQUENCE(draw) && at && *at && *at != ' '; draw->length++) {
    if (example->element_count == ELEMENT_LIMIT) return NULL;
    at = read_element(at, draw->kind, &example->elements[example->element_count++]);
  }
  return at;
}

int read_example(const char *text, struct example *example) {
  const char *at = starts_with(text, FORMAT_VERSION) ? text + strlen(FORMAT_VERSION) : NULL;
  example->count = example->element_count = 0;
  while (at && *at == ' ' && example->count < DRAW_LIMIT)
    at = read_draw(at + 1, example, &example->draws[example->count++]);
  return at && !*at;
}
#endif
