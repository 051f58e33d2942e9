/* The typed assertions, such as `cester_assert_int_eq`, convert both operands to their type before
 * they compare. They fail if the comparison holds only because of what that conversion lost. */
#include "../assert/description.h"
#include "../assert/numbers.h"
#include "../assert/scalars.h"
#include "../base/chars.h"
#include "../base/text.h"
#include "../protocol/details.h"
#include "../protocol/site.h"
#include "assertions.h"
#include "failures.h"
#include "worker.h"

/* Any value of a signed or an unsigned type of up to 64 bits. */
struct exact_integer {
  cester__uwide bits;
  int is_negative;
};

#define TWO_TO_THE_63 9223372036854775808.0L

ALWAYS_INLINED static cester__uwide mask_of(char type) {
  if (IS_CHARACTER(type)) return (unsigned char)-1;
  if (type == TYPE_SHORT || type == TYPE_USHORT) return (unsigned short)-1;
  if (type == TYPE_INT || type == TYPE_UINT) return ~0u;
  return type == TYPE_LONG || type == TYPE_ULONG ? ~0ul : ~(cester__uwide)0;
}

static void convert(struct exact_integer *to, const struct exact_integer *value, char type) {
  cester__uwide mask = mask_of(type);
  to->is_negative = IS_SIGNED(type) && (value->bits & mask) > mask >> 1;
  to->bits = to->is_negative ? value->bits | ~mask : value->bits & mask;
}

/* Whether the signed or the unsigned form of the type can hold the value. */
static int keeps_its_bits(const struct exact_integer *value, char type) {
  return value->is_negative ? ~value->bits <= mask_of(type) >> 1 : value->bits <= mask_of(type);
}

static enum order order_of_integers(const struct exact_integer *a, const struct exact_integer *b) {
  if (a->is_negative != b->is_negative) return a->is_negative ? ORDER_LESS : ORDER_GREATER;
  return a->bits < b->bits ? ORDER_LESS : a->bits > b->bits ? ORDER_GREATER : ORDER_EQUAL;
}

/* Whether the comparison holds for the operands as they were written. For `_eq` and `_ne`, the same
 * bits with another sign count as the same value. */
static int holds_as_written(const struct exact_integer written[2], const char *site,
                            int holds_converted) {
  int orders = site[0] & (ORDER_LESS | ORDER_GREATER);
  int asks_for_order = orders == ORDER_LESS || orders == ORDER_GREATER;
  if (!asks_for_order &&
      (written[0].bits == written[1].bits ||
       (keeps_its_bits(&written[0], site[1]) && keeps_its_bits(&written[1], site[1]))))
    return holds_converted;
  return (site[0] & order_of_integers(&written[0], &written[1])) != 0;
}

static void text_exact(struct text *text, const struct exact_integer *value) {
  text_integer(text, (cester__wide)value->bits, value->is_negative ? TYPE_LLONG : TYPE_ULLONG);
}

/* Adds a line such as `the conversion to int turns 2.5 into 2`. `to` is null if there is no result.
 */
static void name_conversion(struct description *description, const char *site,
                            const struct text *from, const struct exact_integer *to) {
  struct text *context = &description->context;
  const char *macro = site_field(site, SITE_MACRO);
  text_char(context, LINE_CONTEXT);
  text_put(context, "  the conversion to ");
  text_add(context, macro, span_until(macro, "_"));
  text_format(context, to ? " turns %s into " : " cannot hold %s", from->data);
  if (to) text_exact(context, to);
  end_line(context);
}

OFTEN_CALLED NEVER_INLINED static void assert_integers(const struct exact_integer written[2],
                                                       const char *site, const void *caller) {
  struct description description = EMPTY_DESCRIPTION;
  struct text shown[2] = {EMPTY_TEXT, EMPTY_TEXT};
  struct exact_integer converted[2];
  int holds, is_changed, side;
  for (side = 0; side < 2; side++) convert(&converted[side], &written[side], site[1]);
  holds = (site[0] & order_of_integers(&converted[0], &converted[1])) != 0;
  is_changed = holds != holds_as_written(written, site, holds);
  if (is_quiet_pass(holds && !is_changed, site) ||
      !count_assertion(holds && !is_changed, site, caller))
    return;
  for (side = 0; side < 2; side++) {
    text_exact(&shown[side], &written[side]);
    if (IS_FULL_BUILD && is_changed &&
        order_of_integers(&written[side], &converted[side]) != ORDER_EQUAL)
      name_conversion(&description, site, &shown[side], &converted[side]);
    /* The summary shows the values for which the comparison does not hold. */
    if (holds && is_changed) continue;
    text_clear(&shown[side]);
    text_integer(&shown[side], (cester__wide)converted[side].bits, site[1]);
  }
  describe_comparison(&description, site, &shown[0], &shown[1]);
  if (!is_changed)
    add_hexadecimal(&description, site, converted[0].bits & mask_of(site[1]),
                    converted[1].bits & mask_of(site[1]));
  record_assertion(holds && !is_changed, site, &description);
}

