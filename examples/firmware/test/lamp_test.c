#include <exotic/cester.h>

#include "hal.h"
#include "lamp.h"

CESTER_FAKE_HEADER("hal.h");
CESTER_FAKE_HEADER("core.h");
CESTER_FAKE(gpio_acknowledge);

CESTER_SETUP() {
  CESTER_MAP_MEMORY(GPIO_BASE, sizeof(gpio_t));
  cester_allow(core_disable_interrupts);
  cester_allow(core_enable_interrupts);
}

static void run_one_turn(int millivolts) {
  cester_expect(hal_read_battery, CESTER_SETS(millivolts))->returns = HAL_OK;
  cester_expect(hal_sleep, 50)->jumps_out = 1;
  CESTER_CATCH(lamp_task());
}

CESTER_CASE(listens_for_the_falling_edge) {
  hal_interrupt wanted = {0x01, HAL_FALLING};
  cester_expect(hal_enable_interrupt, GPIO, CESTER_POINTS_TO(wanted))->returns = HAL_OK;
  lamp_init();
}

CESTER_CASE(resets_if_the_driver_is_busy) {
  cester_expect_any(hal_enable_interrupt)->returns = HAL_BUSY;
  cester_expect(hal_reset);
  CESTER_CATCH(lamp_init());
}

CESTER_CASE(a_press_lights_the_lamp) {
  cester_expect(gpio_acknowledge, GPIO, 0x01);
  lamp_button_interrupt();
  run_one_turn(3300);
  cester_assert_eq(0x20, GPIO->output);
}

CESTER_CASE(a_low_battery_puts_out_only_the_lamp) {
  GPIO->output = 0x21;
  run_one_turn(2900);
  cester_assert_eq(0x01, GPIO->output);
}
