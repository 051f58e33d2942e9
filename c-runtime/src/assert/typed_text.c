/* Writes values of any type as text, and says in which fields two of them differ. */
#include "typed_text.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../protocol/details.h"
#include "../protocol/site.h"
#include "constants.h"
#include "description.h"
#include "scalars.h"
#include "strings.h"
#include "typed_values.h"

#include <string.h>

/* About this many characters of one value are shown. */
#define SHOWN_LENGTH 120
#define SHOWN_BYTES 32
#define SHOWN_DIFFERENCES 50
#define WHY_BYTES "neither array is plain text, so every byte counts, and byte %u differs"

static void text_escaped(struct text *text, char letter, char quote) {
  static const char plain[] = "\n\t\r\\", escapes[] = "ntr\\";
  const char *special = letter ? strchr(plain, letter) : NULL;
  if (special || letter == quote) {
    text_char(text, '\\');
    text_char(text, special ? escapes[special - plain] : quote);
  } else {
    text_integer(text, letter, 'c');
  }
}

static void text_quoted(struct text *text, struct text_span span) {
  size_t at = 0;
  if (!span.start) {
    text_put(text, "NULL");
    return;
  }
  text_char(text, '"');
  while (at < SHOWN_LENGTH && span_char(span, at)) {
    size_t length = utf8_length(span.start + at, span.limit - at);
    if (length > 1) {
      text_add(text, span.start + at, length);
    } else {
      text_escaped(text, span.start[at], '"');
    }
    at += length > 1 ? length : 1;
  }
  text_put(text, span_char(span, at) ? "\"..." : "\"");
}

void text_byte_list(struct text *text, const unsigned char *bytes, size_t size) {
  size_t at;
  text_char(text, '<');
  for (at = 0; at < size && at < SHOWN_BYTES; at++) {
    if (at) text_char(text, ' ');
    text_hex(text, bytes[at], 2);
  }
  text_put(text, at < size ? " ...>" : ">");
}

static void text_magnitude(struct text *text, struct integer number) {
  int shift;
  if (!number.high) {
    text_unsigned(text, number.low);
    return;
  }
  text_put(text, "0x");
  for (shift = 112; shift >= 0; shift -= 16) {
    text_hex(text, (size_t)((shift >= 64 ? number.high : number.low) >> shift % 64 & 0xFFFF), 4);
  }
}

/* A negative value is shown in two's complement, at the width of its type. */
static void text_in_hex(struct text *text, struct integer number, unsigned size) {
  cester__uwide bits = number.is_negative ? ~number.low + 1 : number.low;
  int shift = size < 8 ? 8 * (int)size - 4 : 60;
  while (shift > 0 && !(bits >> shift & 15)) shift -= 4;
  text_put(text, " (0x");
  for (; shift >= 0; shift -= 4) text_hex(text, (size_t)(bits >> shift & 15), 1);
  text_char(text, ')');
}

/* `style` is the type whose enumerators name the value, or which makes it a character. */
static void text_styled(struct text *text, struct typed_value value,
                        const struct cester__layout *style) {
  struct integer number = read_integer(value);
  const char *name = enumerator_name(style, number);
  if (name) {
    text_put(text, name);
    return;
  }
  if (number.is_negative) text_char(text, '-');
  text_magnitude(text, number);
  if (value.shows_hex && !number.high) {
    text_in_hex(text, number, value.type->size);
  } else if (style->is_character && !number.is_negative && !number.high && number.low < 0x7F) {
    text_put(text, " ('");
    text_escaped(text, (char)number.low, '\'');
    text_put(text, "')");
  }
}

static void text_within(struct text *text, struct typed_value value, size_t limit);

static void text_parts(struct text *text, struct typed_value value, size_t limit) {
  size_t index;
  text_char(text, '{');
  for (index = 0; index < value.type->count; index++) {
    const char *name = part_name(value, index);
    if (index) text_put(text, ", ");
    if (text->size >= limit) {
      text_put(text, "...");
      break;
    }
    if (*name) text_format(text, ".%s = ", name);
    text_within(text, part_of(value, index), limit);
  }
  text_char(text, '}');
}

/* No further part of the value is begun once the text has `limit` characters. */
static void text_within(struct text *text, struct typed_value value, size_t limit) {
  struct text unused = EMPTY_TEXT;
  switch ((enum cester__kind)value.type->kind) {
    case CESTER__SIGNED:
    case CESTER__UNSIGNED: text_styled(text, value, value.type); break;
    case CESTER__REAL:
      text_reals(text, &unused, read_real(value), read_real(value), 'd');
      text_free(&unused);
      break;
    case CESTER__POINTER:
      if (read_pointer(value)) {
        text_pointer(text, read_pointer(value));
      } else {
        text_put(text, "NULL");
      }
      break;
    case CESTER__TEXT_POINTER:
    case CESTER__TEXT_ARRAY: text_quoted(text, read_text(value)); break;
    case CESTER__STRUCT:
    case CESTER__ARRAY: text_parts(text, value, limit); break;
    case CESTER__UNION: text_byte_list(text, value.bytes, value.type->size); break;
    case CESTER__OPAQUE: text_put(text, "..."); break;
  }
}

void text_typed(struct text *text, struct typed_value value) {
  text_within(text, value, text->size + SHOWN_LENGTH);
}

