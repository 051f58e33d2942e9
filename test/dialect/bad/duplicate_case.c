#include <exotic/cester.h>

CESTER_TEST(same, inst, cester_assert_true(1);)
CESTER_TEST(other, inst, cester_assert_true(1);)
CESTER_TODO_TEST(same, inst, later)
