/* assert/: operands in, a verdict and a description out. */
#include <exotic/cester.h>
#include <float.h>
#include <limits.h>

#include "assert/arrays.h"
#include "assert/constants.h"
#include "assert/decimal.h"
#include "assert/numbers.h"
#include "assert/strings.h"
#include "protocol/details.h"

#define SITE(code, a, b) CESTER__SITE(code, "test", a, b, "")

static struct description description;

static const char *context(void) {
  static struct text out;
  join_lines(&out, description.context.data, description.context.size, 1);
  return text_string(&out);
}

struct operands {
  const char *site;
  int second_is_expected;
};

CESTER_TABLE_CASE(the_expected_operand, struct operands, row) {
  cester_assert_int_eq(row.second_is_expected, second_is_expected(row.site));
}
/* clang-format off */
CESTER_ROW(the_expected_operand, is_first_by_default, SITE("2i", "wanted", "got"), 0)
CESTER_ROW(the_expected_operand, is_first_of_two_literals, SITE("2i", "1", "2"), 0)
CESTER_ROW(the_expected_operand, is_a_number, SITE("2i", "f(1)", "-1.e-3f * 0x1fu"), 1)
CESTER_ROW(the_expected_operand, is_a_string, SITE("2i", "name", "L\"a \\\" b\""), 1)
CESTER_ROW(the_expected_operand, is_a_cast_literal, SITE("2i", "n", "(unsigned char)(size_t)'x'"), 1)
CESTER_ROW(the_expected_operand, is_a_named_constant, SITE("2i", "f()", "ENOENT | UINT64_C(1)"), 1)
CESTER_ROW(the_expected_operand, is_a_size, SITE("2i", "n", "sizeof(struct cart)"), 1)
CESTER_ROW(the_expected_operand, is_a_literal_before_a_name, SITE("2i", "COUNT", "3"), 1)
CESTER_ROW(the_expected_operand, is_no_call_of_a_macro, SITE("2i", "wanted", "SQUARE(3)"), 0)
CESTER_ROW(the_expected_operand, is_no_member, SITE("2i", "wanted", "TABLE[0].size"), 0)
/* clang-format on */

struct comparison {
  const char *site;
  cester__wide a, b;
  const char *summary;
};

CESTER_TABLE_CASE(describes, struct comparison, row) {
  struct text a = EMPTY_TEXT, b = EMPTY_TEXT;
  text_integer(&a, row.a, row.site[1]);
  text_integer(&b, row.b, row.site[1]);
  describe_comparison(&description, row.site, &a, &b);
  cester_assert_str_eq(row.summary, description.summary.data);
}
/* clang-format off */
CESTER_ROW(describes, the_extremes, SITE("2i", "a", "b"), LLONG_MIN, LLONG_MAX, "expected -9223372036854775808, received 9223372036854775807")
CESTER_ROW(describes, unsigned_values, SITE("2u", "a", "0"), -1, 0, "expected 0, received 18446744073709551615")
CESTER_ROW(describes, characters, SITE("2c", "a", "b"), 'a', '\n', "expected a, received \\x0a")
CESTER_ROW(describes, a_bound_on_the_right, SITE("3i", "a", "5"), 9, 5, "expected value to be lesser than or equal to 5, received 9")
CESTER_ROW(describes, a_bound_on_the_left, SITE("3i", "9", "b"), 9, 5, "expected value to be greater than or equal to 9, received 5")
/* clang-format on */

static void agrees_with_printf(long double value) {
  static struct text ours;
  static const int precisions[] = {1, 6, 9, 17, 37};
  for (const char *conversion = value > -1e15 && value < 1e15 ? "egf" : "eg"; *conversion;
       conversion++) {
    for (int index = 0; index < 5; index++) {
      char format[] = {'%', '.', '*', 'L', *conversion, '\0'}, theirs[100];
      snprintf(theirs, sizeof theirs, format, precisions[index], value);
      text_clear(&ours);
      text_decimal(&ours, value, *conversion, precisions[index]);
      CESTER_REQUIRE(cester_assert_str_eq(theirs, ours.data));
    }
  }
}

CESTER_CASE(decimals_are_those_of_printf) {
  const long double edges[] = {0,
                               1,
                               0.25,
                               0.0078125,
                               0.75,
                               9.9999996,
                               999999.5,
                               1e-5,
                               0.00009999999,
                               1e22,
                               FLT_MIN,
                               DBL_MAX,
                               DBL_MIN / 1024,
                               LDBL_MAX,
                               LDBL_MIN,
                               -__builtin_inf(),
                               __builtin_nan("")};
  unsigned long long state = 1;
  for (size_t index = 0; index < COUNT_OF(edges); index++) agrees_with_printf(edges[index]);
  for (int round = 0; round < 500; round++) {
    double any;
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    memcpy(&any, &state, sizeof any);
    if (any == any) agrees_with_printf(any);
    agrees_with_printf((long double)(int)(state >> 32) / (1 + (state >> 20 & 0xFFF)));
  }
}

CESTER_CASE(close_reals_get_enough_digits_to_differ) {
  describe_reals(&description, SITE("2d", "a", "b"), 1.0, 1.00000001);
  cester_assert_str_eq("expected 1, received 1.00000001", description.summary.data);
}

CESTER_CASE(nan_is_unequal_to_everything_and_near_nothing) {
  double nan = strtod("nan", NULL), infinity = strtod("inf", NULL);
  cester_assert_false(reals_compare(nan, nan, SITE("2d", "", "")));
  cester_assert_true(reals_compare(nan, nan, SITE("=d", "", "")));
  cester_assert_false(is_near(1, nan, infinity));
  cester_assert_true(is_near(infinity, infinity, 0));
  cester_assert_false(is_valid_tolerance(nan));
}

CESTER_CASE(arrays_of_reals_compare_by_value) {
  double a[] = {0.0, 1, 2}, b[] = {-0.0, 1, 3};
  cester_assert_uint_eq(2, first_different_element(a, b, 3, 'f', sizeof *a));
}

CESTER_CASE(a_dump_marks_the_first_different_byte) {
  describe_bytes(&description, "abc", "abd", 3, first_different_byte("abc", "abd", 3));
  cester_assert_str_eq("  - 0: 61 62 [63]\n  + 0: 61 62 [64]\n", context());
}

CESTER_CASE(a_diff_shows_only_the_lines_that_differ) {
  describe_strings(&description, SITE("2.", "a", "b"), SITE_A, "one\ntwo\nend", "one\nt\to\nend",
                   0);
  cester_assert_str_eq(
      "  first difference at line 2, column 2 (- first operand, + second):\n"
      "    one\\n\n  - two\\n\n  + t\\to\\n\n    end\n",
      context());
}
