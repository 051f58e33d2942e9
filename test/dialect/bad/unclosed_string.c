#include <exotic/cester.h>

CESTER_TEST(first, inst,
  cester_assert_str_equal("a", "a);
)
