/* Reads and compares values of any type, given the description of that type which the build made.
 */
#include "typed_values.h"

#include "../protocol/site.h"
#include "scalars.h"

#include <string.h>

#define TWO_TO_THE_64 18446744073709551616.0L

/* These follow a layout in its table. */
struct member_row {
  unsigned name, type, offset;
  /* A bit-field starts this many bits after `offset`. Any other member has a `bit_size` of 0. */
  unsigned bit_offset, bit_size;
};
struct enumerator_row {
  /* A negative value is in two's complement. */
  unsigned name, low, high;
};

static const void *rows_of(const struct cester__layout *type) { return type + 1; }

ALWAYS_INLINED const void *follow_offset(const unsigned *word) { return word + (int)*word; }

struct typed_value typed_at(const struct cester__layout *type, const volatile void *address) {
  struct typed_value value = {NULL, NULL, 0, 0, 0};
  value.type = type;
  value.bytes = (const unsigned char *)address;
  return value;
}

int has_parts(struct typed_value value) {
  return value.type->kind == CESTER__STRUCT || value.type->kind == CESTER__ARRAY;
}

struct typed_value part_of(struct typed_value value, size_t index) {
  const void *rows = rows_of(value.type);
  if (value.type->kind == CESTER__ARRAY) {
    value.type = (const struct cester__layout *)follow_offset((const unsigned *)rows);
    value.bytes += index * value.type->size;
  } else {
    const struct member_row *member = (const struct member_row *)rows + index;
    value.type = (const struct cester__layout *)follow_offset(&member->type);
    value.bytes += member->offset;
    value.bit_offset = member->bit_offset;
    value.bit_size = member->bit_size;
  }
  return value;
}

const char *part_name(struct typed_value value, size_t index) {
  const struct member_row *members = (const struct member_row *)rows_of(value.type);
  return value.type->kind == CESTER__ARRAY ? "" : (const char *)follow_offset(&members[index].name);
}

const char *enumerator_name(const struct cester__layout *type, struct integer number) {
  const struct enumerator_row *row = (const struct enumerator_row *)rows_of(type);
  cester__uwide bits = number.is_negative ? ~number.low + 1 : number.low;
  unsigned left;
  /* An unsigned enum has no negative value, even one with the same bits. */
  if (number.high || (number.is_negative && type->kind != CESTER__SIGNED)) return NULL;
  for (left = type->count; left > 0; left--, row++) {
    if (((cester__uwide)row->high << 32 | row->low) == bits) {
      return (const char *)follow_offset(&row->name);
    }
  }
  return NULL;
}

int holds_integer(struct typed_value value) {
  return value.type->kind == CESTER__SIGNED || value.type->kind == CESTER__UNSIGNED;
}

int holds_text(struct typed_value value) {
  return value.type->kind == CESTER__TEXT_POINTER || value.type->kind == CESTER__TEXT_ARRAY;
}

/* Bit 0 is the least significant of the value's `width` bits. */
static unsigned bit_of(struct typed_value value, unsigned width, unsigned bit) {
  const unsigned one = 1;
  int is_little_endian = *(const unsigned char *)&one;
  unsigned at = value.bit_offset + (is_little_endian ? bit : width - 1 - bit);
  return (value.bytes[at / 8] >> (is_little_endian ? at % 8 : 7 - at % 8)) & 1u;
}

/* The `count` bits from `first` on, where `count` is at most 64. */
static cester__uwide bits_of(struct typed_value value, unsigned width, unsigned first,
                             unsigned count) {
  cester__uwide bits = 0;
  unsigned whole;
  /* The commonest sizes are worth reading in one step. */
  if (!value.bit_size && width == 8 * sizeof bits) {
    memcpy(&bits, value.bytes, sizeof bits);
  } else if (!value.bit_size && width == 8 * sizeof whole) {
    memcpy(&whole, value.bytes, sizeof whole);
    bits = whole;
  } else {
    while (count-- > 0) bits = bits << 1 | bit_of(value, width, first + count);
  }
  return bits;
}

struct integer read_integer(struct typed_value value) {
  const cester__uwide ones = ~(cester__uwide)0;
  unsigned width = value.bit_size ? value.bit_size : 8 * (unsigned)value.type->size;
  struct integer number;
  number.is_negative = value.type->kind == CESTER__SIGNED && bit_of(value, width, width - 1);
  number.low = bits_of(value, width, 0, width < 64 ? width : 64);
  number.high = width > 64 ? bits_of(value, width, 64, width - 64) : 0;
  if (!number.is_negative) return number;
  /* The sign is extended to 128 bits, and the whole is then negated. */
  if (width < 64) number.low |= ones << width;
  if (width < 128) number.high |= width > 64 ? ones << (width - 64) : ones;
  number.low = ~number.low + 1;
  number.high = ~number.high + (number.low == 0);
  return number;
}

