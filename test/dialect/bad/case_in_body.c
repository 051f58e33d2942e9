#include <exotic/cester.h>

CESTER_BODY(
  static int count;
  CESTER_TEST(first, inst, cester_assert_int_eq(count, 0);)
)
