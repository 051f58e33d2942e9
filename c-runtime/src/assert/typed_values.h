/* Reads and compares values of any type, given the description of that type which the build made.
 */
#ifndef CESTER__ASSERT_TYPED_VALUES_H
#define CESTER__ASSERT_TYPED_VALUES_H

#include "../base/config.h"

struct typed_value {
  const struct cester__layout *type;
  const unsigned char *bytes;
  /* These are 0 unless the value is a bit-field. */
  unsigned bit_offset;
  unsigned bit_size;
  /* Its integers are shown in hexadecimal too. */
  int shows_hex;
};

/* Holds an integer of any type, signed or not, of up to 128 bits. */
struct integer {
  int is_negative;
  /* The two halves of its magnitude. */
  cester__uwide high;
  cester__uwide low;
};

/* A null pointer has null `start`. The text need not end in a NUL. */
struct text_span {
  const char *start;
  size_t limit;
};

/* Follows a word of a table that refers to another place in that table. */
INTERNAL const void *follow_offset(const unsigned *word);

INTERNAL struct typed_value typed_at(const struct cester__layout *type,
                                     const volatile void *address);
/* Whether it is a struct or an array, and so has `type->count` parts. */
INTERNAL int has_parts(struct typed_value value);
INTERNAL struct typed_value part_of(struct typed_value value, size_t index);
/* It is empty for an element, and for an anonymous struct, whose members count as the outer one's.
 */
INTERNAL const char *part_name(struct typed_value value, size_t index);
/* Gives null if no enumerator of the type has that value. */
INTERNAL const char *enumerator_name(const struct cester__layout *type, struct integer number);

INTERNAL int holds_integer(struct typed_value value);
INTERNAL int holds_text(struct typed_value value);
INTERNAL struct integer read_integer(struct typed_value value);
INTERNAL long double read_real(struct typed_value value);
INTERNAL void *read_pointer(struct typed_value value);
INTERNAL struct text_span read_text(struct typed_value value);

/* The character at `index`, which is NUL at the limit. */
INTERNAL char span_char(struct text_span span, size_t index);
/* The index at which two texts differ, or at which both end. */
INTERNAL size_t common_length(struct text_span a, struct text_span b);

/* Whether two values are arrays of `char` that may hold binary data, so that every byte counts. */
INTERNAL int compare_as_bytes(struct typed_value a, struct typed_value b);
/* The index at which two such arrays differ, or else the size of the longer. */
INTERNAL size_t common_bytes(struct typed_value a, struct typed_value b);

/* The values must be of one type, or both numbers, both texts or both pointers. */
INTERNAL int typed_equal(struct typed_value a, struct typed_value b);

#endif
