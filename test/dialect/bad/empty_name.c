#include <exotic/cester.h>

CESTER_SKIP_TEST(, inst, cester_assert_true(1);)
