#include <exotic/cester.h>

CESTER_TEST(first, inst,
  const char *text = R"end(a)";
)
