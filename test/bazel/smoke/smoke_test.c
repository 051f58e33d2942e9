#include <exotic/cester.h>
#include <stdlib.h>

CESTER_FAKE(rand);

CESTER_CASE(reaches_a_fake) {
  cester_allow(rand)->returns = 4;
  cester_assert_eq(4, rand());
}
