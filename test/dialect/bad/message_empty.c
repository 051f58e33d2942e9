#include <exotic/cester.h>

CESTER_COMPILE_ERROR_TEST(first, "" "", missing = 1;)
