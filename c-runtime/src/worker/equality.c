/* The functions behind `cester_assert_eq` and `cester_assert_ne`. */
#include "../base/config.h"

#include "../assert/description.h"
#include "../assert/typed_text.h"
#include "../assert/typed_values.h"
#include "../base/text.h"
#include "../protocol/site.h"
#include "failures.h"
#include "worker.h"

#include <string.h>

CESTER__API int cester__are_equal(const struct cester__layout *a_type, const volatile void *a,
                                  const struct cester__layout *b_type, const volatile void *b) {
  return typed_equal(typed_at(a_type, a), typed_at(b_type, b));
}

/* It is a macro so that `needs_description` sees the address in the test that called. */
#define CHECK_EQUALITY(site, a, b)                                   \
  do {                                                               \
    int passed = typed_equal(a, b) == wants_equality(site);          \
    if (needs_description(passed, site)) report(passed, site, a, b); \
  } while (0)

static void report(int passed, const char *site, struct typed_value a, struct typed_value b) {
  struct description description = EMPTY_DESCRIPTION;
  describe_equality(&description, site, a, b);
  record_assertion(passed, site, &description);
}

CESTER__API void cester__check_equality(const char *site, const struct cester__layout *a_type,
                                        const volatile void *a, const struct cester__layout *b_type,
                                        const volatile void *b) {
  CHECK_EQUALITY(site, typed_at(a_type, a), typed_at(b_type, b));
}

/* A note has one of these for each of its types. */
struct noted_type {
  unsigned layout;
  /* It is an array, and not a vector, so an operand arrives as a pointer to it. */
  unsigned decays;
};

/* The top byte of an entry tells it from whatever else may lie there. */
#define ENTRY_TAG 0xF9u

ALWAYS_INLINED static const struct noted_type *note_at(size_t entry) {
  const unsigned *word = (const unsigned *)entry;
  if (*word >> 24 != ENTRY_TAG) {
    struct text site = EMPTY_TEXT;
    text_current_site(this_worker(), &site);
    record_misuse(this_worker(), text_string(&site),
                  "a value has no type, because its function has no debugging information");
    text_free(&site);
    abandon_case(this_worker());
  }
  return (const struct noted_type *)(const void *)(word + (*word & 0xFFFFFF));
}

CESTER__API const struct cester__layout *cester__noted_layout(size_t entry) {
  return (const struct cester__layout *)follow_offset(&note_at(entry)->layout);
}

/* `own` is room for a layout that only this operand has. */
static struct typed_value noted_operand(const struct noted_type *noted,
                                        const volatile void *address, long length,
                                        struct cester__layout *own) {
  const struct cester__layout *type = (const struct cester__layout *)follow_offset(&noted->layout);
  struct typed_value value = typed_at(type, address), pointer = value;
  if (!noted->decays) return value;
  value.bytes = (const unsigned char *)read_pointer(pointer);
  if (type->kind != CESTER__TEXT_ARRAY) return value;
  *own = *type;
  own->size = (unsigned)(length < 0 ? -length : length);
  value.type = pointer.type = own;
  /* With no length it is text, as is a literal that has no NUL inside it. */
  if (length == 0 || length == CESTER__UNKNOWN_LENGTH ||
      (length < 0 && strlen((const char *)value.bytes) + 1 == own->size)) {
    own->kind = CESTER__TEXT_POINTER;
    return pointer;
  }
  return value;
}

/* Whether the operands are equal integers of one size and sign, which is the usual pass. */
ALWAYS_INLINED static int are_same_integers(const struct noted_type *note, const volatile void *a,
                                            const volatile void *b) {
  const struct cester__layout *a_type =
      (const struct cester__layout *)follow_offset(&note[0].layout);
  const struct cester__layout *b_type =
      (const struct cester__layout *)follow_offset(&note[1].layout);
  unsigned at;
  if (a_type->kind > CESTER__UNSIGNED || a_type->kind != b_type->kind ||
      a_type->size != b_type->size)
    return 0;
  for (at = 0; at < a_type->size; at++) {
    if (((const volatile char *)a)[at] != ((const volatile char *)b)[at]) return 0;
  }
  return 1;
}

CESTER__API OFTEN_CALLED void cester__noted_equality(const char *site, size_t entry,
                                                     const volatile void *a, long a_length,
                                                     const volatile void *b, long b_length) {
  const struct noted_type *note = note_at(entry);
  struct cester__layout a_layout, b_layout;
  struct typed_value left, right;
  if (PLATFORM_HAS_PROCESSES && are_same_integers(note, a, b) &&
      is_quiet_pass(site[0] & ORDER_EQUAL, site))
    return;
  left = noted_operand(&note[0], a, a_length, &a_layout);
  right = noted_operand(&note[1], b, b_length, &b_layout);
  CHECK_EQUALITY(site, left, right);
}

CESTER__API void cester__show_value(const struct cester__layout *type, const volatile void *value,
                                    char *buffer, size_t size) {
  struct text text = EMPTY_TEXT;
  text_typed(&text, typed_at(type, value));
  if (text.size < size) size = text.size + 1;
  memcpy(buffer, text_string(&text), size - 1);
  buffer[size - 1] = '\0';
  text_free(&text);
}

CESTER__API void cester__check_shown(const char *site, const char *a, const char *b) {
  struct description description = EMPTY_DESCRIPTION;
  int passed = !a;
  if (!needs_description(passed, site)) return;
  if (passed) {
    text_call(&description.summary, site);
  } else {
    quote_operands(&description, wants_equality(site), a, b);
  }
  record_assertion(passed, site, &description);
}