/* In C, `PAID` and `'a'` are of type `int`, so such an operand is shown in the other's style. */
static const struct cester__layout *style_of(struct typed_value value, struct typed_value other) {
  return value.type->count || value.type->is_character ? value.type : other.type;
}

/* A `char` pointer that is compared with another kind of pointer need not point to text. */
static void text_pair(struct text *a_text, struct text *b_text, struct typed_value a,
                      struct typed_value b) {
  a.shows_hex = b.shows_hex = a.shows_hex || b.shows_hex;
  if (compare_as_bytes(a, b)) {
    text_byte_list(a_text, a.bytes, a.type->size);
    text_byte_list(b_text, b.bytes, b.type->size);
  } else if (a.type->kind == CESTER__REAL && b.type->kind == CESTER__REAL) {
    text_reals(a_text, b_text, read_real(a), read_real(b), 'd');
  } else if (holds_integer(a) && holds_integer(b)) {
    text_styled(a_text, a, style_of(a, b));
    text_styled(b_text, b, style_of(b, a));
  } else {
    if (a.type->kind == CESTER__POINTER) b.type = a.type;
    if (b.type->kind == CESTER__POINTER) a.type = b.type;
    text_typed(a_text, a);
    text_typed(b_text, b);
  }
}

/* Two long values may look alike once they are cut short. */
static void text_first_difference(struct text *text, struct typed_value a, struct typed_value b) {
  size_t at = 0;
  if (holds_text(a) && holds_text(b)) {
    at = common_length(read_text(a), read_text(b));
  } else if (a.type->kind == CESTER__UNION) {
    while (a.bytes[at] == b.bytes[at]) at++;
  }
  if (at) text_format(text, " (they first differ at byte %u)", (unsigned)at);
}

struct differences {
  struct text *lines;
  /* The prefix, and then the way to the part in hand. */
  struct text path;
  unsigned count;
};

static void add_difference(struct differences *found, struct typed_value a, struct typed_value b) {
  struct text a_text = EMPTY_TEXT, b_text = EMPTY_TEXT;
  text_pair(&a_text, &b_text, a, b);
  if (compare_as_bytes(a, b)) {
    text_format(&b_text, " (" WHY_BYTES ")", (unsigned)common_bytes(a, b));
  } else if (equal(text_string(&a_text), text_string(&b_text))) {
    text_first_difference(&b_text, a, b);
  }
  add_context(found->lines, "%s: %s != %s", text_string(&found->path), text_string(&a_text),
              text_string(&b_text));
  text_free(&a_text);
  text_free(&b_text);
}

static void find_differences(struct differences *found, struct typed_value a,
                             struct typed_value b) {
  size_t index, length = found->path.size;
  if (typed_equal(a, b)) return;
  if (!has_parts(a)) {
    if (found->count++ < SHOWN_DIFFERENCES) add_difference(found, a, b);
    return;
  }
  for (index = 0; index < a.type->count; index++) {
    if (a.type->kind == CESTER__ARRAY) {
      text_format(&found->path, "[%u]", (unsigned)index);
    } else if (*part_name(a, index)) {
      text_format(&found->path, ".%s", part_name(a, index));
    }
    find_differences(found, part_of(a, index), part_of(b, index));
    found->path.data[found->path.size = length] = '\0';
  }
}

void add_differences(struct text *lines, const char *prefix, struct typed_value a,
                     struct typed_value b) {
  struct differences found = {NULL, EMPTY_TEXT, 0};
  found.lines = lines;
  text_put(&found.path, prefix);
  find_differences(&found, a, b);
  if (found.count > SHOWN_DIFFERENCES) {
    add_context(lines, "%s... and %u more differences", prefix, found.count - SHOWN_DIFFERENCES);
  }
  text_free(&found.path);
}

static void text_unquoted(struct text *text, struct text_span span) {
  text_add(text, span.start, common_length(span, span));
}

int wants_equality(const char *site) { return !(site[0] & ORDER_NONE); }

void describe_equality(struct description *description, const char *site, struct typed_value a,
                       struct typed_value b) {
  struct text a_text = EMPTY_TEXT, b_text = EMPTY_TEXT;
  int is_text = holds_text(a) && holds_text(b) && !compare_as_bytes(a, b);
  if (is_text && read_text(a).start && read_text(b).start) {
    text_unquoted(&a_text, read_text(a));
    text_unquoted(&b_text, read_text(b));
    describe_strings(description, site, SITE_A, text_string(&a_text), text_string(&b_text), 0);
  } else {
    int swap = second_is_expected(site);
    a.shows_hex =
        is_written_in_hex(site_field(site, SITE_A)) || is_written_in_hex(site_field(site, SITE_B));
    text_pair(swap ? &b_text : &a_text, swap ? &a_text : &b_text, a, b);
    if (has_parts(a)) add_differences(&description->context, "  ", a, b);
    if (compare_as_bytes(a, b) && !typed_equal(a, b)) {
      add_context(&description->context, "  " WHY_BYTES, (unsigned)common_bytes(a, b));
    }
    quote_operands(description, wants_equality(site), text_string(&a_text), text_string(&b_text));
  }
  text_free(&a_text);
  text_free(&b_text);
}