/* A member of a packed struct may be misaligned, so values are copied out. */
long double read_real(struct typed_value value) {
  union {
    float single;
    double twice;
    long double extended;
  } real;
  size_t size = value.type->size;
  memcpy(&real, value.bytes, size);
  return size == sizeof(float) ? real.single : size == sizeof(double) ? real.twice : real.extended;
}

void *read_pointer(struct typed_value value) {
  void *pointer;
  memcpy(&pointer, value.bytes, sizeof pointer);
  return pointer;
}

struct text_span read_text(struct typed_value value) {
  int is_array = value.type->kind == CESTER__TEXT_ARRAY;
  struct text_span span;
  span.start = is_array ? (const char *)value.bytes : (const char *)read_pointer(value);
  span.limit = is_array ? value.type->size : (size_t)-1;
  return span;
}

char span_char(struct text_span span, size_t index) {
  return index < span.limit ? span.start[index] : '\0';
}

size_t common_length(struct text_span a, struct text_span b) {
  size_t length = 0;
  while (span_char(a, length) && span_char(a, length) == span_char(b, length)) length++;
  return length;
}

static int texts_equal(struct text_span a, struct text_span b) {
  size_t length;
  if (!a.start || !b.start) return a.start == b.start;
  length = common_length(a, b);
  return span_char(a, length) == span_char(b, length);
}

/* Such an array can only be meant as text: it is not empty, it has no control bytes but white
 * space, and it is padded with zeros. */
static int is_plain_text(struct typed_value array) {
  size_t at, size = array.type->size;
  for (at = 0; at < size && array.bytes[at]; at++) {
    unsigned byte = array.bytes[at];
    if (byte == 0x7F || (byte < ' ' && (byte < '\t' || byte > '\r'))) return 0;
  }
  if (at == 0) return 0;
  while (at < size && !array.bytes[at]) at++;
  return at == size;
}

int compare_as_bytes(struct typed_value a, struct typed_value b) {
  return a.type->kind == CESTER__TEXT_ARRAY && b.type->kind == CESTER__TEXT_ARRAY &&
         !is_plain_text(a) && !is_plain_text(b);
}

static size_t longer_size(struct typed_value a, struct typed_value b) {
  return a.type->size > b.type->size ? a.type->size : b.type->size;
}

/* The shorter array is taken to be padded with zeros. */
size_t common_bytes(struct typed_value a, struct typed_value b) {
  struct text_span first = read_text(a), second = read_text(b);
  size_t at = 0, size = longer_size(a, b);
  while (at < size && span_char(first, at) == span_char(second, at)) at++;
  return at;
}

static int integers_equal(struct integer a, struct integer b) {
  return a.is_negative == b.is_negative && a.high == b.high && a.low == b.low;
}

/* Converting the integer to a real could round it, so the real is converted to an integer. */
static int real_equals_integer(long double real, struct integer number) {
  long double magnitude = real < 0 ? -real : real, rest;
  struct integer whole;
  if (order_of_reals(magnitude, TWO_TO_THE_64 * TWO_TO_THE_64) != ORDER_LESS) return 0;
  whole.is_negative = real < 0;
  whole.high = (cester__uwide)(magnitude / TWO_TO_THE_64);
  rest = magnitude - (long double)whole.high * TWO_TO_THE_64;
  whole.low = (cester__uwide)rest;
  return (long double)whole.low == rest && integers_equal(whole, number);
}

int typed_equal(struct typed_value a, struct typed_value b) {
  size_t index;
  if (compare_as_bytes(a, b)) return common_bytes(a, b) == longer_size(a, b);
  if (holds_text(a) && holds_text(b)) return texts_equal(read_text(a), read_text(b));
  switch (a.type->kind) {
    case CESTER__SIGNED:
    case CESTER__UNSIGNED:
      return holds_integer(b) ? integers_equal(read_integer(a), read_integer(b))
                              : real_equals_integer(read_real(b), read_integer(a));
    case CESTER__REAL:
      return holds_integer(b) ? real_equals_integer(read_real(a), read_integer(b))
                              : order_of_reals(read_real(a), read_real(b)) == ORDER_EQUAL;
    case CESTER__STRUCT:
    case CESTER__ARRAY:
      for (index = 0; index < a.type->count; index++) {
        if (!typed_equal(part_of(a, index), part_of(b, index))) return 0;
      }
      return 1;
    case CESTER__UNION:
    case CESTER__OPAQUE: return memcmp(a.bytes, b.bytes, a.type->size) == 0;
    default: return read_pointer(a) == read_pointer(b);
  }
}
