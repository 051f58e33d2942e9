#ifndef THERMOSTAT_H
#define THERMOSTAT_H

/* Tenths of a degree, from the sensor. */
int read_temperature(void);

/* Whether the heater is to be on. Within half a degree of the target it stays as it is. */
int wants_heat(int target, int is_on);

#endif
