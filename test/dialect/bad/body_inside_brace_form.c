#include <exotic/cester.h>

CESTER_CASE(adds, cester_assert_true(1);)
