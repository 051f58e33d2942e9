/* Expectations that fixtures make. Each case's name begins with the verdict that it must get. */
#include <exotic/cester.h>

#include "carrier.h"

CESTER_FAKE(quote);
CESTER_FAKE(post);
CESTER_FAKE(ping);

CESTER_BEFORE_ALL(instance, cester_allow(post)->returns = 5; cester_expect(quote, "ALL", 1);)

CESTER_SETUP() {
  cester_expect(quote, "EACH", 1);
  cester_expect(ping);
}

CESTER_TEARDOWN() { ping(); }

CESTER_CASE(pass_first) {
  cester_allow(quote, "FIRST", 1);
  cester_assert_eq(5, post(NULL, 0));
  quote("ALL", 1);
  quote("EACH", 1);
}

CESTER_CASE(fail_misses_that_of_setup) { quote("ALL", 1); }

CESTER_CASE(fail_misses_that_of_before_all) { quote("EACH", 1); }

CESTER_CASE(fail_needs_that_of_another_case) {
  quote("ALL", 1);
  quote("EACH", 1);
  quote("FIRST", 1);
}

CESTER_CASE(fail_by_a_crash_inside_the_fake) {
  cester_allow(quote, "WILD", 1);
  quote((const char *)1, 1);
}

CESTER_CASE(pass_last) {
  quote("ALL", 1);
  quote("EACH", 1);
}
