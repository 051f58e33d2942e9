#include <exotic/cester.h>

CESTER_TEST(first, { cester_assert_true(1); })
