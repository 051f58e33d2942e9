#include "thermostat.h"

#define SENSOR (*(volatile int *)0x40020008)
#define BAND 5

int read_temperature(void) { return SENSOR; }

int wants_heat(int target, int is_on) {
  int error = target - read_temperature();
  return error > BAND || (is_on && error >= -BAND);
}