/* Most operands need no converting: equal values stay equal in any type, and small ones fit. */
CESTER__API OFTEN_CALLED void cester__check_integers(cester__wide a, cester__wide b,
                                                     const char *site, int unsigned_operands) {
  struct exact_integer written[2];
  if (PLATFORM_HAS_PROCESSES && USUALLY(a == b) && (a >= 0 || !unsigned_operands)) {
    if (is_quiet_pass(site[0] & ORDER_EQUAL, site)) return;
  } else if (PLATFORM_HAS_PROCESSES && (cester__uwide)(a | b) <= mask_of(site[1]) >> 1) {
    if (is_quiet_pass(site[0] & (a < b ? ORDER_LESS : ORDER_GREATER), site)) return;
  }
  written[0].bits = (cester__uwide)a;
  written[0].is_negative = a < 0 && !(unsigned_operands & 1);
  written[1].bits = (cester__uwide)b;
  written[1].is_negative = b < 0 && !(unsigned_operands & 2);
  assert_integers(written, site, RETURN_ADDRESS());
}

enum truncation { WHOLE_NUMBER, HAS_FRACTION, OUT_OF_RANGE };

static enum truncation truncate_real(struct exact_integer *whole, long double value) {
  whole->bits = 0;
  whole->is_negative = 0;
  if (order_of_reals(value, 2 * TWO_TO_THE_63) != ORDER_LESS || value < -TWO_TO_THE_63)
    return OUT_OF_RANGE;
  whole->bits = value < 0 ? (cester__uwide)(cester__wide)value : (cester__uwide)value;
  whole->is_negative = value <= -1;
  return (value < 0 ? value == (cester__wide)whole->bits : value == whole->bits) ? WHOLE_NUMBER
                                                                                 : HAS_FRACTION;
}

CESTER__API void cester__check_truncated(long double a, long double b, const char *site,
                                         int unsigned_operands) {
  struct description description = EMPTY_DESCRIPTION;
  struct text shown[2] = {EMPTY_TEXT, EMPTY_TEXT};
  struct exact_integer whole[2], converted[2];
  enum truncation lost[2];
  int passed, side;
  /* An unsigned integer has come by way of `cester__wide`. */
  if (a < 0 && (unsigned_operands & 1)) a += 2 * TWO_TO_THE_63;
  if (b < 0 && (unsigned_operands & 2)) b += 2 * TWO_TO_THE_63;
  for (side = 0; side < 2; side++) {
    lost[side] = truncate_real(&whole[side], side ? b : a);
    convert(&converted[side], &whole[side], site[1]);
  }
  if (lost[0] == WHOLE_NUMBER && lost[1] == WHOLE_NUMBER) {
    assert_integers(whole, site, RETURN_ADDRESS());
    return;
  }
  passed = lost[0] != OUT_OF_RANGE && lost[1] != OUT_OF_RANGE && reals_compare(a, b, site) &&
           (site[0] & order_of_integers(&converted[0], &converted[1]));
  if (!needs_description(passed, site)) return;
  text_reals(&shown[0], &shown[1], a, b, 'd');
  for (side = 0; side < 2; side++) {
    if (lost[side] != WHOLE_NUMBER)
      name_conversion(&description, site, &shown[side],
                      lost[side] == HAS_FRACTION ? &converted[side] : NULL);
  }
  describe_comparison(&description, site, &shown[0], &shown[1]);
  record_assertion(passed, site, &description);
}

/* The copies are volatile because an x87 register would otherwise keep the extra digits. They are
 * widened again before the calls, because tcc miscompiles that conversion in an argument. */
#define DEFINE_REAL_CHECK(Type)                                                              \
  CESTER__API void cester__check_as_##Type(const char *site, long double a, long double b) { \
    volatile Type rounded_a = (Type)a, rounded_b = (Type)b;                                  \
    long double left = rounded_a, right = rounded_b;                                         \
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
