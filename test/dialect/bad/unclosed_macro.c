#include <exotic/cester.h>

CESTER_TEST(first, inst,
  cester_assert_true(1);

CESTER_TEST(second, inst, cester_assert_true(1);)
