#define CESTER_NO_SIGNAL
#define CESTER_NO_TIME
#include <exotic/cester.h>

#include "thermostat.h"

static int temperature;

CESTER_MOCK_SIMPLE_FUNCTION(read_temperature(void), int, temperature)

CESTER_CASE(heats_a_cold_room) {
  temperature = 150;
  cester_assert_true(wants_heat(200, 0));
}

CESTER_CASE(rests_in_a_warm_room) {
  temperature = 230;
  cester_assert_false(wants_heat(200, 1));
}

CESTER_CASE(does_not_chatter_near_the_target) {
  temperature = 198;
  cester_assert_true(wants_heat(200, 1));
  cester_assert_false(wants_heat(200, 0));
}
