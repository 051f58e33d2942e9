/* The typed assertions, such as `cester_assert_int_eq`, convert both operands to their type before
 * they compare. These functions do that, and warn when the conversion changes the answer. */
#include "../assert/numbers.h"
#include "../assert/scalars.h"
#include "../base/chars.h"
#include "../base/text.h"
#include "../protocol/site.h"
#include "assertions.h"
#include "failures.h"
#include "worker.h"

/* Frees both texts. An assertion in a loop is warned about only once. */
static void warn_of_conversion(const char *site, struct text *a, struct text *b) {
  static const char *last_warned;
  if (site != last_warned) {
    record_warning(this_worker(), site,
                   "cester_assert_%s converts %s and %s to its own type, which changes the answer; "
                   "use an assertion of the operands' type",
                   site_field(site, SITE_MACRO), text_string(a), text_string(b));
  }
  last_warned = site;
  text_free(a);
  text_free(b);
}

/* `passed` is the answer for the converted operands. */
RARELY_CALLED static void review_integers(const char *site, cester__wide a, cester__wide b,
                                          int passed) {
  struct text a_text = EMPTY_TEXT, b_text = EMPTY_TEXT;
  if (!IS_FULL_BUILD || !COMPARISON_HOLDS(a, b, site) == !passed) return;
  text_signed(&a_text, a);
  text_signed(&b_text, b);
  warn_of_conversion(site, &a_text, &b_text);
}

RARELY_CALLED static void review_reals(const char *site, long double a, long double b, int passed) {
  struct text a_text = EMPTY_TEXT, b_text = EMPTY_TEXT;
  if (!IS_FULL_BUILD || !reals_compare(a, b, site) == !passed) return;
  text_reals(&a_text, &b_text, a, b, 'd');
  warn_of_conversion(site, &a_text, &b_text);
}

/* A value above the largest signed one must be converted as unsigned. */
static cester__wide without_fraction(long double value) {
  return value < 0 ? (cester__wide)value : (cester__wide)(cester__uwide)value;
}

static int is_whole(long double value) {
  cester__wide whole = without_fraction(value);
  return value < 0 ? value == whole : value == (cester__uwide)whole;
}

ALWAYS_INLINED static cester__wide converted(cester__wide value, char type) {
  switch (type) {
    case TYPE_SCHAR: return (signed char)value;
    case TYPE_UCHAR: return (unsigned char)value;
    case TYPE_SHORT: return (short)value;
    case TYPE_USHORT: return (unsigned short)value;
    case TYPE_INT: return (int)value;
    case TYPE_UINT: return (unsigned)value;
    case TYPE_LONG: return (long)value;
    case TYPE_ULONG: return (cester__wide)(unsigned long)value;
    default: return value;
  }
}

/* With their top bits flipped, signed values have the same order as unsigned ones. */
ALWAYS_INLINED static int integers_compare(cester__wide a, cester__wide b, const char *site) {
  cester__uwide flip = (cester__uwide)!NEEDS_UWIDE(site[1]) << 63;
  cester__uwide left = (cester__uwide)a ^ flip, right = (cester__uwide)b ^ flip;
  return COMPARISON_HOLDS(left, right, site);
}

OFTEN_CALLED NEVER_INLINED static void assert_integers(cester__wide a, cester__wide b,
                                                       const char *site, const void *caller) {
  cester__wide left = converted(a, site[1]), right = converted(b, site[1]);
  int passed = integers_compare(left, right, site);
  if (left != a || right != b) review_integers(site, a, b, passed);
  if (!is_quiet_pass(passed, site)) record_integers(passed, site, left, right, caller);
}

/* A bound for the values that converting to the type is sure to leave as they are. */
ALWAYS_INLINED static unsigned largest_unchanged(char type) {
  if (IS_CHARACTER(type)) return 0x7F;
  return type == TYPE_SHORT || type == TYPE_USHORT ? 0x7FFF : ~0u >> 1;
}

/* Most operands need no converting: equal values stay equal in any type, and small ones fit. */
CESTER__API OFTEN_CALLED void cester__check_integers(cester__wide a, cester__wide b,
                                                     const char *site) {
  if (IS_FULL_BUILD && USUALLY(a == b)) {
    if (is_quiet_pass(site[0] & ORDER_EQUAL, site)) return;
  } else if (IS_FULL_BUILD && (cester__uwide)(a | b) <= largest_unchanged(site[1])) {
    if (is_quiet_pass(site[0] & (a < b ? ORDER_LESS : ORDER_GREATER), site)) return;
  }
  assert_integers(a, b, site, RETURN_ADDRESS());
}

CESTER__API void cester__check_truncated(long double a, long double b, const char *site) {
  cester__wide whole_a = without_fraction(a), whole_b = without_fraction(b);
  if (!is_whole(a) || !is_whole(b)) {
    review_reals(site, a, b,
                 integers_compare(converted(whole_a, site[1]), converted(whole_b, site[1]), site));
  }
  assert_integers(whole_a, whole_b, site, RETURN_ADDRESS());
}

/* The copies are volatile because an x87 register would otherwise keep the extra digits. They are
 * widened again before the calls, because tcc miscompiles that conversion in an argument. */
#define DEFINE_REAL_CHECK(Type)                                                              \
  CESTER__API void cester__check_as_##Type(const char *site, long double a, long double b) { \
    volatile Type rounded_a = (Type)a, rounded_b = (Type)b;                                  \
    long double left = rounded_a, right = rounded_b;                                         \
    if (left != a || right != b) review_reals(site, a, b, reals_compare(left, right, site)); \
    assert_reals(site, left, right, RETURN_ADDRESS());                                       \
  }

DEFINE_REAL_CHECK(float)
DEFINE_REAL_CHECK(double)

CESTER__API int cester__relation_holds(const char *op, long double a, long double b,
                                       int otherwise) {
  if (equal(op, "==")) return a == b;
  if (equal(op, "!=")) return a != b;
  if (equal(op, "<")) return a < b;
  if (equal(op, "<=")) return a <= b;
  if (equal(op, ">")) return a > b;
  return equal(op, ">=") ? a >= b : otherwise;
}
