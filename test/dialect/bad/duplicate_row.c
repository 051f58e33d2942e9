#include <exotic/cester.h>

CESTER_TABLE_TEST(even, inst, int, row, cester_assert_int_eq(row % 2, 0);)
CESTER_ROW(even, small, 2)
CESTER_ROW(even, small, 4)
